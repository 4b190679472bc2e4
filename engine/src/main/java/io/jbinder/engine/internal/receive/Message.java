package io.jbinder.engine.internal.receive;

import io.jbinder.engine.Binder;
import io.jbinder.engine.internal.channel.Channel;
import io.jbinder.engine.internal.channel.Header;
import io.jbinder.engine.internal.channel.InterfaceNames;
import io.jbinder.engine.internal.channel.Limits;
import io.jbinder.engine.internal.channel.Slots;
import io.jbinder.engine.internal.object.IncomingObjects;
import io.jbinder.engine.internal.object.Node;
import io.jbinder.engine.internal.pool.Source;
import io.jbinder.engine.internal.pool.Work;
import io.jbinder.engine.internal.process.Connection;
import io.jbinder.engine.internal.thread.BinderThread;
import io.jbinder.engine.internal.thread.Frame;
import io.jbinder.engine.internal.thread.Mailbox;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.buffer.Bases;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import java.util.Objects;
import org.agrona.BitUtil;
import org.agrona.UnsafeApi;
import org.jspecify.annotations.Nullable;

/**
 * A call or a reply that has arrived, and whose header and objects have been checked. A call retains its channel until
 * it has run.
 */
public final class Message extends Arrival implements Work {
    private static final byte[] EMPTY = {};

    public final Header header = new Header();

    @Nullable
    IncomingObjects objects;

    /** Null for a message of the ring. */
    private final @Nullable CallSlots home;

    private byte[] inline = EMPTY;
    private @Nullable Node node;

    /** A oneway call keeps its target alive; a two-way call's caller does. */
    @SuppressWarnings("UnusedVariable")
    private @Nullable Binder keptTarget;

    Message(Connection connection, @Nullable CallSlots home) {
        super(connection);
        this.home = home;
    }

    /** Why a reply's objects could not be received, or null. */
    public @Nullable String refusal() {
        return objects == null ? null : objects.refusal();
    }

    /** Gives a reply to a parcel, or drops it. The message must not be used afterwards. */
    public void consumeReply(@Nullable ParcelBuffer parcel) {
        deliver(parcel, true);
        connection.inbox().messages().giveBack(this);
    }

    public boolean isAwaitedBy(Mailbox mailbox) {
        return connection.process().chains().waiter(header.chain) == mailbox;
    }

    /** Hands a two-way call to the pool. */
    public void submit() {
        connection.process().pool().submit(this);
    }

    @Override
    public void run(BinderThread thread) {
        if (!connection.outbox().congestion().holdBack(this)) {
            serve(thread);
        }
    }

    /** Runs the call, replies to it, and ends it. */
    public void serve(BinderThread thread) {
        try {
            Frame frame = thread.enterFrame(header);
            try {
                invoke(thread, frame);
            } finally {
                thread.leaveFrame();
            }
        } finally {
            connection.channel().release();
        }
    }

    @Override
    public boolean isSystem() {
        return node != null && node.isSystem();
    }

    @Override
    public Object sender() {
        return connection;
    }

    @Override
    public @Nullable Source unwatchedSource() {
        return connection.inbox().ifUnwatched();
    }

    @Override
    public void discard() {
        deliver(null, false);
        connection.channel().release();
    }

    @Override
    int calls() {
        return 1;
    }

    @Override
    int serve(BinderThread thread, int limit) {
        serve(thread);
        return 0;
    }

    void keepInlinePayload(long address) {
        if (inline.length < header.size) {
            inline = new byte[BitUtil.findNextPositivePowerOfTwo(header.size)];
        }
        UnsafeApi.copyMemory(null, address, inline, Bases.BYTES, header.size);
    }

