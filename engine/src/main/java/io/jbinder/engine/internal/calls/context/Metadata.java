package io.jbinder.engine.internal.calls.context;

import io.jbinder.parcel.BadParcelableException;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.text.Printable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/**
 * A call's key-value metadata: its limits, and how it follows the request. The callee takes it off again, so a stub
 * never sees it. The caller writes it all.
 *
 * <pre>
 *   | request | padding to 4 | int32 count | String16 key, String16 value ... | int32 size of the request |
 * </pre>
 */
public final class Metadata {
    static final int MAX_ENTRIES = 128;
    static final int MAX_CHARS = 16_384;

    /** A string takes its length, and a terminator with padding, beside two bytes for a character. */
    private static final int MAX_BYTES = 2 * MAX_CHARS + 2 * MAX_ENTRIES * 8 + 3 * Integer.BYTES;

    private Metadata() {}

    /** A map that cannot be changed, with one entry more or replaced. */
    public static Map<String, String> with(Map<String, String> earlier, String key, String value) {
        if (Objects.requireNonNull(key, "key").isEmpty()) {
            throw new IllegalArgumentException("A key of metadata cannot be empty");
        }
        Map<String, String> next = new LinkedHashMap<>(earlier);
        next.put(key, Objects.requireNonNull(value, "value"));
        long chars = 0;
        for (Map.Entry<String, String> entry : next.entrySet()) {
            chars += (long) entry.getKey().length() + entry.getValue().length();
        }
        if (next.size() > MAX_ENTRIES || chars > MAX_CHARS) {
            throw new IllegalArgumentException("With " + Printable.of(key) + " a call would have " + next.size()
                    + " entries of metadata and " + chars + " characters. The limits are " + MAX_ENTRIES + " and "
                    + MAX_CHARS);
        }
        return Collections.unmodifiableMap(next);
    }

    /** Fills an empty parcel. The request stays as it is, since its owner may send it again. */
    public static void join(Parcel request, Map<String, String> metadata, Parcel whole) {
        int size = request.dataSize();
        if (ParcelBuffer.of(request).isSensitive()) {
            ParcelBuffer.of(whole).markSensitive();
        }
        whole.appendFrom(request, 0, size);
        whole.setDataPosition((int) ParcelBuffer.padded(size));
        whole.writeInt(metadata.size());
        metadata.forEach((key, value) -> {
            whole.writeString(key);
            whole.writeString(value);
        });
        whole.writeInt(size);
    }

    /**
     * Leaves the request alone in the parcel.
     *
     * @throws BadParcelableException if the metadata is malformed, or past the limits
     */
    public static Map<String, String> split(Parcel whole) {
        int end = whole.dataSize() - Integer.BYTES;
        int size = end < 0 ? -1 : ParcelBuffer.of(whole).getInt(end);
        if (size < 0 || size > end || end - size > MAX_BYTES) {
            throw new BadParcelableException("A call's metadata cannot lie from " + size + " to " + end);
        }
        whole.setDataPosition((int) ParcelBuffer.padded(size));
        int count = whole.readInt();
        if (count < 0 || count > MAX_ENTRIES) {
            throw new BadParcelableException("A call cannot have " + count + " entries of metadata");
        }
        Map<String, String> metadata = new LinkedHashMap<>();
        for (int i = 0; i < count; i++) {
            String key = whole.readString();
            String value = whole.readString();
            if (key == null || value == null) {
                throw new BadParcelableException("A call's metadata has a null key or value");
            }
            metadata.put(key, value);
        }
        whole.setDataSize(size);
        whole.setDataPosition(0);
        return Collections.unmodifiableMap(metadata);
    }
}
