package io.jbinder.parcel.internal.codec;

import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.text.Printable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The interface token at the start of a request.
 *
 * <pre>
 * 0: int32 policy   4: int32 work-source uid   8: int32 'SYST'   12: String16 descriptor
 * </pre>
 *
 * All from offset 8 is the same in every call, so it is encoded once, then written and compared a word at a time.
 */
public final class TokenCodec {
    public static final int MARKER = 0x53595354;

    private static final long POLICY = 0x8000_0000L;
    private static final int MAX_CACHED = 4096;

    private static final ConcurrentHashMap<String, Encoded> CACHE = new ConcurrentHashMap<>();

    private TokenCodec() {}

    public static void write(ParcelBuffer out, String descriptor) {
        Encoded token = encoded(descriptor);
        out.writeWords(POLICY | ((long) WorkSource.outgoing() << 32), token.words, token.length);
    }

    public static void enforce(ParcelBuffer in, String descriptor) {
        Encoded token = encoded(descriptor);
        int start = in.position();
        if (in.skipWords(token.words, token.length)) {
            WorkSource.received(in.getInt(start + Integer.BYTES));
        } else {
            enforceByField(in, descriptor);
        }
    }

    /** Finds out what differs. That may be the padding alone, which does not count. */
    private static void enforceByField(ParcelBuffer in, String descriptor) {
        in.readInt();
        int uid = in.readInt();
        if (in.readInt() != MARKER) {
            throw new SecurityException("Expected a call to " + descriptor + ", but the parcel has no interface token");
        }
        String actual = StringCodec.read16(in);
        if (!descriptor.equals(actual)) {
            throw new SecurityException("Expected a call to " + descriptor + ", but it is to " + Printable.of(actual));
        }
        WorkSource.received(uid);
    }

    private static Encoded encoded(String descriptor) {
        Encoded token = CACHE.get(descriptor);
        return token != null ? token : encodeAndCache(descriptor);
    }

    private static Encoded encodeAndCache(String descriptor) {
        if (CACHE.size() >= MAX_CACHED) {
            CACHE.clear();
        }
        return CACHE.computeIfAbsent(descriptor, Encoded::new);
    }

    private static final class Encoded {
        final int length;
        final long[] words;

        Encoded(String descriptor) {
            length = Math.toIntExact(
                    2L * Integer.BYTES + ParcelBuffer.padded(2L * descriptor.length() + Character.BYTES));
            words = new long[(length + Integer.BYTES) / Long.BYTES];
            ByteBuffer bytes = ByteBuffer.allocate(words.length * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
            bytes.putInt(MARKER).putInt(descriptor.length()).asCharBuffer().put(descriptor);
            bytes.rewind().asLongBuffer().get(words);
        }
    }
}