    /**
     * Finds the call its way. Returns work for the pool, or null if it waits in a lane or a mailbox, or was refused.
     */
    @Nullable
    Work accept(@Nullable Node target) {
        if (node != target) {
            node = target;
        }
        RemoteException refusal = Invocation.refusal(target, header, refusal());
        if (refusal != null) {
            refuse(refusal);
            return null;
        }
        if (header.isOneway()) {
            Node accepted = Objects.requireNonNull(target);
            keptTarget = accepted.binder();
            return accepted.lane().add(this);
        }
        Mailbox waiter =
                header.depth == 0 ? null : connection.process().chains().waiter(header.chain);
        if (waiter == null) {
            return this;
        }
        waiter.post(this);
        return null;
    }

    void aimAt(Node target) {
        node = target;
    }

    /** Ends and answers a {@link PlainCall} whose stub did not leave a reply in its slot. */
    void finish(Frame frame, Binder binder, String descriptor, @Nullable Throwable thrown) {
        frame.enter(header);
        try {
            Invocation.finish(frame, connection.peer(), binder, header, descriptor, thrown);
        } catch (RuntimeException | Error e) {
            Invocation.fail(frame, e);
        }
        answer(frame);
    }

    private void invoke(BinderThread thread, Frame frame) {
        try {
            String descriptor = open(frame);
            Invocation.run(thread, frame, connection.peer(), Objects.requireNonNull(node), header, descriptor);
        } catch (RuntimeException | Error e) {
            Invocation.fail(frame, e);
        }
        answer(frame);
    }

    private void answer(Frame frame) {
        long callId = header.callId;
        // The request is let go of before the reply leaves, since the reply frees it.
        frame.closeRequest();
        end();
        if (frame.result().isInPlace()) {
            connection
                    .outbox()
                    .slotSender()
                    .postReplyInPlace(callId, frame.result().size());
        } else if (callId != Header.ONEWAY) {
            Replies.send(connection, frame.answer(), frame.replyBuffer());
        }
    }

    /** Returns the call's descriptor if it is opened in place, as all are that have a name. Those have slots. */
    private @Nullable String open(Frame frame) {
        if (header.name == InterfaceNames.NONE) {
            frame.openParcels(header, !header.isOneway() && !header.isSensitive());
            deliver(frame.dataBuffer(), header.isOneway());
            return null;
        }
        Channel channel = connection.channel();
        Slots slots = channel.slots();
        int slot = Header.slotOf(header.callId);
        frame.openInPlace(
                Slots.payload(slots.callAddress(slot)), header.size, Slots.payload(slots.ownReplyAddress(slot)), true);
        return channel.names().descriptorOf(header.name);
    }

    private void refuse(RemoteException why) {
        long callId = header.callId;
        Invocation.logRefusal(connection.peer(), header, why);
        deliver(null, callId == Header.ONEWAY);
        end();
        if (callId != Header.ONEWAY) {
            Replies.fail(connection, callId, why);
        }
        connection.channel().release();
    }

    private void deliver(@Nullable ParcelBuffer parcel, boolean freesBuffer) {
        IncomingObjects carried = objects;
        if (carried != null) {
            objects = null;
            connection.inbox().messages().uncountObjects(header);
        }
        try {
            if (!header.isInline()) {
                connection.payloads().deliver(header, parcel, freesBuffer);
            } else if (parcel != null && home != null) {
                long slotHeader = connection.channel().slots().callAddress(Header.slotOf(header.callId));
                Slots.copyCall(slotHeader, header.size, parcel);
            } else if (parcel != null) {
                parcel.receiveCopy(inline, header.size);
            }
            if (carried != null && parcel != null) {
                carried.moveTo(parcel);
            }
        } finally {
            if (carried != null) {
                carried.close();
            }
        }
    }

    /** From here on the message may be in use for the peer's next call. */
    private void end() {
        if (home != null) {
            home.endTurn(header.callId);
            return;
        }
        MessagePool pool = connection.inbox().messages();
        keptTarget = null;
        if (header.isOneway()) {
            pool.uncountOneways(Limits.onewayCharge(header.footprint()));
        } else {
            pool.uncountTwoWay();
        }
        pool.giveBack(this);
    }
}
