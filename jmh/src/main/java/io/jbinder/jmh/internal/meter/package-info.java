/** What is measured beside JMH's score: percentiles, CPU time and heap bytes on both sides, and profiles. */
@NullMarked
package io.jbinder.jmh.internal.meter;

import org.jspecify.annotations.NullMarked;
