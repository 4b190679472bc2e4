package io.jbinder.engine.internal.receive;

import io.jbinder.engine.Binder;
import io.jbinder.engine.internal.channel.Header;
import io.jbinder.engine.internal.object.IncomingObjects;
import io.jbinder.engine.internal.object.Node;
import io.jbinder.engine.internal.pool.Source;
import io.jbinder.engine.internal.pool.Work;
import io.jbinder.engine.internal.process.Connection;
import io.jbinder.engine.internal.support.Log;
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
public final class Message implements Work {
    private static final byte[] EMPTY = {};

    public final Header header = new Header();

    @Nullable
    IncomingObjects objects;

    /** In a oneway lane, or in the pool. */
    @Nullable
    Message next;

    /** A slot's message, from when it is taken until just before its reply. */
    boolean inUse;

    private final Connection connection;
    private final boolean inSlot;
    private byte[] inline = EMPTY;
    private @Nullable Node node;

    /** A oneway call keeps its target alive; a two-way call's caller does. */
    @SuppressWarnings("UnusedVariable")
    private @Nullable Binder keptTarget;

    Message(Connection connection, boolean inSlot) {
        this.connection = connection;
        this.inSlot = inSlot;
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

    Connection connection() {
        return connection;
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

    private void invoke(BinderThread thread, Frame frame) {
        boolean oneway = header.isOneway();
        try {
            deliver(frame.dataBuffer(), oneway);
            if (!oneway && !header.isSensitive()) {
                frame.replyBuffer().placeIn(connection.outbox());
            }
            Invocation.run(thread, frame, connection.peer(), Objects.requireNonNull(node), header);
        } catch (RuntimeException | Error e) {
            Invocation.fail(frame, e);
        }
        // The request is let go of before the reply leaves, since the reply frees it.
        frame.dataBuffer().close();
        end();
        if (!oneway) {
            Replies.send(connection, frame.answer(), frame.replyBuffer());
        }
    }

    private void refuse(RemoteException why) {
        long callId = header.callId;
        connection
                .process()
                .log()
                .failed(true, connection.peer(), header.target, header.code, header.flags, header.size, why.toString());
        deliver(null, callId == Header.ONEWAY);
        end();
        if (callId == Header.ONEWAY) {
            Log.warn("A oneway call from " + connection.peer() + " is lost: " + why.getMessage());
        } else {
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
            if (inSlot || !header.isInline()) {
                long slotHeader = inSlot ? connection.channel().slots().callAddress(Header.slotOf(header.callId)) : 0;
                connection.payloads().deliver(header, slotHeader, parcel, freesBuffer);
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
        if (inSlot) {
            // Published by the reply's release in Header.write; the peer's next call follows its acquire of that.
            inUse = false;
            return;
        }
        MessagePool pool = connection.inbox().messages();
        keptTarget = null;
        if (header.isOneway()) {
            pool.uncountOneway(header.footprint());
        } else {
            pool.uncountTwoWay();
        }
        pool.giveBack(this);
    }
}
