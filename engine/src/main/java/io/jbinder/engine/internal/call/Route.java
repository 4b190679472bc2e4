package io.jbinder.engine.internal.call;

import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.internal.channel.BriefLayout;
import io.jbinder.engine.internal.channel.Channel;
import io.jbinder.engine.internal.channel.InterfaceNames;
import io.jbinder.engine.internal.channel.Signals;
import io.jbinder.engine.internal.channel.Slots;
import io.jbinder.engine.internal.inspect.Flight;
import io.jbinder.engine.internal.inspect.TransactionLog;
import io.jbinder.engine.internal.object.Proxy;
import io.jbinder.engine.internal.object.Ref;
import io.jbinder.engine.internal.process.Connection;
import io.jbinder.engine.internal.process.LocalProcess;
import io.jbinder.engine.internal.process.Peer;
import io.jbinder.engine.internal.send.OnewayWriter;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.internal.codec.WorkSource;
import org.jspecify.annotations.Nullable;

/** All that a typed call to one interface of one object needs, looked up once. It does not keep the channel mapped. */
public final class Route {
    final String descriptor;
    final int name;
    final Proxy proxy;
    final Ref ref;
    final int claim;
    final long target;
    final Peer peer;
    final LocalProcess process;
    final Connection connection;
    final CallTable calls;
    final Call firstSlot;
    final Chains chains;
    final Slots slots;
    final Signals signals;
    final OnewayWriter oneways;
    final int pid;
    final TransactionLog log;
    final boolean allowsTwoWay;
    final boolean hasTimeout;

    /** The callee's end, if calls run on the caller's thread. */
    final @Nullable Connection neighbour;

    public Route(Proxy proxy, Ref ref, Connection connection, String descriptor) {
        this.descriptor = descriptor;
        this.name = nameFor(descriptor, connection.channel());
        this.proxy = proxy;
        this.claim = Call.claimFor(ref);
        this.ref = ref;
        this.target = ref.key().id();
        this.peer = connection.peer();
        this.process = connection.process();
        this.connection = connection;
        this.calls = connection.calls();
        this.firstSlot = calls.inSlot(0);
        this.chains = process.chains();
        this.slots = connection.channel().slots();
        this.signals = connection.channel().signals();
        this.log = process.log();
        this.oneways = connection.outbox().oneways();
        this.pid = peer.credentials().pid();
        this.allowsTwoWay = process.config().callRestriction() == ProcessConfig.CallRestriction.NONE;
        this.hasTimeout = !process.config().callTimeout().isZero();
        this.neighbour = connection.directNeighbour();
    }

    /**
     * Null if the call needs its token: the binder is not ours or not ready, the token has a work source to carry, or
     * the interface has no name.
     */
    static @Nullable Route to(IBinder remote, String descriptor) {
        Route route = remote instanceof Proxy proxy && !WorkSource.isSent() ? proxy.routeFor(descriptor) : null;
        return route == null || route.name == InterfaceNames.NONE ? null : route;
    }

    /** Most calls have the first slot, which this reaches in one step. */
    Call inSlot(int slot) {
        return slot == 0 ? firstSlot : calls.inSlot(slot);
    }

    public boolean isFor(String wanted) {
        return wanted.equals(descriptor);
    }

    /** False if the call must take the outbox's way. */
    boolean tryBeginInRing(int code, int size) {
        if (Flight.isRecording() || !oneways.tryBegin(target, BriefLayout.method(code, name), size)) {
            return false;
        }
        // Read with the pen in hand: a release that this misses follows the call in the ring.
        if (proxy.isReleased()) {
            oneways.end();
            return false;
        }
        return true;
    }

    private static int nameFor(String descriptor, Channel channel) {
        if (!channel.retain()) {
            return InterfaceNames.NONE;
        }
        try {
            return channel.names().nameFor(descriptor);
        } finally {
            channel.release();
        }
    }
}
