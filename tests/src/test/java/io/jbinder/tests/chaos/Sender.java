package io.jbinder.tests.chaos;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.Deadline;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.tests.harness.Calls;
import java.io.FileDescriptor;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;

/** Makes seeded calls, one at a time, and checks what comes back. */
final class Sender {
    private static final int DIRECT = -1;
    private static final int OVERFLOWING_KINDS = 5;
    private static final int SUCCESSES_AFTER_OVERFLOW = 20;

    /** The oneway calls that one life of a service has been sent. */
    private static final class Stream {
        volatile Contacts.Contact contact;
        volatile int sent;
        volatile int sentTyped;
    }

    private final Ledger ledger;
    private final Contacts contacts;
    private final List<Role> callees;
    private final int thread;
    private final SplittableRandom random;
    private final Map<Role, Stream> streams = new ConcurrentHashMap<>();
    private final AtomicInteger twoWays = new AtomicInteger();
    private int overflows;
    private int successesLeft;

    Sender(Ledger ledger, Contacts contacts, List<Role> callees, int thread, long seed) {
        this.ledger = ledger;
        this.contacts = contacts;
        this.callees = callees;
        this.thread = thread;
        this.random = new SplittableRandom(seed + 1000L * ledger.life() + thread);
    }

    Contacts contacts() {
        return contacts;
    }

    /** Sends calls of one kind to one service, and ends early if that dies. */
    void sendBurst() throws Exception {
        Contacts.Contact callee = anyCallee();
        if (callee == null) {
            Thread.sleep(1);
            return;
        }
        int dice = random.nextInt(100);
        boolean hurried = random.nextInt(5) == 0;
        boolean typed = random.nextBoolean();
        int server = Role.SERVERS.contains(callee.role()) || random.nextBoolean() ? DIRECT : random.nextInt(2);
        int calls = 1 + random.nextInt(dice < 15 ? 16_000 : dice >= 80 ? 8 : hurried || server != DIRECT ? 200 : 8_000);
        try {
            if (dice == 99) {
                overflow(callee);
                return;
            }
            for (int i = 0; i < calls; i++) {
                // From shorter than any call to longer than most, so that deadlines race with replies.
                try (Deadline deadline =
                        hurried ? Deadline.after(Duration.ofNanos(500L << random.nextInt(13))) : null) {
                    if (dice < 15) {
                        sendOneway(callee, typed);
                    } else if (dice < 80 && typed) {
                        echoTyped(callee, nextNote());
                    } else if (dice < 80) {
                        echo(callee, server, nextNote(), random.nextBoolean());
                    } else {
                        visit(callee, server);
                    }
                } catch (CallTimeoutException e) {
                    ledger.count(Ledger.Count.TIMED_OUT);
                    if (!hurried) {
                        throw e;
                    }
                }
            }
        } catch (RemoteException e) {
            ledger.explain(e, callee.life());
        }
    }

    void sendOnewayToAny() throws RemoteException {
        sendOnewayTo(null);
    }

    /** With no role, to any. */
    synchronized void sendOnewayTo(Role role) throws RemoteException {
        Contacts.Contact callee = role == null ? anyCallee() : contacts.find(role);
        try {
            if (callee != null) {
                sendOneway(callee, random.nextBoolean());
            }
        } catch (DeadObjectException e) {
            ledger.explain(e, callee.life());
        }
    }

    /** Waits until the living services have run every oneway call that they were sent, the last included. */
    synchronized void awaitOneways() throws Exception {
        int sender = new Note(ledger.life(), thread, 0, 0, 0).sender();
        for (Stream stream : streams.values()) {
            try {
                if (ledger.isWounded(stream.contact.life())) {
                    stream.contact = null;
                    continue;
                }
                IBinder service = stream.contact.binder();
                while (Calls.call(service, Service.ONEWAYS_RUN, data -> data.writeInt(sender), Parcel::readInt)
                                != stream.sent
                        || stream.contact.tally().counted(sender) != stream.sentTyped) {
                    Thread.sleep(1);
                }
            } catch (DeadObjectException e) {
                ledger.explain(e, stream.contact.life());
                stream.contact = null;
            }
        }
        streams.values().removeIf(stream -> stream.contact == null);
    }

