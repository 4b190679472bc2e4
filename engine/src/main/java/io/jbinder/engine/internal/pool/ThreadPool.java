package io.jbinder.engine.internal.pool;

import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.ProcessConfig.WaitMode;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.Scheduler;
import io.jbinder.engine.internal.calls.thread.Source;
import io.jbinder.engine.internal.calls.thread.Work;
import io.jbinder.engine.internal.journal.Flight;
import io.jbinder.engine.internal.transport.Sleepers;
import io.jbinder.engine.internal.transport.Spinner;
import io.jbinder.platform.internal.jvm.Log;
import io.jbinder.platform.internal.jvm.Threads;
import io.jbinder.platform.internal.jvm.VirtualThreads;
import io.jbinder.platform.internal.os.Self;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A process's loopers. Each runs what it finds, with no hand-off: from the queue, from a channel that it spins on, or
 * from the bell that woke it.
 *
 * <p>Queued work is never left alone. Whoever queues it wakes a sleeper unless a looper is sure to look at the queue;
 * and a looper that takes work and leaves more behind does the same.
 */
public final class ThreadPool implements Scheduler {
    public static final int MAX_THREADS = 10_000;

    /** Thread names count through the JVM, whose processes share a pid. */
    private static final AtomicInteger NAMES = new AtomicInteger();

    private final WaitMode mode;
    private final Sleepers sleepers;
    private final int homeNice = BinderThread.current().priority().refresh();
    private final WorkQueue queue = new WorkQueue();
    private final Watch watch;
    private final Load load;
    private final Poller poller;
    private final SystemLane systemLane = new SystemLane();
    private final AtomicInteger sleeping = new AtomicInteger();
    private final AtomicInteger answeringBells = new AtomicInteger();
    private final AtomicBoolean wakeUpPending = new AtomicBoolean();
    private final AtomicInteger loopers = new AtomicInteger();
    private volatile boolean canGrow;
    private volatile boolean closed;

    // Guarded by this.
    private int maxThreads;
    private int spawned;
    private int joined;
    private boolean started;
    private boolean spawnPending;

    public ThreadPool(ProcessConfig config, Sleepers sleepers) {
        this.mode = config.waitMode();
        this.sleepers = sleepers;
        this.maxThreads = config.maxThreads();
        this.watch = new Watch(queue, mode);
        this.load = new Load(maxThreads);
        this.poller = new Poller(this, queue, watch);
    }

    public void awaitRoom() throws InterruptedException {
        load.awaitRoom();
    }

    @Override
    public boolean isPolled() {
        return poller.isInUse();
    }

    public Poller poller() {
        return poller;
    }

    @Override
    public int homeNice() {
        return homeNice;
    }

    @Override
    public boolean hasQueuedWork() {
        return queue.hasWork();
    }

    @Override
    public boolean isClosed() {
        return closed;
    }

    @Override
    public synchronized boolean isServing() {
        return started || joined > 0 || poller.isInUse();
    }

    public synchronized int spawnedThreads() {
        return spawned;
    }

    public synchronized int maxTotalThreads() {
        return (started ? 1 + maxThreads : 0) + joined;
    }

    public ProcessSnapshot.Threads snapshot() {
        return new ProcessSnapshot.Threads(loopers.get(), load.busy(), maxTotalThreads(), queue.size());
    }

    public synchronized void setMaxThreads(int max) {
        if (max < 0 || max > MAX_THREADS) {
            throw new IllegalArgumentException("maxThreads must be from 0 to " + MAX_THREADS + ", not " + max);
        }
        if (started && max < maxThreads) {
            throw new IllegalStateException("A pool that has started cannot shrink from " + maxThreads + " to " + max);
        }
        maxThreads = max;
        load.setMaxThreads(max);
        updateCanGrow();
    }

    @Override
    public synchronized void start() {
        if (!started) {
            startLooper();
            started = true;
        }
    }

    public void join() {
        synchronized (this) {
            joined++;
        }
        loopers.incrementAndGet();
        try {
            loop(true);
        } finally {
            synchronized (this) {
                joined--;
            }
        }
    }

