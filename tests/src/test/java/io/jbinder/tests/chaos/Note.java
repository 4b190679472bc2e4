package io.jbinder.tests.chaos;

import io.jbinder.engine.Binder;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.tests.harness.Calls;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.zip.CRC32C;

/**
 * The numbered, checksummed content of each call and reply.
 *
 * @param life the JVM that numbered it
 * @param thread which of that JVM's senders did
 * @param replySize in a request, the payload that the reply must have
 */
record Note(int life, int thread, int number, int size, int replySize) {
    static final int MAX_SIZE = 200_000;

    private static final String TOKEN = "chaos";
    private static final int OFFSETS = 4096;
    private static final byte[] NOISE = Calls.bytes(MAX_SIZE + OFFSETS);

    /** Mostly small, often near the edge between a slot and the arena, and now and then a good part of a region. */
    static int anySize(SplittableRandom random) {
        int dice = random.nextInt(10_000);
        return random.nextInt(dice < 9_500 ? 128 : dice < 9_950 ? 2_000 : dice < 9_997 ? 20_000 : MAX_SIZE);
    }

    static Note readFrom(Parcel parcel) {
        parcel.enforceInterface(TOKEN);
        int life = parcel.readInt();
        int thread = parcel.readInt();
        int number = parcel.readInt();
        int replySize = parcel.readInt();
        byte[] payload = parcel.createByteArray();
        Note note = new Note(life, thread, number, payload.length, replySize);
        if (parcel.readInt() != note.checksum(payload, 0)) {
            throw new AssertionError("wrong checksum in " + note);
        }
        return note;
    }

    void writeTo(Parcel parcel) {
        int offset = offset();
        parcel.writeInterfaceToken(TOKEN);
        parcel.writeInt(life);
        parcel.writeInt(thread);
        parcel.writeInt(number);
        parcel.writeInt(replySize);
        if (number % 2 == 0) {
            parcel.writeByteArray(NOISE, offset, size);
        } else {
            parcel.writeView(size).putBytes(0, NOISE, offset, size);
        }
        parcel.writeInt(checksum(NOISE, offset));
    }

    byte[] payload() {
        return Arrays.copyOfRange(NOISE, offset(), offset() + size);
    }

    Note answer() {
        return new Note(life, thread, number, replySize, size);
    }

    void checkAnswer(Parcel reply) {
        Note answer = readFrom(reply);
        if (!answer.equals(answer())) {
            throw new AssertionError("wrong answer " + answer + " to " + this);
        }
    }

    /** An object that stands for this note alone, and proves it with a small answer. */
    Binder asObject() {
        return Calls.binderOf((code, data, reply) -> small().answer().writeTo(reply));
    }

    void checkAnswer(IBinder object) throws RemoteException {
        try (Parcel data = Parcel.obtain();
                Parcel reply = Parcel.obtain()) {
            object.transact(IBinder.FIRST_CALL_TRANSACTION, data, reply, 0);
            small().checkAnswer(reply);
        }
    }

    /** Nested calls stay out of the arena, where the calls that wait for them may hold all the room. */
    Note small() {
        return new Note(life, thread, number, size % 512, replySize % 512);
    }

    int sender() {
        return life << 8 | thread;
    }

    static int lifeOf(int sender) {
        return sender >> 8;
    }

    boolean isLarge() {
        return size > SegmentLayout.INLINE_CAPACITY;
    }

    private int offset() {
        return (number * 31 + life) & (OFFSETS - 1);
    }

    private int checksum(byte[] bytes, int offset) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, offset, size);
        return (((int) crc.getValue() * 31 + sender()) * 31 + number) * 31 + replySize;
    }
}
