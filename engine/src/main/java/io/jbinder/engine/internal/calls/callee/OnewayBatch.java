package io.jbinder.engine.internal.calls.callee;

import io.jbinder.engine.Binder;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.CallingIdentity;
import io.jbinder.engine.internal.calls.thread.Frame;
import io.jbinder.engine.internal.calls.thread.Priority;
import io.jbinder.engine.internal.calls.thread.Scheduler;
import io.jbinder.engine.internal.calls.thread.Work;
import io.jbinder.engine.internal.flow.Allowance;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.journal.Flight;
import io.jbinder.engine.internal.journal.TransactionLog;
import io.jbinder.engine.internal.objects.MethodNames;
import io.jbinder.engine.internal.objects.Node;
import io.jbinder.engine.internal.wire.BriefLayout;
import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.InterfaceNames;
import io.jbinder.engine.internal.wire.Limits;
import io.jbinder.engine.internal.wire.ProtocolException;
import io.jbinder.engine.internal.wire.Signals;
import io.jbinder.engine.internal.wire.Stash;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.codec.WorkSource;
import io.jbinder.platform.internal.jvm.Threads;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Brief oneway calls to one node that followed each other in the ring. They are queued, run and accounted for together.
 *
 * <p>They run from one copy of that stretch of the ring: a handler that ran in the ring itself would keep replies and
 * other nodes' calls out of it. The peer could change the records before they were copied, so each is checked again.
 */
final class OnewayBatch extends Arrival {
    private final Header header = new Header();
    private final Peer peer;
    private final int pid;
    private final Channel channel;
    private final Invoker invoker;
    private final Allowance allowance;
    private final TransactionLog log;
    private final Signals signals;
    private final InterfaceNames names;
    private final MessagePool pool;
    private final Scheduler threads;
    private final Stash records = new Stash();
    private int end;
    private int cursor;
    private int calls;
    /** Of the call that began last. */
    private int runningCode;

    private @Nullable Node node;

    /** A oneway call keeps its target alive. */
    private @Nullable Binder keptTarget;

    // What the sender has not been told is done, and where that begins.
    private long charge;
    private int reportedCursor;

    OnewayBatch(Inbox inbox, Peer peer, Channel channel, Allowance allowance, MessagePool pool, Reception process) {
        super(inbox);
        this.peer = peer;
        this.pid = peer.pid();
        this.channel = channel;
        this.invoker = process.invoker();
        this.allowance = allowance;
        this.log = process.log();
        this.signals = channel.signals();
        this.names = channel.names();
        this.pool = pool;
        this.threads = process.scheduler();
        header.flags = IBinder.FLAG_ONEWAY;
        header.place = Header.INLINE;
    }

    /** The charge is the sum of the records' {@link Limits#onewayCharge}. */
    void fill(long address, int length, long totalCharge) {
        records.fill(address, length);
        end = length;
        cursor = 0;
        reportedCursor = 0;
        charge = totalCharge;
        calls = (int) Limits.onewayCount(totalCharge);
    }

    /** Queues the calls, which have retained the channel. Returns work for the pool, or null. */
    @Nullable
    Work accept(long targetId, @Nullable Node target) {
        header.target = targetId;
        RemoteException refusal = Invoker.refusal(target, header, null);
        if (refusal == null) {
            node = target;
            keptTarget = Objects.requireNonNull(target).binder();
            return OnewayLane.of(target).add(this);
        }
        try {
            while (calls > 0) {
                int record = cursor;
                int size = advance(records.wordAt(record));
                describe(records.wordAt(record + BriefLayout.METHOD), size);
                invoker.logRefusal(peer, target, header, refusal);
            }
        } finally {
            discard();
        }
        return null;
    }

    @Override
    int calls() {
        return calls;
    }

    @Override
    int serve(BinderThread thread, int limit) {
        try {
            runAsTheirSender(thread, limit);
            if (calls > 0) {
                reportProgress();
                return calls;
            }
        } catch (RuntimeException | Error e) {
            inbox.noteLostOneway();
            peer.fail(e);
        }
        discard();
        return 0;
    }

    @Override
    void discard() {
        calls = 0;
        keptTarget = null;
        try {
            allowance.uncountOneways(charge);
            pool.giveBack(this);
        } catch (RuntimeException | Error e) {
            peer.fail(e);
        }
        channel.release();
    }

    @Override
    String describe() {
        return MethodNames.of(node, runningCode);
    }

