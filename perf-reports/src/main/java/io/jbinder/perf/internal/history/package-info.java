/** The history folder and its file format. */
@NullMarked
package io.jbinder.perf.internal.history;

import org.jspecify.annotations.NullMarked;
