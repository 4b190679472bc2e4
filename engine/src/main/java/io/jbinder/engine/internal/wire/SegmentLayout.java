package io.jbinder.engine.internal.wire;

import io.jbinder.parcel.internal.buffer.ParcelBuffer;

/**
 * The memory that one process, the writer, shares with one peer, the reader. The writer writes every field.
 *
 * <pre>
 *      0 +-----------------+
 *        | POLLED          | 1 while a looper keeps an eye on the reader's slots. Only a hint.
 *        | WANTS_ROOM      | 1 while the writer wants a bell when room is freed
 *        | SLOTS_USED      | how many call slots have ever been used
 *        | WILL_PAGES      | how many pages of the will are written; set just before the writer hangs up
 *    128 | ATTENTION       | 1 while a looper spins on the reader's segment
 *        | TAKEN[32]       | for each of the reader's slots, the id of the last call taken
 *    512 | SLEEPING[32]    | for each own slot, 1 if its caller needs a bell for the reply, and 2 if it has given up
 *    640 | DRAINING        | 1 + the node whose oneway calls a looper is working through
 *        | BELLS_HEARD     | how many of the reader's bells have been answered
 *        | DEPARTURE       | how far the writer has come in shutting down: see {@link Departure}
 *        | SEALED_HEAD     | what RING_HEAD was when the writer sealed itself
 *    768 | RING_WATCHERS   | how many callers spin on the reader's ring
 *    896 | RING_HEAD       | bytes consumed from the reader's ring
 *   1024 | ONEWAYS_DONE    | the reader's finished oneway calls: count &lt;&lt; 32, plus bytes
 *   4096 +-----------------+
 *        | 32 call slots   | each 1,024 bytes: {@link Header} | payload
 *        | 32 reply slots  | the same, answering the reader's call slots
 *        +-----------------+
 *        | command ring    | Agrona's layout: 64 KiB of {@link Command} records, and a trailer
 *        +-----------------+
 *        | interface names | 255 entries of {@link InterfaceNames}
 *        +-----------------+
 *        | region, calls   | regionSize bytes: calls that were copied in when sent
 *        | region, staging | regionSize bytes: parcels that are written in place
 *        | region, replies | regionSize bytes: replies that were copied in when sent
 *        | two bypasses    | a quarter of that each: small calls, and small replies, that pass a large one
 *        +-----------------+
 *        | will            | the oneway calls that still had no room when the writer closed: see {@link Will}
 *        +-----------------+
 * </pre>
 *
 * Fields that change at different rates are 128 bytes apart, as processors fetch cache lines in pairs. A slot's
 * header and first 80 bytes of payload are such a pair. A call with an interface token has its last 80 bytes there and
 * the others after them, so that its arguments share the lines that must travel anyway, and the token need not travel.
 */
public final class SegmentLayout {
    /** Changes with any layout or meaning of this package, the object table or the handshake. */
    public static final int PROTOCOL_VERSION = 4;

    public static final int MIN_REGION_SIZE = 64 << 10;
    public static final int MAX_REGION_SIZE = 1 << 30;

    public static final int POLLED = 0;
    public static final int WANTS_ROOM = 4;
    public static final int SLOTS_USED = 8;
    public static final int WILL_PAGES = 12;
    public static final int ATTENTION = 128;
    public static final int TAKEN = 136;
    public static final int SLEEPING = 512;
    public static final int DRAINING = 640;
    public static final int BELLS_HEARD = 648;
    public static final int DEPARTURE = 656;
    public static final int SEALED_HEAD = 664;
    public static final int RING_WATCHERS = 768;
    public static final int RING_HEAD = 896;
    public static final int ONEWAYS_DONE = 1024;

    public static final int SLOT_COUNT = 32;
    public static final int SLOT_SIZE = 1024;
    public static final int CALL_SLOTS = 4096;
    public static final int REPLY_SLOTS = CALL_SLOTS + SLOT_COUNT * SLOT_SIZE;

    /** The largest payload that rides with its header, in a slot or in the ring. */
    public static final int INLINE_CAPACITY = ParcelBuffer.INLINE_CAPACITY;

    public static final int RING = REPLY_SLOTS + SLOT_COUNT * SLOT_SIZE;
    public static final int RING_CAPACITY = 64 << 10;
    public static final int NAMES = RING + RING_CAPACITY + 4096;
    public static final int REGION = NAMES + (InterfaceNames.COUNT + 1) * InterfaceNames.ENTRY_SIZE;

    private SegmentLayout() {}

    public static long segmentSize(int regionSize) {
        return will(regionSize) + Will.size(regionSize);
    }

    public static long will(int regionSize) {
        return REGION + 3L * regionSize + 2L * bypassSize(regionSize);
    }

    public static int bypassSize(int regionSize) {
        return Header.align(regionSize / 4);
    }

    public static int callHeader(int slot) {
        return CALL_SLOTS + slot * SLOT_SIZE;
    }

    public static int replyHeader(int slot) {
        return REPLY_SLOTS + slot * SLOT_SIZE;
    }
}
