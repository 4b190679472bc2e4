package io.jbinder.engine.internal.wire;

/**
 * The table that follows a payload's data, an entry for each object, in the order of their offsets. The sender
 * writes it all.
 *
 * <pre>
 *   0               4               8
 *   +---------------+---------------+
 *   | offset        | kind          |  0
 *   +---------------+---------------+
 *   | node id                       |  8
 *   | secret, high half             | 16
 *   | secret, low half              | 24
 *   | owner's process id            | 32  THIRD_PARTY only; NO_OWNER if the sender knows it to be dead
 *   | loan id                       | 40  THIRD_PARTY only; returned with BC_ACQUIRE_DONE
 *   +-------------------------------+
 * </pre>
 */
public final class ObjectTableLayout {
    public static final int ENTRY_WORDS = 6;
    public static final int ENTRY_SIZE = ENTRY_WORDS * Long.BYTES;

    public static final int OFFSET_AND_KIND = 0;
    public static final int NODE = 1;
    public static final int SECRET_HIGH = 2;
    public static final int SECRET_LOW = 3;
    public static final int OWNER = 4;
    public static final int LOAN = 5;

    /** An object of the sender's, which has counted the receiver as a holder. */
    public static final int SENDERS = 1;

    /** An object of the receiver's, which the sender holds. */
    public static final int RECEIVERS = 2;

    /** An object that the receiver must claim from its owner. The sender holds it until then. */
    public static final int THIRD_PARTY = 3;

    /** The next of the descriptors that came over the link. */
    public static final int DESCRIPTOR = 4;

    /** A dead process's id is free for anybody to take, so it is not passed on. */
    public static final long NO_OWNER = 0;

    private ObjectTableLayout() {}

    public static long offsetAndKind(int offset, int kind) {
        return (long) kind << 32 | Integer.toUnsignedLong(offset);
    }

    public static int offset(long offsetAndKind) {
        return (int) offsetAndKind;
    }

    public static int kind(long offsetAndKind) {
        return (int) (offsetAndKind >>> 32);
    }
}
