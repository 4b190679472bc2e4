package io.jbinder.engine.internal.objects;

import static io.jbinder.engine.internal.wire.ObjectTableLayout.ENTRY_WORDS;

import io.jbinder.engine.Binder;
import io.jbinder.engine.internal.flow.Cargo;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.wire.Limits;
import io.jbinder.engine.internal.wire.ObjectTableLayout;
import io.jbinder.engine.internal.wire.Status;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.buffer.BinderObject;
import io.jbinder.parcel.internal.buffer.DescriptorObject;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.buffer.ParcelObject;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Packing a parcel's objects counts the receiver as their holder, or lends them to it. {@link #undo} takes that back.
 */
final class OutgoingObjects implements Cargo {
    private static final int[] NO_DESCRIPTORS = {};

    private final NodeTable nodes;
    private final RefTable refs;
    private final Peer receiver;
    private final List<ParcelObject> objects = new ArrayList<>();
    private final long[] table;
    private int descriptors;
    private boolean detached;

    OutgoingObjects(NodeTable nodes, RefTable refs, Peer receiver, int count) {
        this.nodes = nodes;
        this.refs = refs;
        this.receiver = receiver;
        this.table = new long[count * ENTRY_WORDS];
    }

    Cargo takeFrom(ParcelBuffer parcel) throws RemoteException {
        try {
            for (int i = 0; i < parcel.objectCount(); i++) {
                add(parcel.objectOffset(i), parcel.object(i));
            }
            if (descriptors > 0 && receiver.credentials().remote()) {
                throw Status.failed("A file descriptor cannot cross a gateway");
            }
            if (descriptors > Limits.DESCRIPTORS) {
                throw Status.failed("A parcel may carry " + Limits.DESCRIPTORS + " descriptors, not " + descriptors);
            }
        } catch (RemoteException e) {
            undo();
            throw e;
        }
        return this;
    }

    @Override
    public long[] table() {
        return table;
    }

    @Override
    public int[] descriptors() {
        if (descriptors == 0) {
            return NO_DESCRIPTORS;
        }
        return objects.stream()
                .filter(DescriptorObject.class::isInstance)
                .mapToInt(object -> ((DescriptorObject) object).fd())
                .toArray();
    }

    @Override
    public void detach() {
        List<ParcelObject> copies = new ArrayList<>(objects.size());
        try {
            objects.forEach(object -> copies.add(object.duplicate()));
        } catch (RuntimeException | Error e) {
            copies.forEach(ParcelObject::close);
            throw e;
        }
        Collections.copy(objects, copies);
        detached = true;
    }

    @Override
    public void undo() {
        for (int at = 0; at < objects.size() * ENTRY_WORDS; at += ENTRY_WORDS) {
            int kind = ObjectTableLayout.kind(table[at]);
            if (kind == ObjectTableLayout.SENDERS) {
                nodes.release(table[at + ObjectTableLayout.NODE], 1, receiver);
            } else if (kind == ObjectTableLayout.THIRD_PARTY) {
                refs.endLoan(receiver, table[at + ObjectTableLayout.LOAN]);
            }
        }
    }

    @Override
    public void close() {
        if (detached) {
            for (int i = 0; i < objects.size(); i++) {
                objects.get(i).close();
            }
        }
    }

    private void add(int offset, ParcelObject object) throws RemoteException {
        int at = objects.size() * ENTRY_WORDS;
        int kind;
        if (object instanceof CarriedRef carried) {
            kind = describe(carried.ref(), at);
        } else if (!(object instanceof BinderObject local)) {
            kind = ObjectTableLayout.DESCRIPTOR;
            descriptors++;
        } else if (local.binder() instanceof Binder binder) {
            putKey(at, nodes.export(binder, receiver));
            kind = ObjectTableLayout.SENDERS;
        } else if (local.binder() instanceof Face released) {
            throw Status.failed("Cannot send " + released + ": it has been released");
        } else {
            throw Status.failed(
                    "Cannot send a " + local.binder().getClass().getName() + ": it is no Binder and no proxy");
        }
        table[at + ObjectTableLayout.OFFSET_AND_KIND] = ObjectTableLayout.offsetAndKind(offset, kind);
        objects.add(object);
    }

    private int describe(Ref ref, int at) throws RemoteException {
        if (ref.table() != refs) {
            throw Status.failed("Cannot send handle " + ref.handle() + " of "
                    + ref.table().holder() + " from " + refs.holder() + ", which does not hold it");
        }
        putKey(at, ref.key());
        if (ref.owner() == receiver && ref.isHeld()) {
            return ObjectTableLayout.RECEIVERS;
        }
        long loan = refs.lend(ref, receiver);
        if (loan == 0) {
            throw Status.failed(
                    receiver + " has yet to claim " + refs.limitPerPeer() + " objects that were passed on to it");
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
