package io.jbinder.engine.internal.calls.thread;

/** Whoever finds threads for a process's work. */
public interface Scheduler {
    void submit(Work work);

    boolean hasQueuedWork();

    boolean isClosed();

    /** Whether anybody will ever run queued work, as things stand. */
    boolean isServing();

    /** Whether the user serves from a loop of their own, and expects no other thread. */
    boolean isPolled();

    /** Starts the first thread. Later calls do nothing. */
    void start();

    /** The nice value of idle threads: that of the thread that opened the process. */
    int homeNice();
}
