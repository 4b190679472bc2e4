/** Which benchmarks make up each suite, their peers, and the ratios to reach. */
@NullMarked
package io.jbinder.jmh.internal.suite;

import org.jspecify.annotations.NullMarked;
