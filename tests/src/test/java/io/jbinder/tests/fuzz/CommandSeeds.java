package io.jbinder.tests.fuzz;

import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.wire.BriefLayout;
import io.jbinder.engine.internal.wire.Command;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.ObjectTableLayout;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.internal.buffer.ParcelObject;
import io.jbinder.tests.fuzz.CommandFuzzer.Area;
import io.jbinder.tests.fuzz.CommandFuzzer.Step;
import io.jbinder.tests.harness.Teller;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;

/** What a correct peer would write, as inputs of {@link CommandFuzzer}: each command, and each kind of object. */
final class CommandSeeds {
    private static final long SLOT_CALL = Header.slotCallId(0, 1);
    private static final int TABLE_WORD = Header.align(ParcelObject.FLAT_SIZE) / Long.BYTES;

    /** Present and its size; its number; a text of one letter; four bytes. */
    private static final long[] SLIP = {28L << 32 | 1, 5, (long) 'a' << 32 | 1, 4};

    private CommandSeeds() {}

    static List<byte[]> all() {
        byte[] bell = Input.of(Step.BELL);
        byte[] oneway = record(Command.TRANSACTION, header(Header.ONEWAY, 0, 0, 0));
        byte[] large = record(Command.TRANSACTION, header(1, 2000, 0, 0));
        byte[] withObject = record(Command.TRANSACTION, header(1, ParcelObject.FLAT_SIZE, 1, 0));
        byte[] withDescriptor = record(Command.TRANSACTION, header(1, ParcelObject.FLAT_SIZE, 1, 1));
        byte[] replyWithObject = record(Command.REPLY, header(1, ParcelObject.FLAT_SIZE, 1, 0));
        byte[] granted = record(Command.ACQUIRE_RESULT, words(5, 1, 1, 1));
        byte[] loanReturned = record(Command.ACQUIRE_DONE, words(1, 0, 0, 0));
        byte[] oneSlotUsed = Input.of(Step.WRITE, Area.SIGNALS, SegmentLayout.SLOTS_USED / Long.BYTES, words(1));
        byte[] inSlot = header(SLOT_CALL, 0, 0, 0);
        byte[] named = Input.of(Step.WRITE, Area.NAMES, 0, name(Teller.DESCRIPTOR));
        byte[] brief = record(
                Command.BRIEF,
                words(
                        CommandFuzzer.TELLER,
                        BriefLayout.method(Teller.TELL + 1, 1),
                        SLIP[0],
                        SLIP[1],
                        SLIP[2],
                        SLIP[3]));
        byte[] poll = Input.of(Step.POLL);
        return List.of(
                join(named, oneSlotUsed, typedInSlot(1), poll, typedInSlot(2), poll),
                join(named, brief, brief, brief, poll),
                join(
                        oneway,
                        Input.of(
                                Step.WRITE,
                                Area.SIGNALS,
                                SegmentLayout.WILL_PAGES / Long.BYTES,
                                words(1L << Integer.SIZE)),
                        Input.of(Step.WRITE, Area.WILL, 0, words(BriefLayout.firstWord(0), 1, 1))),
                join(large, record(Command.CANCEL, words(1, 0, 0, 0)), oneway),
                Input.of(
                        Step.TYPED_CALL, 0, Step.WRITE, Area.REPLY_SLOT, 0, words(0, 0, 0, inline(8), 0, SLOT_CALL, 0)),
                join(oneway, bell, record(Command.RELEASE, words(1, 1, 0, 0))),
                join(oneSlotUsed, Input.of(Step.WRITE, Area.CALL_SLOT, 0, inSlot)),
                join(large, bell, record(Command.FREE_BUFFER, words(0, 0, 0, 0))),
                join(table(ObjectTableLayout.SENDERS), withObject),
                join(table(ObjectTableLayout.RECEIVERS), Input.of(Step.KEY, Area.REGION, TABLE_WORD + 1), withObject),
                join(table(ObjectTableLayout.THIRD_PARTY), withObject, bell, granted, loanReturned),
                join(table(ObjectTableLayout.DESCRIPTOR), Input.of(Step.DESCRIPTORS, 1), withDescriptor),
                join(record(Command.ACQUIRE, words(0, 0, 0, 0)), Input.of(Step.KEY, Area.RING, 1), oneway),
                Input.of(Step.CALL, 0, Step.WRITE, Area.REPLY_SLOT, 0, inSlot),
                join(table(ObjectTableLayout.SENDERS), Input.of(Step.CALL, 9), replyWithObject));
    }

    private static byte[] typedInSlot(int count) {
        byte[] header = words(
                CommandFuzzer.TELLER,
                1,
                Teller.ECHO,
                inline(SLIP.length * Long.BYTES),
                Header.origin(0, 1, BinderThread.current().priority().nice()),
                Header.slotCallId(0, count));
        return Input.of(Step.WRITE, Area.CALL_SLOT, 0, join(header, words(SLIP)));
    }

    private static long inline(int size) {
        return (long) Header.INLINE << Integer.SIZE | size;
    }

    private static byte[] name(String descriptor) {
        return join(new byte[] {(byte) descriptor.length(), 0, 0, 0}, descriptor.getBytes(StandardCharsets.UTF_16LE));
    }

    private static byte[] record(Command command, byte[] body) {
        return Input.of(Step.RECORD, command.typeId(), body);
    }

    private static byte[] table(int kind) {
        byte[] entry = words(ObjectTableLayout.offsetAndKind(0, kind), 5, 1, 1, CommandFuzzer.PEER, 1);
        return Input.of(Step.WRITE, Area.REGION, TABLE_WORD, entry);
    }

    private static byte[] join(byte[]... steps) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        Stream.of(steps).forEach(all::writeBytes);
        return all.toByteArray();
    }

    /** A message to node 1, inline if it is empty. */
    private static byte[] header(long callId, int size, int objects, int descriptors) {
        Header header = new Header();
        header.target = 1;
        header.code = IBinder.FIRST_CALL_TRANSACTION;
        header.callId = callId;
        header.size = size;
        header.place = size == 0 ? Header.INLINE : 0;
        header.objects = objects;
        header.descriptors = descriptors;
        UnsafeBuffer memory = new UnsafeBuffer(ByteBuffer.allocateDirect(Header.SIZE));
        header.write(memory.addressOffset());
        byte[] bytes = new byte[Header.SIZE];
        memory.getBytes(0, bytes);
        return bytes;
    }

    static byte[] words(long... words) {
        ByteBuffer bytes = ByteBuffer.allocate(words.length * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asLongBuffer().put(words);
        return bytes.array();
    }
}
