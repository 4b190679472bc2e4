package io.jbinder.engine.internal.transport.unix;

import io.jbinder.engine.internal.transport.Guise;
import io.jbinder.engine.internal.wire.ProtocolException;
import io.jbinder.engine.internal.wire.SegmentLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A message of the handshake. Its sender writes it all. The first twelve bytes are the same in every version.
 *
 * <pre>
 *   0               4               8
 *   +-------------------------------+
 *   | "JBINDER\0"                   |  0
 *   +---------------+---------------+
 *   | version       | type          |  8
 *   +---------------+---------------+
 *   | sender's process id           | 16
 *   +---------------+---------------+
 *   | value         | 0             | 24
 *   +---------------+---------------+
 * </pre>
 *
 * The dialler sends HELLO. The other side answers with HELLO or REFUSED. Then the dialler sends MEMORY, with its
 * segment, and the other side answers with MEMORY or REFUSED. A process that has a {@link Guise} sends GUISE and the
 * guise's bytes before its HELLO.
 *
 * @param value for HELLO the region size wanted, for MEMORY the size given, for REFUSED the reason, for GUISE the
 *     number of bytes that follow
 */
public record Greeting(int version, int type, long processId, int value) {
    public static final int SIZE = 32;

    public static final int HELLO = 1;
    public static final int MEMORY = 2;
    public static final int REFUSED = 3;
    public static final int GUISE = 4;

    /** The two already have a channel, or are making one the other way round. */
    public static final int CROSSED = 1;

    public static final int OTHER_VERSION = 2;
    public static final int TOO_MANY_PEERS = 3;
    public static final int UNKNOWN_ID = 4;
    public static final int NO_RESOURCES = 5;

    private static final long MAGIC = 0x005245444e49424aL;

    public Greeting(int type, long processId, int value) {
        this(SegmentLayout.PROTOCOL_VERSION, type, processId, value);
    }

    /** Of another version's message, only the version means anything. */
    public static Greeting decode(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        if (bytes.length != SIZE || in.getLong() != MAGIC) {
            throw new ProtocolException("bytes that are no JBinder handshake");
        }
        Greeting greeting = new Greeting(in.getInt(), in.getInt(), in.getLong(), in.getInt());
        if (greeting.isOurVersion() && !greeting.isPlausible()) {
            throw new ProtocolException("the handshake " + greeting);
        }
        return greeting;
    }

    public byte[] encode() {
        ByteBuffer out = ByteBuffer.allocate(SIZE).order(ByteOrder.LITTLE_ENDIAN);
        return out.putLong(MAGIC)
                .putInt(version)
                .putInt(type)
                .putLong(processId)
                .putInt(value)
                .array();
    }

    public boolean isOurVersion() {
        return version == SegmentLayout.PROTOCOL_VERSION;
    }

    /** Why the sender of this REFUSED, or of another version's message, cannot be talked to. */
    String refusal() {
        if (!isOurVersion()) {
            return "it speaks protocol version " + version + " and this process version "
                    + SegmentLayout.PROTOCOL_VERSION + ". Run both with the same JBinder release";
        }
        return switch (value) {
            case CROSSED -> "it still has another channel to this process";
            case TOO_MANY_PEERS ->
                "it has too many peers of this user. Close some, or raise its jbinder.maxPeersPerUid";
            case UNKNOWN_ID -> "it cannot find this process's socket. Was the directory deleted?";
            case NO_RESOURCES -> "it is out of file descriptors or memory";
            default -> "it refused, for reason " + value;
        };
    }

    private boolean isPlausible() {
        boolean isRegionSize =
                value >= SegmentLayout.MIN_REGION_SIZE && value <= SegmentLayout.MAX_REGION_SIZE && value % 8 == 0;
        if (type == GUISE) {
            return value >= Guise.MIN_SIZE && value <= Guise.MAX_SIZE;
        }
        return type == REFUSED || ((type == HELLO || type == MEMORY) && processId != 0 && isRegionSize);
    }
}
