package io.jbinder.engine.internal.seam;

import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.internal.objects.CarriedRef;
import io.jbinder.engine.internal.objects.CarriedRelay;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.internal.buffer.BinderObject;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.buffer.ParcelObject;
import io.jbinder.parcel.internal.buffer.RemoteTarget;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes a parcel apart into bytes and objects, and puts one together again. */
public final class RelayParcels {
    /** The bytes that an object takes in a parcel's data. */
    public static final int OBJECT_SIZE = ParcelObject.FLAT_SIZE;

    /** An object of the process that has the parcel, or the name of another's. A dead object has neither. */
    public record Carried(
            int offset, @Nullable RelayObject own, @Nullable ObjectName name) {}

    private RelayParcels() {}

    public static byte[] bytesOf(Parcel parcel) {
        ParcelBuffer buffer = ParcelBuffer.of(parcel);
        byte[] bytes = new byte[buffer.size()];
        buffer.get(0, bytes, 0, bytes.length);
        return bytes;
    }

    /** For a parcel that a process of relays has received, and that has no descriptors. */
    public static List<Carried> objectsOf(Parcel parcel) {
        ParcelBuffer buffer = ParcelBuffer.of(parcel);
        if (buffer.objectCount() == 0) {
            return List.of();
        }
        List<Carried> objects = new ArrayList<>(buffer.objectCount());
        for (int i = 0; i < buffer.objectCount(); i++) {
            BinderObject entry = (BinderObject) buffer.object(i);
            objects.add(
                    entry instanceof CarriedRef carried
                            ? new Carried(buffer.objectOffset(i), null, ObjectName.of(carried.ref()))
                            : new Carried(buffer.objectOffset(i), (RelayObject) entry.binder(), null));
        }
        return objects;
    }

    /** Fills an empty parcel. Its objects follow. */
    public static void fill(Parcel parcel, byte[] bytes) {
        if (bytes.length > 0) {
            ParcelBuffer buffer = ParcelBuffer.of(parcel);
            buffer.put(buffer.claim(bytes.length), bytes, 0, bytes.length);
        }
    }

    /** Puts in an object of the process that will send the parcel. */
    public static void put(Parcel parcel, int offset, RelayObject own) {
        ParcelBuffer.of(parcel).addObject(offset, CarriedRelay.of(own));
    }

    /** Puts in a proxy of that process. */
    public static void put(Parcel parcel, int offset, BinderProxy proxy) {
        ParcelBuffer.of(parcel).addObject(offset, ((RemoteTarget) proxy).carry());
    }
}
