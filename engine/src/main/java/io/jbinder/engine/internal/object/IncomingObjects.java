package io.jbinder.engine.internal.object;

import static io.jbinder.engine.internal.channel.ObjectTableLayout.ENTRY_WORDS;

import io.jbinder.engine.Binder;
import io.jbinder.engine.internal.channel.Command;
import io.jbinder.engine.internal.channel.Header;
import io.jbinder.engine.internal.channel.ObjectTableLayout;
import io.jbinder.engine.internal.channel.ProtocolException;
import io.jbinder.engine.internal.process.LocalProcess;
import io.jbinder.engine.internal.process.Peer;
import io.jbinder.parcel.internal.buffer.BinderObject;
import io.jbinder.parcel.internal.buffer.DescriptorObject;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.buffer.ParcelObject;
import io.jbinder.parcel.internal.os.Linux;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The objects of a message that has arrived, held until a parcel takes them. */
public final class IncomingObjects {
    private static final String NO_OBJECT = "the object no longer exists";

    private final Peer sender;
    private final LocalProcess process;
    private final long[] table;
    private final List<ParcelObject> objects = new ArrayList<>();
    private @Nullable String refusal;

    private IncomingObjects(Peer sender, long[] table) {
        this.sender = sender;
        this.process = sender.process();
        this.table = table;
    }

    /**
     * Resolves a private copy of the table, in ring order. Takes over the descriptors, whatever happens.
     *
     * @throws ProtocolException if the table is malformed, or names an object that the sender does not hold
     */
    public static IncomingObjects of(Peer sender, long[] table, Header header, int[] fds) {
        IncomingObjects incoming = new IncomingObjects(sender, table);
        int fdsTaken = 0;
        try {
            incoming.check(header, fds.length);
            for (int at = 0; at < table.length; at += ENTRY_WORDS) {
                if (incoming.refusal != null) {
                    incoming.giveBack(at);
                } else if (incoming.kind(at) == ObjectTableLayout.DESCRIPTOR) {
                    incoming.objects.add(new DescriptorObject(fds[fdsTaken++]));
                } else {
                    incoming.objects.add(incoming.resolve(at));
                }
            }
            return incoming;
        } catch (RuntimeException e) {
            incoming.close();
            throw e;
        } finally {
            Arrays.stream(fds, fdsTaken, fds.length).forEach(Linux::close);
        }
    }

    /** Why the message cannot be delivered, or null. */
    public @Nullable String refusal() {
        return refusal;
    }

    public void moveTo(ParcelBuffer parcel) {
        for (int i = 0; i < objects.size(); i++) {
            parcel.addObject(ObjectTableLayout.offset(table[i * ENTRY_WORDS]), objects.get(i));
        }
        objects.clear();
    }

    public void close() {
        objects.forEach(ParcelObject::close);
        objects.clear();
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
            refusal = "The receiver, " + process + ", is out of file descriptors";
        } else if (references > 0 && !process.refs().hasRoomFor(sender, references)) {
            refusal = "The receiver, " + process + ", holds no more than "
                    + process.refs().limitPerPeer()
                    + " objects from one peer. Release its proxies, or raise its jbinder.maxReferencesPerPeer";
        }
    }

    private BinderObject resolve(int at) {
        NodeKey key = key(at);
        if (kind(at) == ObjectTableLayout.SENDERS) {
            return new CarriedRef(process.refs().receive(sender, key));
        }
        if (kind(at) == ObjectTableLayout.RECEIVERS) {
            process.nodes().heldBy(key.id(), sender);
            return cameHome(key);
        }
        long ownerId = table[at + ObjectTableLayout.OWNER];
        if (ownerId == process.id()) {
            BinderObject own = cameHome(key);
            loan(at).giveBack();
            return own;
        }
        Peer owner = ownerId == ObjectTableLayout.NO_OWNER
                ? process.peers().dead(ownerId, NO_OBJECT)
                : process.peers().find(ownerId);
        return new CarriedRef(process.refs().claim(owner, key, loan(at)));
    }

    /** The sender may have been passed a wrong key, so that is no fault of its own: it yields a dead object. */
    private BinderObject cameHome(NodeKey key) {
        Binder binder = process.nodes().find(key);
        return binder != null
                ? new BinderObject.Local(binder)
                : new CarriedRef(process.refs().claim(process.peers().dead(process.id(), NO_OBJECT), key, null));
    }

    private void giveBack(int at) {
        if (kind(at) == ObjectTableLayout.SENDERS && !key(at).isRoot()) {
            RefTable.send(sender, Command.RELEASE, key(at).id(), 1, 0);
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
