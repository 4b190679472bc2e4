package io.jbinder.servicemanager.internal.endpoint;

import io.jbinder.platform.internal.jvm.Threads;
import java.util.concurrent.Semaphore;

/** Keeps the JVM from ending, with the library's one thread that is no daemon. Safe for any thread. */
public final class KeepAlive {
    private final Semaphore ended = new Semaphore(0);
    private boolean begun;

    /** Later calls do nothing. */
    public synchronized void begin() {
        if (!begun) {
            Thread thread = Threads.newDaemon("binder:serving", ended::acquireUninterruptibly);
            thread.setDaemon(false);
            thread.start();
            begun = true;
        }
    }

    /** For good, even if it has not begun yet. */
    public void end() {
        ended.release();
    }
}
