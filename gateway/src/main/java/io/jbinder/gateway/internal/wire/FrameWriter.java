package io.jbinder.gateway.internal.wire;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/**
 * Gathers frames into one gRPC message. A frame is its type in a byte and then its record's components, in
 * little-endian order. For one thread at a time.
 *
 * <pre>
 *   text      | int32 length | UTF-8 |
 *   payload   | int32 length | bytes | int32 count | int32 offset, int8 kind, int32 process, int64 id ... |
 * </pre>
 */
public final class FrameWriter {
    static final byte HELLO = 1;
    static final byte BEAT = 2;
    static final byte BYE = 3;
    static final byte WANT = 4;
    static final byte OFFER = 5;
    static final byte WITHDRAW = 6;
    static final byte JOINED = 7;
    static final byte DIED = 8;
    static final byte CALL = 9;
    static final byte REPLY = 10;
    static final byte CANCEL = 11;
    static final byte ONEWAY = 12;
    static final byte CREDIT = 13;
    static final byte RELEASE = 14;

    static final int MAX_TEXT_BYTES = 3072;

    /** A message is full from this size on. So it is never larger than twice this and one payload. */
    public static final int FULL = 64 << 10;

    private static final int USUAL_CAPACITY = 2 * FULL;

    private ByteBuffer out = buffer(USUAL_CAPACITY);

    public int size() {
        return out.position();
    }

    /** The message must not be full. */
    public void add(Frame frame) {
        if (frame instanceof Frame.Oneway call) {
            out.put(ONEWAY).putInt(call.caller()).putInt(call.owner()).putLong(call.target());
            out.putInt(call.code()).putInt(call.flags());
            put(call.payload());
        } else if (frame instanceof Frame.Call call) {
            out.put(CALL).putLong(call.id()).putInt(call.caller()).putLong(call.target());
            out.putInt(call.code()).putInt(call.flags());
            out.putLong(call.chain()).putInt(call.depth()).putLong(call.nanosLeft());
            put(call.payload());
        } else if (frame instanceof Frame.Reply reply) {
            out.put(REPLY).putLong(reply.id()).putInt(reply.flags()).putInt(reply.status());
            put(reply.payload());
        } else {
            addNotice(frame);
        }
    }

    /** Returns the message, and begins the next. */
    public byte[] take() {
        byte[] message = new byte[out.position()];
        out.get(0, message);
        out = out.capacity() > USUAL_CAPACITY ? buffer(USUAL_CAPACITY) : out.clear();
        return message;
    }

    private void addNotice(Frame frame) {
        if (frame instanceof Frame.Credit credit) {
            out.put(CREDIT).putInt(credit.caller()).putInt(credit.owner()).putInt(credit.cost());
        } else if (frame instanceof Frame.Release release) {
            out.put(RELEASE).putLong(release.object()).putLong(release.count());
        } else if (frame instanceof Frame.Cancel cancel) {
            out.put(CANCEL).putLong(cancel.id());
        } else if (frame instanceof Frame.Joined joined) {
            out.put(JOINED).putInt(joined.process());
        } else if (frame instanceof Frame.Died died) {
            out.put(DIED).putInt(died.process());
        } else if (frame instanceof Frame.Hello hello) {
            out.put(HELLO).putInt(hello.version()).putInt(hello.maxSize()).putInt(hello.silenceMs());
        } else if (frame instanceof Frame.Offer offer) {
            put(OFFER, offer.name());
            out.putInt(offer.process()).putLong(offer.object());
        } else if (frame instanceof Frame.Withdraw withdraw) {
            put(WITHDRAW, withdraw.name());
        } else if (frame instanceof Frame.Want want) {
            put(WANT, want.pattern());
        } else if (frame instanceof Frame.Bye bye) {
            put(BYE, bye.cause());
        } else {
            out.put(BEAT);
        }
    }

    private void put(byte type, String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        int length = Math.min(bytes.length, MAX_TEXT_BYTES);
        out.put(type).putInt(length).put(bytes, 0, length);
    }

    private void put(Payload payload) {
        int needed = 2 * Integer.BYTES + payload.size();
        if (out.remaining() < needed) {
            out = buffer(out.position() + needed).put(out.flip());
        }
        out.putInt(payload.bytes().length)
                .put(payload.bytes())
                .putInt(payload.objects().size());
        for (Payload.Entry entry : payload.objects()) {
            byte kind = switch (entry.kind()) {
                case SENDERS -> 0;
                case RECEIVERS -> 1;
                case DEAD -> 2;
            };
            out.putInt(entry.offset()).put(kind).putInt(entry.process()).putLong(entry.id());
        }
    }

    private static ByteBuffer buffer(int capacity) {
        return ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN);
    }
}
