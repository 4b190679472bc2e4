/** Reads JMH's JSON, CSV, tables and logs, as they really come, into runs. */
@NullMarked
package io.jbinder.perf.internal.read;

import org.jspecify.annotations.NullMarked;