    /** After a service has shut down in order, with what it says of each sender. */
    void checkOnewaysRun(int life, Map<Integer, Integer> run) {
        int ran = run.getOrDefault(new Note(ledger.life(), thread, 0, 0, 0).sender(), 0);
        for (Stream stream : streams.values()) {
            Contacts.Contact contact = stream.contact;
            if (contact != null && contact.life() == life && ran < stream.sent + stream.sentTyped) {
                ledger.report("a shutdown of life " + life + " ran " + ran + " oneway calls of "
                        + (stream.sent + stream.sentTyped) + " that returned");
            }
        }
    }

    /** Overflows the stack of a handler, and then this one's, with calls in each frame on the way back. */
    private void overflow(Contacts.Contact callee) throws RemoteException {
        try (Parcel data = Parcel.obtain()) {
            callee.binder().transact(Service.OVERFLOW, data, null, 0);
            throw new AssertionError("no overflow in " + callee);
        } catch (RemoteException e) {
            if (!String.valueOf(e.getMessage()).contains("StackOverflowError")) {
                throw e;
            }
        }
        // This class's own code must not be loaded at the end of the stack.
        for (int kind = 0; kind < OVERFLOWING_KINDS; kind++) {
            callOfKind(callee, kind);
        }
        overflows = 0;
        successesLeft = SUCCESSES_AFTER_OVERFLOW;
        dig(callee, random.nextInt(OVERFLOWING_KINDS));
        ledger.count(Ledger.Count.OVERFLOWS, overflows);
    }

    private void dig(Contacts.Contact callee, int kind) throws RemoteException {
        try {
            dig(callee, kind);
        } catch (StackOverflowError end) {
            // This is the deepest frame.
        }
        try {
            if (successesLeft > 0) {
                callOfKind(callee, kind);
                successesLeft--;
            }
        } catch (StackOverflowError e) {
            overflows++;
        }
    }

    private void callOfKind(Contacts.Contact callee, int kind) throws RemoteException {
        switch (kind) {
            case 0 -> echoTyped(callee, nextNote());
            case 1, 2 -> echo(callee, DIRECT, nextNote(), kind == 2);
            default -> sendOneway(callee, kind == 3);
        }
    }

    private Contacts.Contact anyCallee() throws RemoteException {
        return contacts.find(callees.get(random.nextInt(callees.size())));
    }

    private Note nextNote() {
        return new Note(ledger.life(), thread, twoWays.getAndIncrement(), Note.anySize(random), Note.anySize(random));
    }

    private void sendOneway(Contacts.Contact callee, boolean typed) throws RemoteException {
        Stream stream = streams.get(callee.role());
        if (stream == null || stream.contact.life() != callee.life()) {
            stream = new Stream();
            stream.contact = callee;
            streams.put(callee.role(), stream);
        }
        if (typed) {
            sendTyped(callee.tally(), new Note(ledger.life(), thread, stream.sentTyped, Note.anySize(random), 0));
            stream.sentTyped++;
            return;
        }
        Note note = new Note(ledger.life(), thread, stream.sent, Note.anySize(random), 0);
        try (Parcel data = obtain(callee, note, random.nextBoolean())) {
            note.writeTo(data);
            callee.binder().transact(Service.ONEWAY, data, null, IBinder.FLAG_ONEWAY);
        }
        // A call that threw must not have been sent, so its number is used again.
        stream.sent++;
    }

    private void sendTyped(Tally tally, Note note) throws RemoteException {
        if (random.nextInt(8) == 0) {
            tally.countSlip(Tally.Slip.of(note));
        } else {
            tally.count(note.sender(), note.number(), Tally.checksum(note.sender(), note.number()));
        }
    }

    private void echoTyped(Contacts.Contact callee, Note note) throws RemoteException {
        Note answer = callee.tally().echo(Tally.Slip.of(note)).checked();
        if (!answer.equals(note.answer())) {
            throw new AssertionError("wrong answer " + answer + " to " + note);
        }
        ledger.count(Ledger.Count.TWO_WAY);
        ledger.count(Ledger.Count.TYPED_TWO_WAY);
    }

