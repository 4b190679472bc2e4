package io.jbinder.engine.internal.pool;

import io.jbinder.engine.internal.calls.thread.Admission;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.Source;
import io.jbinder.engine.internal.calls.thread.Work;
import io.jbinder.engine.internal.calls.thread.WorkQueue;
import io.jbinder.platform.internal.jvm.Headroom;
import io.jbinder.platform.internal.jvm.Log;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.nio.channels.SelectableChannel;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** Serving from the user's own loop: a channel that is readable while work waits, or an agent that polls. */
public final class Poller {
    /** So that a flood of calls cannot keep the user's loop from its other duties. */
    private static final int BATCH = 256;

    private final ThreadPool pool;
    private final WorkQueue queue;
    private final Watch watch;
    private final Admission admission;
    private final ByteBuffer token = ByteBuffer.allocate(1);
    private volatile @Nullable Pipe pipe;
    private volatile boolean inUse;
    private boolean readable;
    // The thread that ran work last, and whether it still does. Only that thread needs a true answer.
    private long lastThread;
    private boolean running;

    Poller(ThreadPool pool, WorkQueue queue, Watch watch, Admission admission) {
        this.pool = pool;
        this.queue = queue;
        this.watch = watch;
        this.admission = admission;
    }

    public synchronized SelectableChannel channel() throws IOException {
        Pipe opened = pipe;
        if (opened == null) {
            opened = Pipe.open();
            opened.source().configureBlocking(false);
            // In non-blocking mode, a write by an interrupted thread does not close the channel.
            opened.sink().configureBlocking(false);
            pipe = opened;
            inUse = true;
            signal();
        }
        return opened.source();
    }

    public int handleQueued() {
        BinderThread thread = enter();
        int done = 0;
        for (Work work = queue.poll(); work != null; work = done < BATCH ? queue.poll() : null) {
            run(work, thread);
            done++;
        }
        signal();
        return done;
    }

    /** For a duty cycle: each call runs at most one piece of work, and says how many it ran. */
    public IntSupplier dutyCycle() {
        inUse = true;
        return new DutyCycle();
    }

    /** Whether the calling thread has the user's loop, so that nobody else serves while it waits. */
    boolean isOwnLoop() {
        return lastThread == idOfThread();
    }

    boolean isInsideWork() {
        return running && isOwnLoop();
    }

    boolean isInUse() {
        return inUse;
    }

    /** Makes the channel readable if work waits, and not if none does. */
    void signal() {
        Pipe opened = pipe;
        if (opened != null) {
            update(opened);
        }
    }

    synchronized void close() {
        Pipe opened = pipe;
        if (opened != null) {
            pipe = null;
            Pipe.SinkChannel sink = opened.sink();
            try (sink) {
                opened.source().close();
            } catch (IOException e) {
                Log.warn("Closing the polling channel failed", e);
            }
        }
    }

    private BinderThread enter() {
        Headroom.checkToBegin();
        lastThread = idOfThread();
        return BinderThread.current();
    }

    private void run(Work work, BinderThread thread) {
        boolean earlier = running;
        running = true;
        admission.enter();
        Work.runSafely(work, thread);
        admission.leave();
        running = earlier;
    }

    @SuppressWarnings("deprecation") // Its successor needs JDK 19.
    private static long idOfThread() {
        return Thread.currentThread().getId();
    }

    private synchronized void update(Pipe opened) {
        try {
            if (queue.hasWork() && !readable) {
                readable = opened.sink().write(token.clear()) == 1;
            } else if (!queue.hasWork() && readable) {
                readable = opened.source().read(token.clear()) != 1;
            }
        } catch (IOException e) {
            if (!pool.isClosed()) {
                Log.warn("The polling channel has failed", e);
            }
        }
    }

    private final class DutyCycle implements IntSupplier {
        private @Nullable Source unwatched;

        @Override
        public int getAsInt() {
            BinderThread thread = enter();
            Work work = queue.poll();
            if (work == null) {
                work = watch.glance(unwatched);
                unwatched = null;
                pool.signalIfQueued();
            }
            if (work == null) {
                return 0;
            }
            unwatched = work.unwatchedSource();
            run(work, thread);
            return 1;
        }
    }
}
