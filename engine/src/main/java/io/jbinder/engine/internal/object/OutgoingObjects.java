package io.jbinder.engine.internal.object;

import static io.jbinder.engine.internal.channel.ObjectTableLayout.ENTRY_WORDS;

import io.jbinder.engine.Binder;
import io.jbinder.engine.internal.call.Status;
import io.jbinder.engine.internal.channel.Limits;
import io.jbinder.engine.internal.channel.ObjectTableLayout;
import io.jbinder.engine.internal.process.LocalProcess;
import io.jbinder.engine.internal.process.Peer;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.buffer.BinderObject;
import io.jbinder.parcel.internal.buffer.DescriptorObject;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.buffer.ParcelObject;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * A parcel's objects in the form in which one peer is sent them. Making it takes the counts; {@link #undo} returns
 * them.
 */
public final class OutgoingObjects {
    private final Peer receiver;
    private final List<ParcelObject> objects = new ArrayList<>();
    private final long[] table;
    private boolean detached;

    private OutgoingObjects(Peer receiver, int count) {
        this.receiver = receiver;
        this.table = new long[count * ENTRY_WORDS];
    }

    /** The parcel must stay as it is until the result has been sent, or detached. */
    public static OutgoingObjects of(ParcelBuffer parcel, Peer receiver) throws RemoteException {
        OutgoingObjects outgoing = new OutgoingObjects(receiver, parcel.objectCount());
        try {
            for (int i = 0; i < parcel.objectCount(); i++) {
                outgoing.add(parcel.objectOffset(i), parcel.object(i));
            }
            int descriptors = outgoing.descriptors().length;
            if (descriptors > Limits.DESCRIPTORS) {
                throw Status.failed("A parcel may carry " + Limits.DESCRIPTORS + " descriptors, not " + descriptors);
            }
        } catch (RemoteException e) {
            outgoing.undo();
            throw e;
        }
        return outgoing;
    }

    public long[] table() {
        return table;
    }

    public int[] descriptors() {
        return objects.stream()
                .filter(DescriptorObject.class::isInstance)
                .mapToInt(object -> ((DescriptorObject) object).fd())
                .toArray();
    }

    /** Takes holds of its own, so that the parcel may go. {@link #close} gives them up. */
    public void detach() {
        List<ParcelObject> copies = new ArrayList<>();
        try {
            objects.forEach(object -> copies.add(object.duplicate()));
        } catch (RuntimeException e) {
            copies.forEach(ParcelObject::close);
            throw e;
        }
        Collections.copy(objects, copies);
        detached = true;
    }

    /** For objects that were not sent after all. */
    public void undo() {
        for (int at = 0; at < objects.size() * ENTRY_WORDS; at += ENTRY_WORDS) {
            int kind = ObjectTableLayout.kind(table[at]);
            if (kind == ObjectTableLayout.SENDERS) {
                receiver.process().nodes().release(table[at + ObjectTableLayout.NODE], 1, receiver);
            } else if (kind == ObjectTableLayout.THIRD_PARTY) {
                receiver.process().refs().endLoan(receiver, table[at + ObjectTableLayout.LOAN]);
            }
        }
    }

    public void close() {
        if (detached) {
            objects.forEach(ParcelObject::close);
        }
    }

    private void add(int offset, ParcelObject object) throws RemoteException {
        int at = objects.size() * ENTRY_WORDS;
        int kind;
        if (object instanceof CarriedRef carried) {
            kind = describe(carried.ref(), at);
        } else if (!(object instanceof BinderObject local)) {
            kind = ObjectTableLayout.DESCRIPTOR;
        } else if (local.binder() instanceof Binder binder) {
            putKey(at, receiver.process().nodes().export(binder, receiver));
            kind = ObjectTableLayout.SENDERS;
        } else if (local.binder() instanceof Proxy released) {
            throw Status.failed("Cannot send " + released + ": it has been released");
        } else {
            throw Status.failed(
                    "Cannot send a " + local.binder().getClass().getName() + ": it is no Binder and no proxy");
        }
        table[at + ObjectTableLayout.OFFSET_AND_KIND] = ObjectTableLayout.offsetAndKind(offset, kind);
        objects.add(object);
    }

    private int describe(Ref ref, int at) throws RemoteException {
        LocalProcess process = receiver.process();
        if (ref.owner().process() != process) {
            throw Status.failed("Cannot send handle " + ref.handle() + " of "
                    + ref.owner().process() + " from " + process + ", which does not hold it");
        }
        putKey(at, ref.key());
        if (ref.owner() == receiver && ref.isHeld()) {
            return ObjectTableLayout.RECEIVERS;
        }
        long loan = process.refs().lend(ref, receiver);
        if (loan == 0) {
            throw Status.failed(receiver + " has yet to claim " + process.refs().limitPerPeer()
                    + " objects that were passed on to it");
        }
        table[at + ObjectTableLayout.OWNER] =
                ref.isGone() ? ObjectTableLayout.NO_OWNER : ref.owner().id();
        table[at + ObjectTableLayout.LOAN] = loan;
        return ObjectTableLayout.THIRD_PARTY;
    }

    private void putKey(int at, NodeKey key) {
        table[at + ObjectTableLayout.NODE] = key.id();
        table[at + ObjectTableLayout.SECRET_HIGH] = key.secretHigh();
        table[at + ObjectTableLayout.SECRET_LOW] = key.secretLow();
    }
}
