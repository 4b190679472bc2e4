/** Turns two runs, or a run and its history, into verdicts. */
@NullMarked
package io.jbinder.perf.internal.compare;

import org.jspecify.annotations.NullMarked;
