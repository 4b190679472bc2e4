package io.jbinder.engine.internal.pool;

import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.ProcessConfig.WaitMode;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.engine.internal.calls.thread.Admission;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.Scheduler;
import io.jbinder.engine.internal.calls.thread.Source;
import io.jbinder.engine.internal.calls.thread.Work;
import io.jbinder.engine.internal.calls.thread.WorkQueue;
import io.jbinder.engine.internal.journal.Flight;
import io.jbinder.engine.internal.transport.Sleepers;
import io.jbinder.engine.internal.transport.Spinner;
import io.jbinder.platform.internal.jvm.Headroom;
import io.jbinder.platform.internal.jvm.Log;
import io.jbinder.platform.internal.jvm.OnDemandThread;
import io.jbinder.platform.internal.jvm.Threads;
import io.jbinder.platform.internal.os.Self;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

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

    private static final String NO_THREAD = "Cannot start another pool thread";
    private static final long RETRY_NS = 50_000_000;

    private final WaitMode mode;
    private final Sleepers sleepers;
    private final int homeNice = BinderThread.current().priority().refresh();
    private final WorkQueue queue = new WorkQueue();
    private final Watch watch;
    private final Load load;
    private final Poller poller;
    private final Admission admission;
    private final Consumer<Throwable> onFailure;
    private final Set<Looper> members = ConcurrentHashMap.newKeySet();
    private final Stalls stalls = new Stalls(members, this::isSaturated, queue);
    /** Runs death notices while no thread of the pool is free. */
    private final OnDemandThread standIn = new OnDemandThread("binder:" + Self.PID + "_notices", this::runNotices);

    private final SystemLane systemLane = new SystemLane();
    private final AtomicInteger sleeping = new AtomicInteger();
    private final AtomicInteger answeringBells = new AtomicInteger();
    private final AtomicInteger wakeUpPending = new AtomicInteger();
    private final AtomicInteger loopers = new AtomicInteger();
    private volatile boolean canGrow;
    private volatile boolean spawnPending;
    private volatile boolean closed;

    // Guarded by this.
    private int maxThreads;
    private int spawned;
    private int joined;
    private boolean started;

    /** The last is told if a looper meets an error outside any call, after which the pool cannot be trusted. */
    public ThreadPool(ProcessConfig config, Sleepers sleepers, Admission admission, Consumer<Throwable> onFailure) {
        this.admission = admission;
        this.onFailure = onFailure;
        this.mode = config.waitMode();
        this.sleepers = sleepers;
        this.maxThreads = config.maxThreads();
        this.watch = new Watch(queue, mode);
        this.load = new Load(maxThreads);
        this.poller = new Poller(this, queue, watch, admission);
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
            startLooper(true);
            started = true;
        }
    }

    public void join() {
        Headroom.checkToBegin();
        try (Looper looper = new Looper(true, sleepers, members)) {
            synchronized (this) {
                joined++;
                loopers.incrementAndGet();
            }
            try {
                loop(looper);
            } finally {
                synchronized (this) {
                    joined--;
                }
            }
        }
    }

    @Override
    public void submit(Work work) {
        if (work.isSystem()) {
            systemLane.submit(work);
        } else if (queue.offer(work)) {
            signalIfQueued();
            relieveIfSaturated();
        } else {
            work.discard();
        }
    }

    /** Whether no thread runs the user's work. */
    public boolean isIdle() {
        return load.busy() == 0 && !admission.hasVisitors();
    }

    public boolean isSystemIdle() {
        return systemLane.isIdle();
    }

    /** Whether the calling thread is running this pool's work. */
    public boolean isInsideWork() {
        return standIn.isCurrent()
                || poller.isInsideWork()
                || members.stream().anyMatch(each -> each.thread == Thread.currentThread());
    }

    /** For a thread that waits for the work to end: runs it, if it is the one that would otherwise. */
    public void serveIfOwnLoop() {
        if (poller.isOwnLoop()) {
            poller.handleQueued();
        }
    }

    public void onChannelClosed() {
        watch.pruneClosed();
        signalIfQueued();
    }

    public void close() {
        closed = true;
        load.close();
        sleepers.close();
        watch.close();
        queue.close();
        systemLane.close();
        poller.close();
        standIn.close();
        stalls.close();
    }

    void signalIfQueued() {
        if (!queue.hasWork() || watch.isSpinning() || answeringBells.get() != 0) {
            return;
        }
        if (sleeping.get() != 0 && wakeUpPending.compareAndSet(0, 1)) {
            sleepers.wakeOne();
        }
        poller.signal();
    }

    private void loop(Looper looper) {
        try {
            serveUntilDismissed(looper);
        } catch (RuntimeException | Error e) {
            onFailure.accept(e);
        } finally {
            loopers.decrementAndGet();
            watch.pruneClosed();
            signalIfQueued();
            relieveIfSaturated();
        }
    }

    private void serveUntilDismissed(Looper looper) {
        Spinner spinner = looper.spinner;
        boolean lent = looper.lent;
        boolean expectMore = mode == WaitMode.SPIN;
        Source unwatched = null;
        while (!closed && !(lent && Thread.currentThread().isInterrupted())) {
            Work work = queue.poll();
            if (work == null && expectMore) {
                work = watch.spin(spinner, unwatched, lent);
                unwatched = null;
                expectMore = queue.hasWork();
            } else if (work == null) {
                looper.rest();
                sleep(looper.sleeper, lent);
                spinner.expectCompany();
                looper.elbowRoom.onSlept();
                expectMore = mode == WaitMode.SPIN;
            }
            if (work != null) {
                boolean sharesCore = !lent && spinner.endedAfterSwitch();
                spinner.end();
                unwatched = work.unwatchedSource();
                serve(work, looper);
                looper.elbowRoom.onServed(sharesCore);
                expectMore = mode != WaitMode.BLOCK;
            }
        }
    }

    private void serve(Work work, Looper looper) {
        looper.begin(work);
        if (load.enter() >= loopers.get()) {
            onLastThreadBusy(looper);
        }
        signalIfQueued();
        Work.runSafely(work, looper.state);
        load.leave();
        if (!looper.lent && Thread.currentThread().isInterrupted()) {
            // A handler's interrupt must not fail the calls of the next.
            Thread.interrupted();
        }
    }

    /** Binder's spawn rule: the last idle thread to take work asks for one more. */
    private void onLastThreadBusy(Looper last) {
        if (canGrow) {
            spawn(last.hasRunUsersCode());
        }
        if (!spawnPending) {
            stalls.onSaturated();
            relieveIfSaturated();
        }
    }

    private boolean isSaturated() {
        int threads = loopers.get();
        return threads > 0 && load.busy() >= threads && !spawnPending;
    }

    /** Whoever queues a notice, and whoever takes the last thread, does that first and this second. */
    private void relieveIfSaturated() {
        if (queue.hasNotices() && isSaturated()) {
            standIn.wake();
        }
    }

    private long runNotices() {
        BinderThread thread = BinderThread.current();
        admission.enter();
        for (Work notice = queue.pollNotice(); notice != null; notice = queue.pollNotice()) {
            Work.runSafely(notice, thread);
        }
        admission.leave();
        return OnDemandThread.NOTHING_DUE;
    }

    private void sleep(Sleepers.Sleeper sleeper, boolean lent) {
        sleeping.incrementAndGet();
        if (!queue.hasWork() && (lent || !Thread.interrupted())) {
            sleeper.sleep(lent);
        }
        answeringBells.incrementAndGet();
        sleeping.decrementAndGet();
        wakeUpPending.set(0);
        try {
            sleeper.answerBells();
        } finally {
            answeringBells.decrementAndGet();
        }
    }

    private synchronized void spawn(boolean mayBePinned) {
        if (!canGrow) {
            return;
        }
        try {
            String name = startLooper(mayBePinned);
            spawned++;
            Flight.spawned(name, loopers.get());
        } catch (OutOfMemoryError e) {
            Log.warn(NO_THREAD, e);
        }
    }

    /** The new thread registers under the same lock, and so only after its starter has counted it. */
    private String startLooper(boolean mayBePinned) {
        String name = "binder:" + Self.PID + "_"
                + Integer.toHexString(NAMES.incrementAndGet()).toUpperCase(Locale.ROOT);
        int nice = BinderThread.current().priority().refreshCheaply();
        Threads.newDaemon(name, () -> runLooper(nice), mayBePinned).start();
        spawnPending = true;
        updateCanGrow();
        return name;
    }

    private void runLooper(int inheritedNice) {
        // Its starter counts on this thread, so it waits for memory rather than end.
        while (!closed) {
            Looper looper;
            try {
                BinderThread.ofNewThread(inheritedNice).priority().moveToward(homeNice);
                looper = new Looper(false, sleepers, members);
            } catch (OutOfMemoryError e) {
                LockSupport.parkNanos(this, RETRY_NS);
                continue;
            } catch (RuntimeException | Error e) {
                onFailure.accept(e);
                return;
            }
            try (looper) {
                synchronized (this) {
                    loopers.incrementAndGet();
                    spawnPending = false;
                    updateCanGrow();
                }
                loop(looper);
            }
            return;
        }
    }

    private void updateCanGrow() {
        canGrow = started && !spawnPending && spawned < maxThreads;
    }
}
