package io.jbinder.engine.internal.transport;

import io.jbinder.platform.internal.os.Linux;
import io.jbinder.platform.internal.os.Self;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/**
 * Who a process says that it is, when it stands in for one of another host. In a handshake it is an int32 and the rest
 * UTF-8.
 */
public record Guise(int uid, String label) {
    /** The user that Linux calls {@code nobody}. */
    public static final int NOBODY = 65_534;

    public static final int MIN_SIZE = Integer.BYTES;
    public static final int MAX_SIZE = MIN_SIZE + 1024;

    public static Guise decode(byte[] bytes) {
        return new Guise(
                ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(),
                new String(bytes, MIN_SIZE, bytes.length - MIN_SIZE, StandardCharsets.UTF_8));
    }

    public byte[] encode() {
        byte[] text = label.getBytes(StandardCharsets.UTF_8);
        return ByteBuffer.allocate(MIN_SIZE + text.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(uid)
                .put(text)
                .array();
    }

    /**
     * What this process takes the wearer for. It believes only one who could control it anyway, and even then never
     * sees root or the wearer's own user.
     */
    public Linux.Credentials wornBy(Linux.Credentials real) {
        boolean believed = Self.trusts(real.uid());
        if (believed && uid != 0 && uid != real.uid() && !(uid == NOBODY && Self.UID == NOBODY)) {
            return new Linux.Credentials(0, uid, label, true);
        }
        int unprivileged = NOBODY;
        while (unprivileged == real.uid() || unprivileged == Self.UID) {
            unprivileged--;
        }
        return new Linux.Credentials(0, unprivileged, believed ? label : null, true);
    }
}