    @Override
    public void submit(Work work) {
        if (work.isSystem()) {
            systemLane.submit(work);
        } else if (queue.offer(work)) {
            signalIfQueued();
        } else {
            work.discard();
        }
    }

    public void onChannelClosed() {
        watch.pruneClosed();
        signalIfQueued();
    }

    public void close() {
        closed = true;
        sleepers.close();
        watch.close();
        queue.close();
        systemLane.close();
        poller.close();
    }

    void signalIfQueued() {
        if (!queue.hasWork() || watch.isSpinning() || answeringBells.get() != 0) {
            return;
        }
        if (sleeping.get() != 0 && wakeUpPending.compareAndSet(false, true)) {
            sleepers.wakeOne();
        }
        poller.signal();
    }

    private void loop(boolean lent) {
        BinderThread thread = BinderThread.current();
        Spinner spinner = new Spinner(VirtualThreads.includes(Thread.currentThread()));
        ElbowRoom elbowRoom = new ElbowRoom();
        try (Sleepers.Sleeper sleeper = sleepers.newSleeper()) {
            boolean expectMore = mode == WaitMode.SPIN;
            Source unwatched = null;
            while (!closed && !(lent && Thread.currentThread().isInterrupted())) {
                Work work = queue.poll();
                if (work == null && expectMore) {
                    work = watch.spin(spinner, unwatched, lent);
                    unwatched = null;
                    expectMore = queue.hasWork();
                } else if (work == null) {
                    sleep(sleeper, lent);
                    spinner.expectCompany();
                    elbowRoom.onSlept();
                    expectMore = mode == WaitMode.SPIN;
                }
                if (work != null) {
                    boolean sharesCore = !lent && spinner.endedAfterSwitch();
                    spinner.end();
                    unwatched = work.unwatchedSource();
                    serve(work, thread, lent);
                    elbowRoom.onServed(sharesCore);
                    expectMore = mode != WaitMode.BLOCK;
                }
            }
        } finally {
            loopers.decrementAndGet();
            watch.pruneClosed();
            signalIfQueued();
        }
    }

    private void serve(Work work, BinderThread thread, boolean lent) {
        // Binder's spawn rule: the last idle thread to take work asks for one more.
        if (load.enter() >= loopers.get() && canGrow) {
            spawn();
        }
        signalIfQueued();
        Work.runSafely(work, thread);
        load.leave();
        if (!lent && Thread.currentThread().isInterrupted()) {
            // A handler's interrupt must not fail the calls of the next.
            Thread.interrupted();
        }
    }

    private void sleep(Sleepers.Sleeper sleeper, boolean lent) {
        sleeping.incrementAndGet();
        if (!queue.hasWork() && (lent || !Thread.interrupted())) {
            sleeper.sleep(lent);
        }
        answeringBells.incrementAndGet();
        sleeping.decrementAndGet();
        wakeUpPending.set(false);
        try {
            sleeper.answerBells();
        } finally {
            answeringBells.decrementAndGet();
        }
    }

    private synchronized void spawn() {
        if (!canGrow) {
            return;
        }
        try {
            Flight.spawned(startLooper(), loopers.get());
            spawned++;
        } catch (OutOfMemoryError e) {
            Log.warn("Cannot start another pool thread", e);
        }
    }

    /** The new thread registers under the same lock, and so only after its starter has counted it. */
    private String startLooper() {
        String name = "binder:" + Self.PID + "_"
                + Integer.toHexString(NAMES.incrementAndGet()).toUpperCase(Locale.ROOT);
        int nice = BinderThread.current().priority().refreshCheaply();
        Threads.startDaemon(name, () -> runLooper(nice));
        spawnPending = true;
        updateCanGrow();
        return name;
    }

    private void runLooper(int inheritedNice) {
        synchronized (this) {
            loopers.incrementAndGet();
            spawnPending = false;
            updateCanGrow();
        }
        BinderThread.ofNewThread(inheritedNice).priority().moveToward(homeNice);
        loop(false);
    }

    private void updateCanGrow() {
        canGrow = started && !spawnPending && spawned < maxThreads;
    }
}
