package io.jbinder.engine.internal.flow;

import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.Limits;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.platform.internal.arena.Block;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A call or a reply on its way out. Threads reuse theirs; one that outlasts its sender's wait is a {@link #detach}ed
 * copy.
 */
public final class Outgoing {

    public final Header header = new Header();

    final boolean isReply;
    boolean viaSlot;
    long data;

    @Nullable
    Buffer staged;

    @Nullable
    Buffer buffer;

    @Nullable
    Cargo objects;

    long ringPosition;

    /** While it waits in a line: its thread, or null if it is deferred. */
    @Nullable
    Thread waiter;

    /** A deferred message that some thread is sending. It keeps its place in line until that is done. */
    boolean claimed;

    /** Room came while it was claimed. */
    boolean retry;

    @Nullable
    Outgoing nextInLine;
    /** A deferred result of a future, whose receiver must hear if it is lost. */
    boolean answers;

    // Of a detached copy.
    private @Nullable Pin target;
    private @Nullable Block detached;

    public Outgoing(boolean isReply) {
        this.isReply = isReply;
    }

    /** Whether a parcel may use a slot. Objects take the ring, so that they keep their order with their counts. */
    public static boolean fitsSlot(ParcelBuffer parcel) {
        return parcel.objectCount() == 0;
    }

    /** Takes the parcel as the payload. The header has its flags and call id already. */
    public void load(ParcelBuffer parcel, Outbox outbox) throws RemoteException {
        if (parcel.isSensitive()) {
            header.flags |= IBinder.FLAG_CLEAR_BUF;
        }
        // The last message may have met an error halfway.
        forgetLast();
        header.size = parcel.size();
        header.objects = parcel.objectCount();
        header.descriptors = 0;
        viaSlot = header.hasSlot() && fitsSlot(parcel);
        data = parcel.address();
        // Only a buffer of the region can be zeroed once it has been read.
        boolean inline = header.size <= SegmentLayout.INLINE_CAPACITY && header.objects == 0 && !header.isSensitive();
        header.place = inline ? Header.INLINE : 0;
        if (!inline) {
            loadForRegion(parcel, outbox);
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
        return header.footprint() + Limits.DEFERRED_OVERHEAD;
    }

    /** A copy that needs neither the parcel nor the thread, and takes over the objects. */
    Outgoing detach(@Nullable Pin calledObject) {
        if (objects != null) {
            objects.detach();
        }
        Outgoing copy = new Outgoing(isReply);
        copy.answers = answers;
        copy.header.copyFrom(header);
        copy.detached = Block.copyOf(data, header.size);
        copy.data = copy.detached.address();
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
        Block payload = Objects.requireNonNull(detached);
        if (header.isSensitive()) {
            payload.wipe();
        }
        payload.free();
        if (target != null) {
            target.unpin();
        }
    }

    /** Leaves a detached copy with no payload, which is all that can still be sent of it. */
    void empty() {
        unload(false);
        header.size = 0;
        header.objects = 0;
        header.descriptors = 0;
        header.place = Header.INLINE;
        answers = false;
    }

    private void forgetLast() {
        if (objects != null || staged != null || buffer != null) {
            objects = null;
            staged = null;
            buffer = null;
        }
    }

    private void loadForRegion(ParcelBuffer parcel, Outbox outbox) throws RemoteException {
        outbox.checkSize(header.footprint(), isReply ? "reply" : "call", isOneway());
        if (header.objects > 0) {
            objects = outbox.pack(parcel);
            header.descriptors = objects.descriptors().length;
        }
        if (parcel.lease() instanceof Buffer inPlace && inPlace.outbox == outbox) {
            staged = inPlace;
            parcel.freeze();
        }
    }
}
