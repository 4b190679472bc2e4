package io.jbinder.tests.fuzz;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.internal.calls.callee.Inbox;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.Work;
import io.jbinder.engine.internal.objects.NodeKey;
import io.jbinder.engine.internal.process.Connection;
import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.Segment;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.engine.internal.wire.Status;
import io.jbinder.parcel.BadParcelableException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.codec.ExceptionCodec;
import io.jbinder.platform.internal.os.Linux;
import io.jbinder.tests.harness.Calls;
import io.jbinder.tests.harness.HeldLink;
import io.jbinder.tests.harness.Puppet;
import io.jbinder.tests.harness.Teller;
import io.jbinder.tests.harness.TellerStub;
import io.jbinder.tests.harness.Tellers;
import io.jbinder.tests.harness.Warnings;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.ringbuffer.RecordDescriptor;

/**
 * A peer writes what it likes into its ring, slots, signals and region. A real process reads it, and must neither fail,
 * nor run an object that the peer was not given, nor keep anything once the peer has gone. An input is a list of steps.
 */
public final class CommandFuzzer {
    /** Add new ones at the end: findings name them by index. */
    enum Step {
        /** Type, body: appends a well-framed record to the ring. */
        RECORD,
        /** Area, word, bytes. */
        WRITE,
        /** Area, word: writes the key of the object that the peer holds, which no fuzzer could guess. */
        KEY,
        /** Count. */
        DESCRIPTORS,
        /** The process answers a bell, and runs what it has found. */
        BELL,
        /** Size: the process calls the peer, with an object if the size is odd. The next step plays while it waits. */
        CALL,
        /** As BELL, but the process finds its work as a spinning looper does. */
        POLL,
        /** Size: as CALL, through a generated proxy. */
        TYPED_CALL
    }

    enum Area {
        SIGNALS(0),
        CALL_SLOT(SegmentLayout.callHeader(0)),
        REPLY_SLOT(SegmentLayout.replyHeader(0)),
        REGION(SegmentLayout.REGION),
        RING(SegmentLayout.RING),
        END_OF_REGION(SEGMENT_SIZE - 2048),
        NAMES(SegmentLayout.NAMES),
        WILL((int) SegmentLayout.will(Puppet.REGION_SIZE));

        final int offset;

        Area(int offset) {
            this.offset = offset;
        }
    }

    private static final int SEGMENT_SIZE = (int) SegmentLayout.segmentSize(Puppet.REGION_SIZE);
    private static final UnsafeBuffer OURS = new UnsafeBuffer(Guards.memory(SEGMENT_SIZE), SEGMENT_SIZE);
    private static final UnsafeBuffer THEIRS = new UnsafeBuffer(Guards.memory(SEGMENT_SIZE), SEGMENT_SIZE);
    private static final int REACH = 8192;
    private static final String PASSED = "passed-by-fuzzer";
    static final long PEER = 1;

    /** The node of the generated stub. */
    static final long TELLER = 3;

    private static final long BYSTANDER = 2;

    private final Input input;
    private final Puppet victim = new Puppet();
    private final HeldLink link = new HeldLink();
    private final Connection connection;
    private final NodeKey key;
    private int tail;
    private int unmapped;
    private int answered;
    private boolean trespassed;
    private boolean passedDescriptors;

    private CommandFuzzer(Input input) {
        this.input = input;
        OURS.setMemory(0, SegmentLayout.REGION, (byte) 0);
        // No step reaches the middle of the will, which is most of the segment.
        THEIRS.setMemory(0, Area.WILL.offset + REACH, (byte) 0);
        THEIRS.setMemory(SEGMENT_SIZE - REACH, REACH, (byte) 0);
        Segment ours = Puppet.segment(OURS.addressOffset(), () -> unmapped++);
        Segment theirs = Puppet.segment(THEIRS.addressOffset(), () -> unmapped++);
        connection = victim.connect(PEER, new Channel(ours, theirs, link));
        victim.process.becomeContextManager(echo());
        key = victim.process.nodes().export(echo(), connection.peer());
        Binder forbidden = Calls.binderOf((code, data, reply) -> trespassed = true);
        victim.process.nodes().export(forbidden, victim.process.peers().find(BYSTANDER));
        victim.process.nodes().export(Tellers.serve((what, number) -> answered++), connection.peer());
    }

    public static void fuzzerTestOneInput(byte[] bytes) throws Exception {
        run(bytes);
    }

    /** Returns whether a call went through, and the peer kept its channel. */
    static boolean run(byte[] bytes) throws Exception {
        Warnings.clear();
        Runnable noLargeAllocation = Guards.allocation();
        CommandFuzzer session = new CommandFuzzer(new Input(bytes));
        try {
            boolean accepted = session.play();
            session.checkAftermath();
            noLargeAllocation.run();
            return accepted;
        } finally {
            session.link.close();
            session.victim.process.close();
        }
    }

    private Binder echo() {
        return Calls.binderOf((code, data, reply) -> {
            reply.appendFrom(data, 0, data.dataSize());
            answered++;
        });
    }

