package io.jbinder.engine.internal.calls.stream;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.Notice;
import io.jbinder.engine.internal.calls.thread.Scheduler;
import io.jbinder.engine.internal.calls.thread.Work;
import io.jbinder.engine.internal.calls.typed.CallbackHost;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.Parcel;
import io.jbinder.platform.internal.jvm.Reaper;
import io.jbinder.platform.internal.jvm.Threads;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Flow;
import java.util.function.BiConsumer;

/** The open subscriptions of one process, in both directions. It keeps them, and so their death links, alive. */
public final class Streams {
    /** Finds those of a process. */
    public interface Finder {
        Streams of(BinderProcess process);
    }

    private final Scheduler scheduler;
    private final Window window;

    // Guarded by this.
    private final Map<CallbackHost, StreamSender<?>> senders = new HashMap<>();
    private final Map<Peer, Account> accounts = new HashMap<>();
    private final Set<StreamReceiver<?>> receivers = new HashSet<>();
    private boolean shuttingDown;
    private boolean closed;

    public Streams(Scheduler scheduler, int regionSize) {
        this.scheduler = scheduler;
        this.window = new Window(regionSize);
    }

    /** Ends the streams that this process publishes. One that never ends would keep a shutdown waiting. */
    public void shutDown() {
        List<StreamSender<?>> open;
        synchronized (this) {
            shuttingDown = true;
            open = List.copyOf(senders.values());
        }
        open.forEach(sender -> sender.end(Ending.shuttingDown()));
    }

    /** Cancels the publishers and fails the subscribers of a process that has closed. */
    public void close() {
        if (Reaper.isCurrent()) {
            Threads.startDaemon("binder:streams", this::close);
            return;
        }
        List<StreamSender<?>> sending;
        List<StreamReceiver<?>> receiving;
        synchronized (this) {
            shuttingDown = true;
            closed = true;
            sending = List.copyOf(senders.values());
            receiving = List.copyOf(receivers);
        }
        sending.forEach(StreamSender::cancel);
        receiving.forEach(receiver -> receiver.onLost(closedException()));
    }

    /** That of the streams which this process receives. */
    Window window() {
        return window;
    }

    /** Call it while serving the receiver's process. */
    <T> void open(
            Flow.Publisher<? extends T> publisher, BiConsumer<Parcel, T> writeItem, CallbackHost receiver, Window its) {
        Peer peer = Objects.requireNonNull(BinderThread.current().identity().caller());
        StreamSender<T> sender;
        boolean refused;
        synchronized (this) {
            StreamSender<?> earlier = senders.get(receiver);
            if (earlier != null) {
                post(() -> earlier.end(Ending.broken(Messages.violation("one subscriber twice"))));
                return;
            }
            Account account = accounts.computeIfAbsent(peer, Account::new);
            sender = new StreamSender<>(this, receiver, account, its, writeItem);
            senders.put(receiver, sender);
            account.subscriptions++;
            refused = shuttingDown;
        }
        if (refused) {
            sender.end(Ending.shuttingDown());
        } else {
            receiver.ensureCallbacksRun();
            sender.start(publisher);
        }
    }

    /** It goes as a notice, which arrives even if blocked publishers hold every thread of the pool. */
    void cancel(CallbackHost receiver) {
        StreamSender<?> sender;
        synchronized (this) {
            sender = senders.get(receiver);
        }
        if (sender != null) {
            post(sender::cancel);
        } else {
            receiver.release();
        }
    }

    synchronized void remove(CallbackHost receiver, Account account) {
        senders.remove(receiver);
        if (--account.subscriptions == 0) {
            accounts.remove(account.peer);
        }
    }

    synchronized void add(StreamReceiver<?> receiver) throws DeadObjectException {
        if (closed) {
            throw closedException();
        }
        receivers.add(receiver);
    }

    synchronized void remove(StreamReceiver<?> receiver) {
        receivers.remove(receiver);
    }

    void submit(Work work) {
        scheduler.submit(work);
    }

    void post(Runnable notice) {
        scheduler.submit(new Notice(notice, false));
    }

    boolean hasQueuedWork() {
        return scheduler.hasQueuedWork();
    }

    private static DeadObjectException closedException() {
        return new DeadObjectException("The subscriber's process closed before the stream ended");
    }
}
