package io.jbinder.parcel.internal.codec;

import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.text.Printable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The entries of a bundle. An empty one is a length of 0 alone, and a null one a length of -1.
 *
 * <pre>
 * 0: int32 length, counted from 8   4: int32 magic   8: int32 count   12: for each entry, a string and a tagged value
 * </pre>
 */
public final class BundleCodec {
    private static final int MAGIC = 0x4c444e42;

    /** Android's C++ writes this one, and its keys in another order. */
    private static final int NATIVE_MAGIC = 0x4c444e44;

    private static final int MIN_ENTRY_SIZE = 2 * Integer.BYTES;

    /** Android's reader appends to an array that it searches by hash code. */
    private static final Comparator<Map.Entry<String, Object>> BY_HASH_OF_KEY =
            Comparator.comparingInt(entry -> Objects.hashCode(entry.getKey()));

    private BundleCodec() {}

    public static void write(Parcel parcel, Map<String, Object> entries) {
        ParcelBuffer out = ParcelBuffer.of(parcel);
        int lengthOffset = out.position();
        out.writeInt(0);
        if (entries.isEmpty()) {
            return;
        }
        out.writeInt(MAGIC);
        int start = out.position();
        List<Map.Entry<String, Object>> sorted = new ArrayList<>(entries.entrySet());
        sorted.sort(BY_HASH_OF_KEY);
        out.writeInt(sorted.size());
        out.enter();
        try {
            for (Map.Entry<String, Object> entry : sorted) {
                parcel.writeString(entry.getKey());
                if (entry.getValue() instanceof EncodedValue encoded) {
                    encoded.writeTo(parcel);
                } else {
                    parcel.writeValue(entry.getValue());
                }
            }
        } finally {
            out.leave();
        }
        out.putInt(lengthOffset, out.position() - start);
    }

    /** Gives null for a null bundle. Values that may name classes come as {@link EncodedValue}. */
    public static @Nullable Map<String, Object> read(Parcel parcel, boolean persistable) {
        ParcelBuffer in = ParcelBuffer.of(parcel);
        int length = in.readInt();
        if (length == -1) {
            return null;
        }
        Map<String, Object> entries = new LinkedHashMap<>();
        if (length == 0) {
            return entries;
        }
        if (length < 0 || length % Integer.BYTES != 0 || length > in.available() - Integer.BYTES) {
            throw in.malformed("A bundle cannot have a length of " + length + " here");
        }
        int magic = in.readInt();
        if (magic != MAGIC && magic != NATIVE_MAGIC) {
            throw in.malformed("Expected a bundle, but its magic number is 0x" + Integer.toHexString(magic));
        }
        int end = in.position() + length;
        in.enter();
        try {
            for (int count = in.readCount(MIN_ENTRY_SIZE); count > 0; count--) {
                readEntry(parcel, entries, persistable);
                if (in.position() > end) {
                    throw in.malformed("An entry runs past the end of its bundle");
                }
            }
        } finally {
            in.leave();
        }
        in.position(end);
        return entries;
    }

    /** For filling a bundle that exists. */
    public static Map<String, Object> readPresent(Parcel parcel, boolean persistable) {
        Map<String, Object> entries = read(parcel, persistable);
        if (entries == null) {
            throw ParcelBuffer.of(parcel).malformed("Expected a bundle, but found null");
        }
        return entries;
    }

    private static void readEntry(Parcel parcel, Map<String, Object> entries, boolean persistable) {
        ParcelBuffer in = ParcelBuffer.of(parcel);
        String key = parcel.readString();
        int tag = in.readInt();
        if (entries.containsKey(key)) {
            throw in.malformed("A bundle has the key '" + Printable.of(key) + "' twice");
        }
        if (persistable && !Tag.isPersistable(tag)) {
            throw in.malformed(
                    "A PersistableBundle cannot hold the value of '" + Printable.of(key) + "', with the tag " + tag);
        }
        entries.put(
                key,
                Tag.hasLength(tag)
                        ? EncodedValue.capture(parcel, tag)
                        : ValueReader.readAfterTag(parcel, tag, null, Object.class, Object.class));
    }
}
