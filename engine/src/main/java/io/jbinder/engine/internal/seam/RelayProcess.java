package io.jbinder.engine.internal.seam;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.objects.CarriedRef;
import io.jbinder.engine.internal.objects.Face;
import io.jbinder.engine.internal.objects.NodeKey;
import io.jbinder.engine.internal.objects.NodeTable;
import io.jbinder.engine.internal.objects.Ref;
import io.jbinder.engine.internal.objects.RefTable;
import io.jbinder.engine.internal.process.LocalProcess;
import io.jbinder.engine.internal.process.PeerTable;
import io.jbinder.engine.internal.transport.Guise;
import io.jbinder.engine.internal.wire.ObjectTableLayout;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.platform.internal.jvm.Deadlines;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A process that stands in for one of another host, or that takes such a process's objects. Safe for any thread. */
public final class RelayProcess {
    /** The uid of a caller who has no other. */
    public static final int NOBODY = Guise.NOBODY;

    private final LocalProcess process;
    private final PeerTable peers;
    private final NodeTable nodes;
    private final RefTable refs;

    public RelayProcess(BinderProcess facade) {
        this.process = LocalProcess.of(facade);
        this.peers = process.peers();
        this.nodes = process.nodes();
        this.refs = process.refs();
    }

    /** Whether the owner has counted the proxy's process as a holder, or never will. */
    public static boolean isSettled(BinderProxy proxy) {
        Ref ref = ((Face) proxy).ref();
        return ref.isHeld() || ref.isGone();
    }

    public static boolean lives(BinderProxy proxy) {
        return !((Face) proxy).ref().isGone();
    }

    public BinderProcess facade() {
        return process.facade();
    }

    public long id() {
        return process.id();
    }

    /** Has its peers see it as another user. Call this before it has any. The label has at most 255 characters. */
    public void wear(int uid, String label) {
        peers.wear(new Guise(uid, label));
    }

    /** The listener gets the id of each peer that dies, including those that are watched. It must not wait. */
    public void tellOfDeaths(LongConsumer listener) {
        peers.tellOfDeaths(listener);
    }

    /** Connects to a process, without waiting. */
    public void watch(long processId) {
        peers.find(processId);
    }

    /** Whether calls of that process may still arrive, wait or run. */
    public boolean mayHaveCallsOf(long processId) {
        return peers.mayHaveCallsOf(processId);
    }

    /** Slows that process's oneway calls as a full receiver would, with no thread held here; or lets them go on. */
    public void withholdRoom(long processId, boolean withhold) {
        peers.withholdRoom(processId, withhold);
    }

    /** The name of an object of this process. */
    public ObjectName nameOf(RelayObject own) {
        return new ObjectName(id(), nodes.keyOf(own));
    }

    /** Null unless the name is that of a relay of this process that is in use. */
    public @Nullable RelayObject find(ObjectName name) {
        return name.processId() == id() && nodes.find(name.key) instanceof RelayObject relay ? relay : null;
    }

    /** A proxy for another process's object, at once. Somebody must hold the object until the proxy is settled. */
    public BinderProxy claim(ObjectName name) {
        Ref ref = pin(name);
        try {
            return ref.proxy();
        } finally {
            ref.unpin();
        }
    }

    /** Puts another process's object into a parcel, once its owner has counted this process or has died. */
    public void put(Parcel parcel, int offset, ObjectName name) throws RemoteException {
        Ref ref = pin(name);
        ParcelBuffer.of(parcel).addObject(offset, new CarriedRef(ref));
        try {
            ref.awaitHeld(Deadlines.NONE);
        } catch (DeadObjectException dead) {
            // It travels as a dead object.
        }
    }

    public void putDead(Parcel parcel, int offset) {
        Peer nobody = peers.dead(ObjectTableLayout.NO_OWNER, Peer.NO_OBJECT);
        ParcelBuffer.of(parcel).addObject(offset, new CarriedRef(refs.claim(nobody, new NodeKey(1, 0, 0), null)));
    }

    private Ref pin(ObjectName name) {
        return refs.claim(peers.find(name.processId()), name.key, null);
    }
}
