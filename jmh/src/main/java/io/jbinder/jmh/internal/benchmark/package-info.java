/** The JMH benchmarks. */
@NullMarked
package io.jbinder.jmh.internal.benchmark;

import org.jspecify.annotations.NullMarked;