    private void echo(Contacts.Contact callee, int server, Note note, boolean inPlace) throws RemoteException {
        try (Parcel data = obtain(callee, note, inPlace);
                Parcel reply = Parcel.obtain()) {
            if (exchange(callee, server, Service.ECHO, data, reply, () -> note.writeTo(data)) != 0) {
                note.checkAnswer(reply);
                ledger.count(Ledger.Count.TWO_WAY);
            }
        }
    }

    /** Sends a new object, which is called back, calls on, and comes home with a new object of the server's. */
    private void visit(Contacts.Contact callee, int server) throws RemoteException {
        Note note = nextNote();
        Note inner = nextNote().small();
        AtomicReference<Thread> calledBackOn = new AtomicReference<>();
        Binder callback = Calls.binderOf((code, data, reply) -> {
            if (calledBackOn.getAndSet(Thread.currentThread()) != null) {
                ledger.report("ran twice: the callback of " + note);
            }
            callOn(callee, inner);
            note.small().answer().writeTo(reply);
        });
        boolean withDescriptor = random.nextInt(4) == 0;
        try (Parcel data = obtain(callee, note, random.nextBoolean());
                Parcel reply = Parcel.obtain()) {
            int answeredBy = exchange(callee, server, Service.VISIT, data, reply, () -> {
                note.writeTo(data);
                data.writeInt(callee.life());
                data.writeStrongBinder(callback);
                data.writeBoolean(withDescriptor);
                if (withDescriptor) {
                    data.writeFileDescriptor(FileDescriptor.err);
                }
            });
            if (answeredBy == 0) {
                return;
            }
            note.checkAnswer(reply);
            ledger.count(Ledger.Count.TWO_WAY);
            if (calledBackOn.get() != Thread.currentThread() || reply.readStrongBinder() != callback) {
                if (IntStream.of(ledger.life(), callee.life(), answeredBy).anyMatch(ledger::isDoomed)) {
                    // A life that is on its way out may refuse the callback, or lose it.
                    return;
                }
                throw new AssertionError("wrong object, or a callback on " + calledBackOn + ", for " + note);
            }
            ledger.count(Ledger.Count.NESTED);
            ledger.count(Ledger.Count.OBJECTS);
            checkReceipt((BinderProxy) reply.readStrongBinder(), note, callee.life(), answeredBy);
        }
    }

    /** Runs in a callback: on the sender's thread, or in the pool if that has stopped waiting. */
    private void callOn(Contacts.Contact callee, Note note) {
        try {
            if (note.number() % 4 == 1) {
                echoTyped(callee, note);
            } else {
                echo(callee, DIRECT, note, false);
            }
        } catch (CallTimeoutException e) {
            ledger.count(Ledger.Count.TIMED_OUT);
        } catch (RemoteException e) {
            ledger.explain(e, callee.life());
        } catch (Exception | AssertionError e) {
            ledger.report(e);
        }
    }

    private void checkReceipt(BinderProxy receipt, Note note, int... lives) throws RemoteException {
        try {
            note.checkAnswer(receipt);
            ledger.count(Ledger.Count.TWO_WAY);
        } catch (CallTimeoutException e) {
            throw e;
        } catch (RemoteException e) {
            ledger.explain(e, lives);
        } finally {
            if (random.nextInt(4) != 0) {
                receipt.release();
            }
        }
    }

    /** Returns the life that answered, or 0 if a middleman could not reach the server. */
    private static int exchange(
            Contacts.Contact callee, int server, int code, Parcel data, Parcel reply, Runnable writer)
            throws RemoteException {
        if (server != DIRECT) {
            data.writeInt(server);
            data.writeInt(code);
        }
        writer.run();
        callee.binder().transact(server == DIRECT ? code : Service.RELAY, data, reply, 0);
        return server == DIRECT ? callee.life() : reply.readInt();
    }

    private Parcel obtain(Contacts.Contact callee, Note note, boolean inPlace) {
        if (inPlace && note.isLarge()) {
            ledger.count(Ledger.Count.IN_PLACE);
        }
        return inPlace ? Parcel.obtain(callee.binder()) : Parcel.obtain();
    }
}
