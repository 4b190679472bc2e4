package io.jbinder.engine.internal.objects;

import static io.jbinder.engine.internal.wire.ObjectTableLayout.ENTRY_WORDS;

import io.jbinder.engine.Binder;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.wire.Command;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.ObjectTableLayout;
import io.jbinder.engine.internal.wire.ProtocolException;
import io.jbinder.parcel.internal.buffer.BinderObject;
import io.jbinder.parcel.internal.buffer.DescriptorObject;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.buffer.ParcelObject;
import io.jbinder.platform.internal.os.Linux;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The objects of a message that has arrived, held until a parcel takes them. */
public final class IncomingObjects {

    private final Peer sender;
    private final NodeTable nodes;
    private final RefTable refs;
    private final Owners owners;
    private final long[] table;
    /** It never has to grow, so an object that is resolved is never dropped. */
    private final List<ParcelObject> objects;

    private int moved;
    private @Nullable String refusal;

    IncomingObjects(NodeTable nodes, RefTable refs, Owners owners, Peer sender, long[] table) {
        this.sender = sender;
        this.nodes = nodes;
        this.refs = refs;
        this.owners = owners;
        this.table = table;
        this.objects = new ArrayList<>(table.length / ENTRY_WORDS);
    }

    /** As {@link Translator#unpack}. */
    IncomingObjects resolveAll(Header header, int[] fds) {
        int fdsTaken = 0;
        try {
            check(header, fds.length);
            for (int at = 0; at < table.length; at += ENTRY_WORDS) {
                if (refusal != null) {
                    giveBack(at);
                } else if (kind(at) == ObjectTableLayout.DESCRIPTOR) {
                    objects.add(new DescriptorObject(fds[fdsTaken]));
                    fdsTaken++;
                } else {
                    objects.add(resolve(at));
                }
            }
            return this;
        } catch (RuntimeException | Error e) {
            close();
            throw e;
        } finally {
            for (int i = fdsTaken; i < fds.length; i++) {
                Linux.close(fds[i]);
            }
        }
    }

    /** Why the message cannot be delivered, or null. */
    public @Nullable String refusal() {
        return refusal;
    }

    public void moveTo(ParcelBuffer parcel) {
        while (moved < objects.size()) {
            int index = moved++;
            parcel.addObject(ObjectTableLayout.offset(table[index * ENTRY_WORDS]), objects.get(index));
        }
    }

    /** Lets go of those that no parcel has taken. */
    public void close() {
        while (moved < objects.size()) {
            objects.get(moved++).close();
        }
    }

    private void check(Header header, int fdsReceived) {
        long earliest = 0;
        int descriptors = 0;
        int references = 0;
        for (int at = 0; at < table.length; at += ENTRY_WORDS) {
            int offset = ObjectTableLayout.offset(table[at]);
            if (offset < earliest || offset % Integer.BYTES != 0 || offset > header.size - ParcelObject.FLAT_SIZE) {
                throw new ProtocolException("an object at offset " + offset + " of " + header.size + " bytes");
            }
            earliest = (long) offset + ParcelObject.FLAT_SIZE;
            switch (kind(at)) {
                case ObjectTableLayout.DESCRIPTOR -> descriptors++;
                case ObjectTableLayout.SENDERS, ObjectTableLayout.THIRD_PARTY -> references++;
                case ObjectTableLayout.RECEIVERS -> {}
                default -> throw new ProtocolException("an object of unknown kind " + kind(at));
            }
        }
        if (descriptors != header.descriptors || fdsReceived > descriptors) {
            throw new ProtocolException("descriptors that do not match its object table");
        }
        if (fdsReceived < descriptors) {
            refusal = "The receiver, " + refs.holder() + ", is out of file descriptors";
        } else if (!hasRoomFor(references) && !hasRoomFor(references - alreadyHeld())) {
            refusal = "The receiver, " + refs.holder() + ", holds no more than "
                    + refs.limitPerPeer()
                    + " objects from one peer. Release its proxies, or raise its jbinder.maxReferencesPerPeer";
        }
    }

    private boolean hasRoomFor(int references) {
        return references == 0 || refs.hasRoomFor(sender, references);
    }

    /** These cost nothing more. A sender at its limit must be able to name one, to cancel a future or a stream. */
    private int alreadyHeld() {
        int held = 0;
        for (int at = 0; at < table.length; at += ENTRY_WORDS) {
            if (kind(at) == ObjectTableLayout.SENDERS && refs.holds(sender, key(at))) {
                held++;
            }
        }
        return held;
    }

    private BinderObject resolve(int at) {
        NodeKey key = key(at);
        if (kind(at) == ObjectTableLayout.SENDERS) {
            return new CarriedRef(refs.receive(sender, key));
        }
        if (kind(at) == ObjectTableLayout.RECEIVERS) {
            nodes.heldBy(key.id(), sender);
            return cameHome(key);
        }
        long ownerId = table[at + ObjectTableLayout.OWNER];
        if (ownerId == owners.id()) {
            BinderObject own = cameHome(key);
            loan(at).giveBack();
            return own;
        }
        Peer owner =
                ownerId == ObjectTableLayout.NO_OWNER ? owners.dead(ownerId, Peer.NO_OBJECT) : owners.find(ownerId);
        return new CarriedRef(refs.claim(owner, key, loan(at)));
    }

    /** The sender may have been passed a wrong key, so that is no fault of its own: it yields a dead object. */
    private BinderObject cameHome(NodeKey key) {
        Binder binder = nodes.find(key);
        if (binder instanceof Relay relay) {
            return CarriedRelay.of(relay);
        }
        return binder != null
                ? new BinderObject.Local(binder)
                : new CarriedRef(refs.claim(owners.dead(owners.id(), Peer.NO_OBJECT), key, null));
    }

    private void giveBack(int at) {
        if (kind(at) == ObjectTableLayout.SENDERS && !key(at).isRoot()) {
            sender.send(Command.RELEASE, key(at).id(), 1, 0);
        } else if (kind(at) == ObjectTableLayout.THIRD_PARTY) {
            loan(at).giveBack();
        }
    }

    private int kind(int at) {
        return ObjectTableLayout.kind(table[at]);
    }

    private NodeKey key(int at) {
        return new NodeKey(
                table[at + ObjectTableLayout.NODE],
                table[at + ObjectTableLayout.SECRET_HIGH],
                table[at + ObjectTableLayout.SECRET_LOW]);
    }

    private RefTable.Loan loan(int at) {
        return new RefTable.Loan(sender, table[at + ObjectTableLayout.LOAN]);
    }
}
