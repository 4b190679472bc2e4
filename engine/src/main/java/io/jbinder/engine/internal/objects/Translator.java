package io.jbinder.engine.internal.objects;

import io.jbinder.engine.internal.flow.Cargo;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.platform.internal.os.Linux;

/** Turns a process's objects into what travels, and what has travelled into objects. */
public final class Translator implements Cargo.Packer {
    private final NodeTable nodes;
    private final RefTable refs;
    private final Owners owners;

    public Translator(NodeTable nodes, RefTable refs, Owners owners) {
        this.nodes = nodes;
        this.refs = refs;
        this.owners = owners;
    }

    @Override
    public Cargo pack(ParcelBuffer parcel, Peer receiver) throws RemoteException {
        return new OutgoingObjects(nodes, refs, receiver, parcel.objectCount()).takeFrom(parcel);
    }

    /**
     * Resolves a private copy of the table, in ring order. Takes over the descriptors, whatever happens.
     *
     * @throws ProtocolException if the table is malformed, or names an object that the sender does not hold
     */
    public IncomingObjects unpack(Peer sender, long[] table, Header header, int[] fds) {
        IncomingObjects objects;
        try {
            objects = new IncomingObjects(nodes, refs, owners, sender, table);
        } catch (OutOfMemoryError e) {
            Linux.closeAll(fds);
            throw e;
        }
        return objects.resolveAll(header, fds);
    }
}
