package io.jbinder.jmh.internal.run;

import java.io.PrintStream;
import java.util.Locale;
import java.util.concurrent.locks.LockSupport;

/** Tells on stderr how far a run is. Once stopped, it holds up whoever would report, and so start, anything more. */
final class Progress {
    private final PrintStream console = System.err;
    private volatile boolean stopped;
    private int steps;
    private int step;

    void expect(int steps) {
        this.steps = steps;
    }

    void step(String what) {
        String total = String.valueOf(steps);
        note(String.format(Locale.ROOT, "[%" + total.length() + "d/%s] %s", ++step, total, what));
    }

    void stop() {
        stopped = true;
    }

    void note(String text) {
        while (stopped) {
            LockSupport.park();
        }
        console.println(text);
    }
}
