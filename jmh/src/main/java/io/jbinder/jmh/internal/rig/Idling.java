package io.jbinder.jmh.internal.rig;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Lets a server's spinning threads stand aside while another case has its turn on the cores. */
public final class Idling {
    /** Short enough for Aeron's driver to keep up its heartbeat. */
    private static final long LONGEST_PAUSE_MS = 1000;

    private static volatile CountDownLatch resumed = new CountDownLatch(0);
    private static volatile boolean paused;

    private Idling() {}

    /** One turn of a busy spin. */
    public static void spin() {
        standAside();
        Thread.onSpinWait();
    }

    /** Sleeps for a while if the server is paused. */
    public static void standAside() {
        if (paused) {
            try {
                resumed.await(LONGEST_PAUSE_MS, TimeUnit.MILLISECONDS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }

    static void pause() {
        resumed = new CountDownLatch(1);
        paused = true;
    }

    static void resume() {
        paused = false;
        resumed.countDown();
    }
}
