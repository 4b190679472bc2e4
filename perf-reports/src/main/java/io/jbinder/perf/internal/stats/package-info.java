/** Robust estimates, tests and change points. Everything here works on logarithms. */
@NullMarked
package io.jbinder.perf.internal.stats;

import org.jspecify.annotations.NullMarked;
