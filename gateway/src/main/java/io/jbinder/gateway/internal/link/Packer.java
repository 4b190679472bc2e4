package io.jbinder.gateway.internal.link;

import io.jbinder.engine.internal.seam.ObjectName;
import io.jbinder.engine.internal.seam.RelayObject;
import io.jbinder.engine.internal.seam.RelayParcels;
import io.jbinder.engine.internal.seam.RelayProcess;
import io.jbinder.gateway.internal.wire.Payload;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.TransactionTooLargeException;
import java.util.ArrayList;
import java.util.List;

/** Turns a parcel that a stand-in has received into a payload. For any thread but the loop. */
final class Packer {
    private final StandIns standIns;
    private final Exports exports;
    private final int maxSize;

    /** The size is that of the largest payload that the peer takes. */
    Packer(StandIns standIns, Exports exports, int maxSize) {
        this.standIns = standIns;
        this.exports = exports;
        this.maxSize = maxSize;
    }

    /** Its objects count as sent, so the payload must be, before the parcel is recycled. */
    Payload pack(Parcel parcel, RelayProcess holder) throws RemoteException {
        if (parcel.hasFileDescriptors()) {
            throw LinkLimits.refusal("A file descriptor cannot cross a gateway");
        }
        List<RelayParcels.Carried> carried = RelayParcels.objectsOf(parcel);
        long size = Payload.sizeOf(parcel.dataSize(), carried.size());
        if (size > maxSize) {
            throw new TransactionTooLargeException("A parcel of " + size + " bytes is more than the " + maxSize
                    + " that the other gateway takes. Raise its jbinder.regionSize");
        }
        byte[] bytes = RelayParcels.bytesOf(parcel);
        if (carried.isEmpty()) {
            return new Payload(bytes, List.of());
        }
        List<Payload.Entry> entries = new ArrayList<>(carried.size());
        try {
            for (RelayParcels.Carried object : carried) {
                entries.add(entryOf(object, holder));
            }
        } catch (RemoteException e) {
            entries.stream()
                    .filter(entry -> entry.kind() == Payload.Kind.SENDERS)
                    .forEach(entry -> exports.release(entry.id(), 1));
            throw e;
        }
        return new Payload(bytes, entries);
    }

    private Payload.Entry entryOf(RelayParcels.Carried object, RelayProcess holder) throws RemoteException {
        ObjectName name = object.name();
        RelayObject relay = object.own();
        if (name != null) {
            RelayProcess sibling = standIns.withId(name.processId());
            if (sibling == null) {
                Exports.Export export = exports.send(name, holder);
                return new Payload.Entry(object.offset(), Payload.Kind.SENDERS, export.owner.number, export.id);
            }
            relay = sibling.find(name);
        }
        return relay instanceof Import goesHome
                ? new Payload.Entry(object.offset(), Payload.Kind.RECEIVERS, 0, goesHome.id)
                : new Payload.Entry(object.offset(), Payload.Kind.DEAD, 0, 0);
    }
}
