/** Measures two builds side by side. */
@NullMarked
package io.jbinder.perf.internal.ab;

import org.jspecify.annotations.NullMarked;
