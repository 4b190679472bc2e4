package io.jbinder.engine.internal.calls.thread;

import io.jbinder.engine.internal.flow.Outgoing;
import io.jbinder.engine.internal.flow.Patience;
import io.jbinder.engine.internal.flow.Sender;
import io.jbinder.engine.internal.transport.Spinner;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.jvm.Deadlines;
import io.jbinder.platform.internal.jvm.PerThread;
import io.jbinder.platform.internal.jvm.VirtualThreads;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** One thread's state, shared by all processes of the JVM. Only its mailbox is for other threads to touch. */
public final class BinderThread implements Sender {
    /** Code that makes calls. */
    public interface Calls {
        void make() throws RemoteException;
    }

    private static final PerThread<BinderThread> CURRENT = new PerThread<>(BinderThread::ofUnknownThread);

    /** Spares most programs the thread-local. Not volatile: a thread has metadata only after it wrote this itself. */
    private static boolean anyAttached;

    private final boolean virtual = VirtualThreads.includes(Thread.currentThread());
    private final CallingIdentity identity = new CallingIdentity();
    private final Priority priority;
    private final Spinner spinner = new Spinner(virtual);
    private final Outgoing request = new Outgoing(false);
    private final Header replyHeader = new Header();
    private final Mailbox mailbox = new Mailbox(Thread.currentThread());
    private final int chainCell = ThreadLocalRandom.current().nextInt(Chains.CELLS);

    private @Nullable Frame[] frames = {};
    private int level;
    private long ownDeadline = Deadlines.NONE;
    // What the code at one level has asked for, which is not for the handlers that it may come to run.
    private @Nullable Patience patience;
    private int patienceLevel;
    private boolean onewayTimedOut;
    /** Null for none, which spares each call a store. */
    private @Nullable Map<String, String> attached;

    private BinderThread(int nice) {
        priority = new Priority(virtual, nice);
    }

    /** For a new thread, which has the nice value of the one that started it and need not read it. */
    public static BinderThread ofNewThread(int nice) {
        return CURRENT.set(new BinderThread(nice));
    }

    public static BinderThread current() {
        return CURRENT.get();
    }

    public CallingIdentity identity() {
        return identity;
    }

    public Priority priority() {
        return priority;
    }

    @Override
    public Patience patience() {
        if (patience != null && patienceLevel == level) {
            return patience;
        }
        return level > 0 ? Patience.HANDLER : Patience.WAIT;
    }

    public void noteTimeout(boolean ofOneway) {
        onewayTimedOut = ofOneway;
    }

    /** Whether the last call to time out was a oneway one, and so was not made. */
    public boolean onewayTimedOut() {
        return onewayTimedOut;
    }

    /** Runs the calls, whose oneway ones have this patience. */
    public void sendWith(Patience wanted, Calls calls) throws RemoteException {
        Patience earlier = patience;
        int earlierLevel = patienceLevel;
        try {
            patience = wanted;
            patienceLevel = level;
            calls.make();
        } finally {
            patience = earlier;
            patienceLevel = earlierLevel;
        }
    }

    @Override
    public Spinner spinner() {
        return spinner;
    }

    public Mailbox mailbox() {
        return mailbox;
    }

    /** Scratch for a call, until it has been sent. */
    public Outgoing request() {
        return request;
    }

    /** Scratch for a reply that is being taken from its slot. */
    public Header replyHeader() {
        return replyHeader;
    }

    /** The earlier of the thread's own deadline and that of the call which it serves. */
    public long deadline() {
        return level == 0 ? ownDeadline : Deadlines.earlier(ownDeadline, innermost().deadline);
    }

    /** The deadline of a call that starts now, in a process with this timeout, which is zero for none. */
    public long deadlineWithin(Duration timeout) {
        return Deadlines.earlier(deadline(), onewayDeadlineWithin(timeout));
    }

    /** The same for a oneway call. It inherits nothing, or a late handler's notifications could be lost. */
    public long onewayDeadlineWithin(Duration timeout) {
        return ownDeadline != Deadlines.NONE || timeout.isZero() ? ownDeadline : Deadlines.after(timeout);
    }

    public long ownDeadline() {
        return ownDeadline;
    }

    public void setOwnDeadline(long deadline) {
        ownDeadline = deadline;
    }

    /** Whether a call that the current thread makes now has metadata attached. */
    public static boolean sendsMetadata() {
        return anyAttached && !current().metadataToSend().isEmpty();
    }

    public Map<String, String> metadataToSend() {
        return attached != null ? attached : Map.of();
    }

    public void attach(Map<String, String> metadata) {
        anyAttached = true;
        attached = metadata.isEmpty() ? null : metadata;
    }

    /** A handler starts with no deadline or metadata but its call's, whatever the last one left open. */
    public void clearScopes() {
        ownDeadline = Deadlines.NONE;
        if (attached != null) {
            attached = null;
        }
    }

    /** The frame of the call that this thread serves, if any. */
    public @Nullable Frame served() {
        return level == 0 ? null : innermost();
    }

    /** How many handlers are on this thread's stack. */
    public int level() {
        return level;
    }

    /** The depth of a two-way call made now: 0 unless this thread serves one. */
    public int depth() {
        return level == 0 ? 0 : innermost().depthBelow;
    }

    /** The chain of a two-way call made now: that of the call being served, or a new one. */
    public long chain() {
        return depth() > 0 ? innermost().chain : Chains.newChain(chainCell);
    }

    /** The frame that {@link #enterFrame} will return. */
    public Frame nextFrame() {
        Frame frame = level < frames.length ? frames[level] : null;
        return frame != null ? frame : addFrame();
    }

    /** For a call that this thread is about to serve. */
    public Frame enterFrame(Header call) {
        Frame frame = nextFrame();
        frame.enter(call);
        setScopesAside(frame);
        level++;
        return frame;
    }

    /** The same for a two-way call that is not nested, on a thread that serves no other. */
    public Frame enterOutermostFrame(long chain, long callId, long deadline) {
        Frame frame = nextFrame();
        frame.chain = chain;
        frame.depthBelow = 1;
        frame.callId = callId;
        frame.deadline = deadline;
        setScopesAside(frame);
        level = 1;
        return frame;
    }

    public void leaveFrame() {
        Frame frame = innermost();
        level--;
        ownDeadline = frame.outerDeadline;
        if (attached != null || frame.outerMetadata != null) {
            attached = frame.outerMetadata;
            frame.outerMetadata = null;
        }
        try {
            frame.close();
        } catch (RuntimeException | Error e) {
            // The next caller must not get what is left in it.
            frames[level] = null;
            throw e;
        }
    }

    private void setScopesAside(Frame frame) {
        frame.outerDeadline = ownDeadline;
        if (attached != null) {
            frame.outerMetadata = attached;
        }
        clearScopes();
    }

    private Frame innermost() {
        return Objects.requireNonNull(frames[level - 1]);
    }

    private Frame addFrame() {
        Frame added = new Frame(identity);
        frames = Arrays.copyOf(frames, Math.max(frames.length, level + 1));
        frames[level] = added;
        return added;
    }

    private static BinderThread ofUnknownThread() {
        BinderThread thread = new BinderThread(0);
        thread.priority.refresh();
        return thread;
    }
}
