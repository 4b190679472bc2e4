/** Reads JMH's JSON and CSV, as they really come, into runs. */
@NullMarked
package io.jbinder.perf.internal.read;

import org.jspecify.annotations.NullMarked;
