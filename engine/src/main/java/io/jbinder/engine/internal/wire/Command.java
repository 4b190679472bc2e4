package io.jbinder.engine.internal.wire;

/**
 * The records of a command ring. Each is {@code BC_…} to its sender and {@code BR_…} to its receiver.
 *
 * <pre>
 *   TRANSACTION, REPLY:  | Agrona's record header | {@link Header} | payload, if inline |
 *   BRIEF:               | Agrona's record header | {@link BriefLayout} |
 *   the others:          | Agrona's record header | four 64-bit arguments |
 * </pre>
 */
public enum Command {
    TRANSACTION,
    REPLY,
    /** Place: the receiver has finished with a reply's or a oneway call's buffer. A reply frees its call's. */
    FREE_BUFFER,
    /** Node id, secret high, secret low: count me as a holder of this object, if it still lives. */
    ACQUIRE,
    /** The same three, and 1 if the claim was granted. */
    ACQUIRE_RESULT,
    /** Loan id: I no longer need your hold on the object that you passed on. */
    ACQUIRE_DONE,
    /** Node id, count: I give back this many of the times that you counted me. */
    RELEASE,

    /** A small oneway call. It is counted as a TRANSACTION. */
    BRIEF,
    /** Call id: the caller of this call of the ring has given up, so it need not run. It is answered all the same. */
    CANCEL;

    public static final int ARGUMENTS_SIZE = 4 * Long.BYTES;

    private static final Command[] ALL = values();

    public static Command ofTypeId(int typeId) {
        if (typeId < 1 || typeId > ALL.length) {
            throw new ProtocolException("a command of unknown type " + typeId);
        }
        return ALL[typeId - 1];
    }

    /** The type in Agrona's record header. The order of the constants is therefore part of the protocol. */
    @SuppressWarnings("EnumOrdinal")
    public int typeId() {
        return ordinal() + 1;
    }

    /** An array that {@link #typeId()} can index. */
    public static long[] newCounts() {
        return new long[ALL.length + 1];
    }
}
