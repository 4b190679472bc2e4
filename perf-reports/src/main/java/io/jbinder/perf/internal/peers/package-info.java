/** Ties benchmarks to the peers measured beside them. */
@NullMarked
package io.jbinder.perf.internal.peers;

import org.jspecify.annotations.NullMarked;
