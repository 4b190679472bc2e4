package io.jbinder.engine.internal.send;

import io.jbinder.engine.internal.channel.Header;
import io.jbinder.engine.internal.channel.Limits;
import io.jbinder.engine.internal.channel.SegmentLayout;
import io.jbinder.engine.internal.object.OutgoingObjects;
import io.jbinder.engine.internal.object.Ref;
import io.jbinder.engine.internal.process.Connection;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import org.agrona.UnsafeApi;
import org.jspecify.annotations.Nullable;

/**
 * A call or a reply on its way out. Threads reuse theirs; one that outlasts its sender's wait is a {@link #detach}ed
 * copy.
 */
public final class Outgoing {
    /** Stands for the bookkeeping of a deferred message, so that small ones count too. */
    private static final int DEFERRED_OVERHEAD = 256;

    public final Header header = new Header();

    final boolean isReply;
    boolean viaSlot;
    long data;

    @Nullable
    Buffer staged;

    @Nullable
    Buffer buffer;

    @Nullable
    OutgoingObjects objects;

    long ringPosition;

    /** While it waits in a line: its thread, or null if it is deferred. */
    @Nullable
    Thread waiter;

    /** A deferred message that some thread is sending. It keeps its place in line until that is done. */
    boolean claimed;

    /** Room came while it was claimed. */
    boolean retry;

    private @Nullable Ref target;

    public Outgoing(boolean isReply) {
        this.isReply = isReply;
    }

    /** Whether a parcel may use a slot. Objects take the ring, so that they keep their order with their counts. */
    public static boolean fitsSlot(ParcelBuffer parcel) {
        return parcel.objectCount() == 0;
    }

    /** Takes the parcel as the payload. The header has its flags and call id already. */
    public void load(ParcelBuffer parcel, Connection connection) throws RemoteException {
        if (parcel.isSensitive()) {
            header.flags |= IBinder.FLAG_CLEAR_BUF;
        }
        header.size = parcel.size();
        header.objects = parcel.objectCount();
        header.descriptors = 0;
        viaSlot = header.hasSlot() && fitsSlot(parcel);
        data = parcel.address();
        // Only a buffer of the region can be zeroed once it has been read.
        boolean inline = header.size <= SegmentLayout.INLINE_CAPACITY && header.objects == 0 && !header.isSensitive();
        header.place = inline ? Header.INLINE : 0;
        if (!inline) {
            loadForRegion(parcel, connection);
        }
    }

    /** The buffer of a two-way call that was sent, which its reply frees. */
    public @Nullable Buffer takeBuffer() {
        Buffer taken = buffer;
        buffer = null;
        return taken;
    }

    /** Whether this counts toward {@link Limits#OPEN_CALLS}. */
    boolean opensCall() {
        return !isReply && header.callId > 0;
    }

    boolean isOneway() {
        return !isReply && header.isOneway();
    }

    long deferredCost() {
        return header.footprint() + DEFERRED_OVERHEAD;
    }

    /** A copy that needs neither the parcel nor the thread, and takes over the objects. */
    Outgoing detach(@Nullable Ref calledObject) {
        if (objects != null) {
            objects.detach();
        }
        Outgoing copy = new Outgoing(isReply);
        copy.header.copyFrom(header);
        copy.data = UnsafeApi.allocateMemory(Math.max(1, header.size));
        UnsafeApi.copyMemory(data, copy.data, header.size);
        copy.objects = objects;
        copy.target = calledObject == null ? null : calledObject.pinAgain();
        objects = null;
        return copy;
    }

    /** Ends the use of the parcel, and takes back the objects' counts unless they were sent. */
    void unload(boolean sent) {
        if (objects != null) {
            if (!sent) {
                objects.undo();
            }
            objects.close();
            objects = null;
        }
        staged = null;
    }

    /** Ends a detached copy. */
    void dispose(boolean sent) {
        unload(sent);
        if (header.isSensitive()) {
            UnsafeApi.setMemory(data, header.size, (byte) 0);
        }
        UnsafeApi.freeMemory(data);
        if (target != null) {
            target.unpin();
        }
    }

    private void loadForRegion(ParcelBuffer parcel, Connection connection) throws RemoteException {
        connection.outbox().checkSize(header.footprint(), isReply ? "reply" : "call", isOneway());
        if (header.objects > 0) {
            objects = OutgoingObjects.of(parcel, connection.peer());
            header.descriptors = objects.descriptors().length;
        }
        if (parcel.lease() instanceof Buffer inPlace && inPlace.outbox == connection.outbox()) {
            staged = inPlace;
            parcel.freeze();
        }
    }
}