    private void runAsTheirSender(BinderThread thread, int limit) {
        CallingIdentity identity = thread.identity();
        Peer earlierCaller = identity.caller();
        long earlierToken = identity.token();
        long earlierWorkSource = WorkSource.swap(WorkSource.UNSET);
        int earlierNice = thread.priority().nice();
        ClassLoader earlierLoader = Thread.currentThread().getContextClassLoader();
        Frame frame = thread.enterFrame(header);
        try {
            runCalls(thread, frame, Math.max(0, calls - limit));
        } finally {
            Invoker.restore(thread, earlierCaller, earlierToken, earlierWorkSource, earlierNice, earlierLoader);
            thread.leaveFrame();
        }
    }

    /** Stops early when other work waits for a thread. */
    private void runCalls(BinderThread thread, Frame frame, int callsToLeave) {
        Node target = Objects.requireNonNull(node);
        Binder binder = keptTarget;
        CallingIdentity identity = thread.identity();
        Priority priority = thread.priority();
        int nice = Math.min(target.niceFloor(), priority.nice());
        boolean plain = target.servesInPlace() && thread.level() == 1 && !invoker.isWatched() && !Flight.isRecording();
        ClassLoader loader = binder == null ? null : Node.contextLoaderOf(binder);
        long copy = frame.copyOf(records, cursor, end) - cursor;
        identity.set(peer, CallingIdentity.NO_TOKEN);
        do {
            long record = copy + cursor;
            int size = advance(BriefLayout.firstWordOf(record));
            long method = BriefLayout.methodOf(record);
            String descriptor = names.knownDescriptorOf(BriefLayout.name(method));
            runningCode = BriefLayout.code(method);
            // The last handler may have changed any of these.
            identity.restore(CallingIdentity.NO_TOKEN);
            thread.clearScopes();
            WorkSource.swap(WorkSource.UNSET);
            priority.moveToward(nice);
            Threads.swapContextLoader(loader);
            if (plain && binder != null && descriptor != null) {
                runInPlace(frame, binder, descriptor, method, record + BriefLayout.PAYLOAD, size);
            } else {
                runInFull(thread, frame, method, record + BriefLayout.PAYLOAD, size);
            }
            if (signals.peerWantsRoom()) {
                reportProgress();
            }
        } while (calls > callsToLeave && !threads.hasQueuedWork() && !threads.isClosed());
    }

    private void runInPlace(Frame frame, Binder binder, String descriptor, long method, long payload, int size) {
        int code = BriefLayout.code(method);
        log.recordOneway(true, pid, header.target, code, size);
        frame.openOneway(payload, size);
        Throwable thrown = null;
        try {
            if (Invoker.tryInPlace(binder, descriptor, code, frame)) {
                frame.closeIfSpilled();
                return;
            }
        } catch (Throwable e) {
            thrown = e;
        }
        invoker.finish(frame, peer, binder, describe(method, size), descriptor, thrown);
        frame.close();
    }

    private void runInFull(BinderThread thread, Frame frame, long method, long payload, int size) {
        String descriptor = null;
        if (describe(method, size).name == InterfaceNames.NONE) {
            frame.openParcels(header, false);
            frame.dataBuffer().receiveCopy(payload, size);
        } else {
            descriptor = names.descriptorOf(header.name);
            frame.openOneway(payload, size);
        }
        invoker.run(thread, frame, peer, Objects.requireNonNull(node), header, descriptor);
        frame.close();
    }

    /** Moves past the record that starts with this word, and returns the size of its payload. */
    private int advance(long firstWord) {
        int size = BriefLayout.size(firstWord);
        int next = cursor + BriefLayout.footprint(size);
        int left = calls - 1;
        if (size < 0 || next > end - left * BriefLayout.PAYLOAD) {
            throw new ProtocolException("a oneway call that changed while it was read");
        }
        cursor = next;
        calls = left;
        return size;
    }

    private Header describe(long method, int size) {
        header.code = BriefLayout.code(method);
        header.name = BriefLayout.name(method);
        header.size = size;
        return header;
    }

    /** The calls before the cursor have finished. Empty ones cost a little more than this says; the rest comes last. */
    private void reportProgress() {
        long count = Limits.onewayCount(charge) - calls;
        long bytes = cursor - reportedCursor - count * BriefLayout.PAYLOAD;
        long done = Limits.onewayCharges(count, Math.min(bytes, Limits.onewayBytes(charge)));
        reportedCursor = cursor;
        charge -= done;
        allowance.uncountOneways(done);
    }
}
