/** Seeing inside a process: snapshots, the log of recent calls, tracing, and JFR events. */
@NullMarked
package io.jbinder.engine.internal.inspect;

import org.jspecify.annotations.NullMarked;