    private boolean play() {
        while (input.hasMore()) {
            play(input.oneOf(Step.values()));
        }
        play(Step.BELL);
        return answered > 0 && !connection.peer().isDead();
    }

    private void play(Step step) {
        switch (step) {
            case RECORD -> append((byte) input.next(), input.chunk());
            case WRITE -> write(place(), input.chunk());
            case KEY -> write(place(), CommandSeeds.words(key.id(), key.secretHigh(), key.secretLow()));
            case DESCRIPTORS -> passDescriptors(input.next() % 4);
            case CALL, TYPED_CALL -> call(input.next(), step == Step.TYPED_CALL);
            case POLL -> poll();
            case BELL -> {
                connection.onBells(1);
                victim.serve();
            }
        }
    }

    private int place() {
        return input.oneOf(Area.values()).offset + input.next() * Long.BYTES;
    }

    private void append(int type, byte[] body) {
        int length = RecordDescriptor.HEADER_LENGTH + body.length;
        int at = SegmentLayout.RING + tail;
        THEIRS.putInt(RecordDescriptor.lengthOffset(at), length);
        THEIRS.putInt(RecordDescriptor.typeOffset(at), type);
        write(RecordDescriptor.encodedMsgOffset(at), body);
        tail = (tail + Header.align(length)) % SegmentLayout.RING_CAPACITY;
    }

    private static void write(int offset, byte[] bytes) {
        THEIRS.putBytes(offset, bytes, 0, Math.min(bytes.length, SEGMENT_SIZE - offset));
    }

    private void passDescriptors(int count) {
        passedDescriptors = true;
        int[] fds = new int[count];
        try {
            for (int i = 0; i < count; i++) {
                fds[i] = Linux.createMemory(PASSED, 0);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        link.descriptors.add(fds);
    }

    private void call(int size, boolean typed) {
        // These signals make the call ring, and its bell is the peer's turn. An interrupt then ends the wait.
        THEIRS.setMemory(SegmentLayout.ATTENTION, SegmentLayout.ONEWAYS_DONE - SegmentLayout.ATTENTION, (byte) 0);
        THEIRS.putLong(SegmentLayout.BELLS_HEARD, link.bells.get());
        Runnable count = link.bells::incrementAndGet;
        link.onRing = () -> {
            count.run();
            link.onRing = count;
            Step step = input.oneOf(Step.values());
            play(step == Step.CALL || step == Step.TYPED_CALL ? Step.BELL : step);
            Thread.currentThread().interrupt();
        };
        BinderProxy root = (BinderProxy) victim.rootOf(connection);
        try {
            answered += (typed ? callTyped(root, size) : callWithParcels(root, size)) ? 1 : 0;
        } catch (RemoteException failed) {
            // A peer may fail any call to itself.
        } catch (RuntimeException | OutOfMemoryError e) {
            // Android's statuses stand for unchecked exceptions.
            if (!e.getStackTrace()[0].getClassName().equals(Status.class.getName())) {
                throw e;
            }
        } finally {
            Thread.interrupted();
            link.onRing = count;
            root.release();
        }
    }

    private static boolean callWithParcels(IBinder root, int size) throws RemoteException {
        try (Parcel data = Parcel.obtain(root);
                Parcel reply = Parcel.obtain()) {
            data.writeByteArray(new byte[size * size]);
            data.writeStrongBinder(size % 2 == 0 ? null : new Binder());
            return root.transact(IBinder.FIRST_CALL_TRANSACTION, data, reply, 0);
        }
    }

    private static boolean callTyped(IBinder root, int size) throws RemoteException {
        try {
            TellerStub.asInterface(root).echo(new Teller.Slip(0, "", new byte[size * size]));
            return true;
        } catch (BadParcelableException malformed) {
            return false;
        } catch (RuntimeException e) {
            // A reply may name an exception.
            if (!e.getStackTrace()[0].getClassName().equals(ExceptionCodec.class.getName())) {
                throw e;
            }
            return false;
        }
    }

    private void poll() {
        Inbox inbox = connection.inbox();
        if (inbox.startPolling()) {
            Work work = inbox.poll();
            inbox.stopPolling();
            if (work != null) {
                Work.runSafely(work, BinderThread.current());
            }
        }
        victim.serve();
    }

    private void checkAftermath() throws IOException {
        connection.onHangUp();
        victim.serve();
        Guards.check(
                !connection.peer().causeOfDeath().contains("an error in this process"),
                connection.peer().causeOfDeath());
        Guards.check(!trespassed, "the peer called an object that it was not given");
        Guards.check(unmapped == 2, "segments were unmapped " + unmapped + " times");
        Guards.check(victim.process.nodes().held().size() == 2, "the peer still holds an object, or freed another's");
        for (String warning : Warnings.all()) {
            Guards.check(
                    !warning.matches("(?s)(Closed the channel|A serving thread met|A task of the library).*"), warning);
        }
        link.close();
        Guards.check(!passedDescriptors || Guards.memoryFiles(PASSED, false) == 0, "a descriptor was left open");
        victim.process.close();
        Guards.check(victim.process.refs().all().isEmpty(), "a reference was left");
    }
}
