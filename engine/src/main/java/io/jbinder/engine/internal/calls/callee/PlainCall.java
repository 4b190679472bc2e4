package io.jbinder.engine.internal.calls.callee;

import io.jbinder.engine.Binder;
import io.jbinder.engine.internal.calls.thread.Admission;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.CallingIdentity;
import io.jbinder.engine.internal.calls.thread.Frame;
import io.jbinder.engine.internal.calls.thread.Work;
import io.jbinder.engine.internal.flow.Congestion;
import io.jbinder.engine.internal.flow.Outbox;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.flow.SlotSender;
import io.jbinder.engine.internal.journal.Flight;
import io.jbinder.engine.internal.journal.TransactionLog;
import io.jbinder.engine.internal.objects.MethodNames;
import io.jbinder.engine.internal.objects.Node;
import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.InterfaceNames;
import io.jbinder.engine.internal.wire.Slots;
import io.jbinder.parcel.internal.codec.WorkSource;
import io.jbinder.platform.internal.jvm.Threads;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The usual call of one slot: typed, not nested, and to an object and an interface that the peer has called before. It
 * does what a {@link Dispatcher} and an {@link Invoker} would, but leaves all that can wait until the reply has left.
 * A call that turns out to need more is handed to them.
 *
 * <p>It belongs to the thread that has its slot's turn, and retains the channel from then until it has run.
 */
final class PlainCall implements Work {
    private final Channel channel;
    private final Peer peer;
    private final Dispatcher dispatcher;
    private final Invoker invoker;
    private final TransactionLog log;
    private final SlotSender replies;
    private final Congestion congestion;
    private final Admission admission;
    private final Slots slots;
    private final CallSlots home;
    private final int pid;
    private final int slot;
    private final long address;
    private final long replyAddress;

    private long callId;
    private long chain;
    private int code;
    private int size;
    private long origin;
    private long deadline;
    private @Nullable Node node;
    private String descriptor = "";

    PlainCall(
            Peer peer,
            Channel channel,
            Outbox outbox,
            Dispatcher dispatcher,
            Reception process,
            CallSlots home,
            int slot) {
        this.channel = channel;
        this.peer = peer;
        this.dispatcher = dispatcher;
        this.invoker = process.invoker();
        this.log = process.log();
        this.replies = outbox.slotSender();
        this.congestion = outbox.congestion();
        this.admission = process.admission();
        this.slots = channel.slots();
        this.home = home;
        this.pid = peer.pid();
        this.slot = slot;
        this.address = channel.slots().callAddress(slot);
        this.replyAddress = channel.slots().ownReplyAddress(slot);
    }

    /** Reads and checks the header. False if the call is not plain; nothing that was read is used then. */
    @SuppressWarnings("ReferenceEquality") // Descriptors are interned, and this only spares a store.
    boolean read(long id, Targets targets, InterfaceNames names) {
        long method = Header.word(address, Header.CODE);
        origin = Header.word(address, Header.OBJECTS);
        size = Header.inlineSize(Header.word(address, Header.DATA_SIZE));
        chain = Header.word(address, Header.CHAIN);
        Node target = targets.findRecent(Header.word(address, Header.TARGET));
        String named = names.knownDescriptorOf(Header.nameIn(origin));
        if (!Header.isPlainCall(method, origin)
                || size < 0
                || named == null
                || target == null
                || !target.isPlain()
                || !admission.isOpen()
                || slots.isAbandoned(slot)) {
            return false;
        }
        callId = id;
        code = (int) method;
        deadline = Header.deadlineIn(method);
        // Storing a reference costs a barrier of the collector's.
        if (node != target) {
            node = target;
        }
        if (descriptor != named) {
            descriptor = named;
        }
        return true;
    }

    @Override
    public void run(BinderThread thread) {
        try {
            runPlainly(thread);
        } catch (RuntimeException | Error e) {
            peer.fail(e);
        }
    }

    @Override
    public String describe() {
        return MethodNames.of(node, code);
    }

    private void runPlainly(BinderThread thread) {
        Node target = Objects.requireNonNull(node);
        Binder binder = target.binder();
        int nice = thread.priority().nice();
        if (binder == null
                || thread.level() != 0
                || nice != Header.niceIn(origin)
                || nice > target.niceFloor()
                || invoker.isWatched()
                || Flight.isRecording()
                || congestion.holdsBack()) {
            asMessage().run(thread);
            return;
        }
        CallingIdentity identity = thread.identity();
        long earlierToken = identity.token();
        ClassLoader loader = Node.contextLoaderOf(binder);
        long earlierWorkSource = WorkSource.swap(WorkSource.UNSET);
        Frame frame = thread.enterOutermostFrame(chain, callId, deadline);
        ClassLoader earlierLoader = Threads.swapContextLoader(loader);
        try {
            identity.set(peer, CallingIdentity.NO_TOKEN);
            serve(frame, binder, target.id());
        } finally {
            Invoker.restore(thread, null, earlierToken, earlierWorkSource, nice, earlierLoader);
            thread.leaveFrame();
            channel.release();
        }
    }

    @Override
    public boolean isSystem() {
        return false;
    }

    @Override
    public void discard() {
        channel.release();
    }

    private void serve(Frame frame, Binder binder, long targetId) {
        frame.openInPlace(Slots.payload(address), size, Slots.payload(replyAddress), true);
        log.record(true, pid, targetId, code, 0, size);
        boolean served = false;
        Throwable thrown = null;
        try {
            served = Invoker.tryInPlace(binder, descriptor, code, frame);
        } catch (Throwable e) {
            thrown = e;
        }
        if (served && frame.result().isInPlace()) {
            reply(frame.result().size());
        } else {
            dispatcher.finish(asMessage(), frame, binder, descriptor, thrown);
        }
    }

    private void reply(int replySize) {
        long id = callId;
        home.endTurn(id);
        Header.writeReplyInPlace(replyAddress, replySize, id);
        replies.onReplyPosted(slot);
    }

    private Message asMessage() {
        Message message = home.messageFor(slot);
        Node target = Objects.requireNonNull(node);
        message.header.setInPlace(target.id(), chain, code, size, origin, callId);
        message.header.deadline = deadline;
        message.node = target;
        return message;
    }
}
