package io.jbinder.gateway.internal.wire;

import io.jbinder.engine.internal.seam.RelayCalls;
import io.jbinder.engine.internal.seam.RelayParcels;
import io.jbinder.parcel.IBinder;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** Reads what a {@link FrameWriter} wrote. It believes no length, and checks all that needs no state of the link. */
public final class FrameReader {
    private final ByteBuffer in;
    private final int maxSize;

    /** The size is that of the largest payload. */
    public FrameReader(byte[] message, int maxSize) {
        this.in = ByteBuffer.wrap(message).order(ByteOrder.LITTLE_ENDIAN);
        this.maxSize = maxSize;
    }

    public boolean hasNext() {
        return in.hasRemaining();
    }

    /** Throws {@link BadFrameException} for anything malformed. */
    public Frame next() {
        byte type = in.get();
        try {
            return switch (type) {
                case FrameWriter.HELLO -> hello();
                case FrameWriter.BEAT -> new Frame.Beat();
                case FrameWriter.BYE -> new Frame.Bye(text());
                case FrameWriter.WANT -> new Frame.Want(text());
                case FrameWriter.OFFER -> new Frame.Offer(text(), in.getInt(), in.getLong());
                case FrameWriter.WITHDRAW -> new Frame.Withdraw(text());
                case FrameWriter.JOINED -> new Frame.Joined(in.getInt());
                case FrameWriter.DIED -> new Frame.Died(in.getInt());
                case FrameWriter.CALL -> call();
                case FrameWriter.REPLY -> new Frame.Reply(in.getLong(), in.getInt(), in.getInt(), payload());
                case FrameWriter.CANCEL -> new Frame.Cancel(in.getLong());
                case FrameWriter.ONEWAY ->
                    new Frame.Oneway(in.getInt(), in.getInt(), in.getLong(), in.getInt(), flags(true), payload());
                case FrameWriter.CREDIT -> new Frame.Credit(in.getInt(), in.getInt(), in.getInt());
                case FrameWriter.RELEASE -> new Frame.Release(in.getLong(), in.getLong());
                default -> throw new BadFrameException("a frame of the unknown type " + type);
            };
        } catch (BufferUnderflowException e) {
            throw new BadFrameException("a frame of type " + type + " that is cut short");
        }
    }

    private Frame hello() {
        int version = in.getInt();
        if (version != Frame.VERSION) {
            throw new BadFrameException("version " + version + " of the gateways' protocol, where version "
                    + Frame.VERSION + " was expected. Run both with the same JBinder release");
        }
        return new Frame.Hello(
                version, within("a size limit", 1, Integer.MAX_VALUE), within("a silence", 1, Integer.MAX_VALUE));
    }

    private Frame call() {
        Frame.Call call = new Frame.Call(
                in.getLong(),
                in.getInt(),
                in.getLong(),
                in.getInt(),
                flags(false),
                in.getLong(),
                within("a depth", 0, RelayCalls.MAX_DEPTH - 1),
                in.getLong(),
                payload());
        if (call.chain() == 0 || call.nanosLeft() < -1) {
            throw new BadFrameException("a call in chain " + call.chain() + " with " + call.nanosLeft() + " ns left");
        }
        return call;
    }

    private int flags(boolean oneway) {
        int flags = in.getInt();
        if ((flags & ~RelayCalls.FLAGS) != 0 || ((flags & IBinder.FLAG_ONEWAY) != 0) != oneway) {
            throw new BadFrameException("a call with the flags 0x" + Integer.toHexString(flags));
        }
        return flags;
    }

    private String text() {
        return new String(bytes("a text", FrameWriter.MAX_TEXT_BYTES), StandardCharsets.UTF_8);
    }

    private Payload payload() {
        byte[] bytes = bytes("a parcel", maxSize);
        int room = Math.min(in.remaining(), maxSize - bytes.length) / Payload.ENTRY_SIZE;
        int count = within("a count of objects", 0, room);
        List<Payload.Entry> objects = count == 0 ? List.of() : new ArrayList<>(count);
        int earliest = 0;
        for (int i = 0; i < count; i++) {
            int offset = within("an object's offset", earliest, bytes.length - RelayParcels.OBJECT_SIZE);
            if (offset % Integer.BYTES != 0) {
                throw new BadFrameException("an object at the odd offset " + offset);
            }
            earliest = offset + RelayParcels.OBJECT_SIZE;
            objects.add(new Payload.Entry(offset, kind(), in.getInt(), in.getLong()));
        }
        return new Payload(bytes, objects);
    }

    private Payload.Kind kind() {
        byte kind = in.get();
        return switch (kind) {
            case 0 -> Payload.Kind.SENDERS;
            case 1 -> Payload.Kind.RECEIVERS;
            case 2 -> Payload.Kind.DEAD;
            default -> throw new BadFrameException("an object of the unknown kind " + kind);
        };
    }

    private byte[] bytes(String what, int limit) {
        int length = in.getInt();
        if (length < 0 || length > Math.min(limit, in.remaining())) {
            throw new BadFrameException(
                    what + " of " + length + " bytes, where " + in.remaining() + " are left and the limit is " + limit);
        }
        byte[] bytes = new byte[length];
        in.get(bytes);
        return bytes;
    }

    private int within(String what, int min, int max) {
        int value = in.getInt();
        if (value < min || value > max) {
            throw new BadFrameException(what + " of " + value + ", which must be from " + min + " to " + max);
        }
        return value;
    }
}
