package io.jbinder.engine.internal.calls.caller;

import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.Chains;
import io.jbinder.engine.internal.flow.OnewayWriter;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.journal.Flight;
import io.jbinder.engine.internal.journal.TransactionLog;
import io.jbinder.engine.internal.objects.Ref;
import io.jbinder.engine.internal.wire.BriefLayout;
import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.engine.internal.wire.InterfaceNames;
import io.jbinder.engine.internal.wire.Signals;
import io.jbinder.engine.internal.wire.Slots;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.internal.codec.WorkSource;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** All that a typed call to one interface of one object needs, looked up once. It does not keep the channel mapped. */
final class Route {
    final String descriptor;
    final int name;
    final Proxy proxy;
    final Ref ref;
    final int claim;
    final long target;
    final Peer peer;
    final ReplyWait replyWait;
    final Duration callTimeout;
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

    /** Null unless calls run on the caller's thread. */
    final @Nullable DirectCall direct;

    /** Null unless calls were made on such a binder, to which they go back if they cannot take this route. */
    final @Nullable LastingBinder lasting;

    Route(Proxy proxy, Caller caller, String descriptor, @Nullable LastingBinder lasting) {
        this.lasting = lasting;
        this.ref = proxy.ref();
        this.descriptor = descriptor;
        this.name = proxy.isIntercepted() ? InterfaceNames.NONE : nameFor(descriptor, caller.channel);
        this.proxy = proxy;
        this.claim = Call.claimFor(ref);
        this.target = ref.key().id();
        this.peer = caller.peer;
        this.replyWait = caller.replyWait;
        this.callTimeout = caller.callTimeout;
        this.calls = caller.calls;
        this.firstSlot = calls.inSlot(0);
        this.chains = caller.chains;
        this.slots = caller.channel.slots();
        this.signals = caller.signals;
        this.log = caller.log;
        this.oneways = caller.outbox.oneways();
        this.pid = peer.pid();
        this.allowsTwoWay = caller.restriction == ProcessConfig.CallRestriction.NONE;
        this.hasTimeout = !callTimeout.isZero();
        this.direct = caller.direct();
    }

    /**
     * Null if the call needs its token: the binder is not ours or not ready, there is a work source or metadata
     * to carry, an interceptor must see it, or the interface has no name.
     */
    static @Nullable Route to(IBinder remote, String descriptor) {
        if (WorkSource.isSent() || BinderThread.sendsMetadata()) {
            return null;
        }
        Route route = remote instanceof Proxy proxy
                ? proxy.routeFor(descriptor)
                : remote instanceof LastingBinder lasting ? lasting.routeFor(descriptor) : null;
        return route == null || route.name == InterfaceNames.NONE ? null : route;
    }

    /** Most calls have the first slot, which this reaches in one step. */
    Call inSlot(int slot) {
        return slot == 0 ? firstSlot : calls.inSlot(slot);
    }

    boolean isFor(String wanted) {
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
