package io.jbinder.engine.internal.support;

/** The library's own threads. None of them keeps a JVM alive. */
public final class Threads {

    private Threads() {}

    public static Thread newDaemon(String name, Runnable task) {
        // Without inheritable thread locals: which thread happens to start it should make no difference.
        Thread thread = new Thread(null, task, name, 0, false);
        thread.setDaemon(true);
        return thread;
    }

    public static void startDaemon(String name, Runnable task) {
        newDaemon(name, task).start();
    }

    /** Waits for the thread to end. An interrupt is kept for later. */
    public static void join(Thread thread) {
        boolean interrupted = false;
        while (thread.isAlive()) {
            try {
                thread.join();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
