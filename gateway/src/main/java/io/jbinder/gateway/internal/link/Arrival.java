package io.jbinder.gateway.internal.link;

import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.internal.seam.RelayParcels;
import io.jbinder.engine.internal.seam.RelayProcess;
import io.jbinder.gateway.internal.wire.Payload;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A payload that has arrived. It holds its objects until it is closed, so that no release overtakes it. */
final class Arrival implements AutoCloseable {
    /** A dead object has neither. */
    record Held(int offset, @Nullable Import remote, Exports.@Nullable Export local) {}

    private final byte[] bytes;
    private final List<Held> objects;
    private final Exports exports;

    /** For the loop. If it throws the link ends, and with it all that it holds. */
    Arrival(Payload payload, Imports imports, Exports exports) {
        this.bytes = payload.bytes();
        this.exports = exports;
        this.objects = payload.objects().isEmpty()
                ? List.of()
                : new ArrayList<>(payload.objects().size());
        for (Payload.Entry entry : payload.objects()) {
            objects.add(new Held(
                    entry.offset(),
                    entry.kind() == Payload.Kind.SENDERS ? imports.receive(entry.process(), entry.id()) : null,
                    entry.kind() == Payload.Kind.RECEIVERS ? exports.pin(entry.id()) : null));
        }
    }

    /** Fills an empty parcel that the stand-in will send. Not for the loop. */
    void fill(Parcel parcel, StandIn sender) throws RemoteException {
        RelayParcels.fill(parcel, bytes);
        for (Held held : objects) {
            RelayProcess process = sender.process();
            Import remote = held.remote();
            BinderProxy local = exports.proxyIn(process, held.local());
            if (local != null) {
                RelayParcels.put(parcel, held.offset(), local);
            } else if (remote != null && remote.owner.equals(sender)) {
                RelayParcels.put(parcel, held.offset(), remote);
            } else if (remote != null && !remote.owner.isDead()) {
                process.put(parcel, held.offset(), remote.owner.process().nameOf(remote));
            } else {
                process.putDead(parcel, held.offset());
            }
        }
    }

    @Override
    public void close() {
        for (Held held : objects) {
            Import remote = held.remote();
            if (remote != null) {
                remote.unpin();
            }
            exports.unpin(held.local());
        }
    }
}
