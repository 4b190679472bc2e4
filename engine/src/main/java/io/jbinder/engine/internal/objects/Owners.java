package io.jbinder.engine.internal.objects;

import io.jbinder.engine.internal.flow.Peer;

/** The processes in which an object that arrives may live. */
public interface Owners {
    /** This process's own id. */
    long id();

    /** The peer with this id, which is dialled if it is new. Does not wait for it. */
    Peer find(long peerId);

    /** A peer for objects that no longer have an owner to ask. */
    Peer dead(long peerId, String cause);
}
