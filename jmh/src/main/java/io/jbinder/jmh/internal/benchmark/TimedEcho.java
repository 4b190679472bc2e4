package io.jbinder.jmh.internal.benchmark;

import io.jbinder.jmh.internal.meter.Stopwatch;
import io.jbinder.jmh.internal.rig.Echo;
import io.jbinder.jmh.internal.rig.Words;
import org.openjdk.jmh.annotations.CompilerControl;

/** Times each call of one thread, with a new seed for each. */
final class TimedEcho {
    /** The payload of every benchmark that has no size parameter. */
    static final int SMALL_BYTES = 64;

    private final Echo echo;
    private final Stopwatch stopwatch;
    private long seed;

    TimedEcho(Echo echo, Stopwatch stopwatch) {
        this.echo = echo;
        this.stopwatch = stopwatch;
    }

    /** Compiled once, so that what was warmed up is what JMH's loop calls. */
    @CompilerControl(CompilerControl.Mode.DONT_INLINE)
    void call() throws Exception {
        seed = Words.next(seed);
        long startNs = System.nanoTime();
        echo.call(seed);
        stopwatch.stop(startNs);
    }
}
