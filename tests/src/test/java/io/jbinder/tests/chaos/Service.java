package io.jbinder.tests.chaos;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.CallContext;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A server, or with a {@link Sender} a middleman. It checks all that it is sent. */
final class Service extends Binder {
    /** Replies with its life, and its {@link Tally}. */
    static final int IDENTIFY = 1;
    /** Note. Replies with the answer. */
    static final int ECHO = 2;
    /** Note. */
    static final int ONEWAY = 3;
    /** Note, first callee, callback, descriptor if any. Calls back; replies with answer, callback and a new object. */
    static final int VISIT = 4;
    /** Sender. Replies with how many of its oneway calls have run. */
    static final int ONEWAYS_RUN = 5;
    /** Server, code, the rest of that call. Replies with the server's life, and then its reply; or with 0. */
    static final int RELAY = 6;
    /** Its handler overflows its stack. */
    static final int OVERFLOW = 7;

    private static final int ONEWAYS_PER_FORWARD = 64;

    /** What one sender's calls have done here. */
    private static final class History {
        final BitSet twoWays = new BitSet();
        volatile int oneways;
    }

    private final Ledger ledger;
    private final Sender onward;
    private final TallyService tally;
    private final Map<Integer, History> histories = new ConcurrentHashMap<>();

    Service(Ledger ledger, Sender onward) {
        this.ledger = ledger;
        this.onward = onward;
        this.tally = new TallyService(ledger, this::runOnce);
    }

    /** So that the record of the run is not taken for a leak. */
    void forgetTheRun() {
        histories.keySet().removeIf(sender -> ledger.isDoomed(Note.lifeOf(sender)));
        tally.forgetTheDead();
        histories.replaceAll((sender, old) -> {
            History history = new History();
            history.oneways = old.oneways;
            return history;
        });
    }

    /** By sender, typed or not. */
    Map<Integer, Integer> onewaysRun() {
        Map<Integer, Integer> run = tally.counts();
        histories.forEach((sender, history) -> run.merge(sender, history.oneways, Integer::sum));
        return run;
    }

    @Override
    protected boolean onTransact(int code, Parcel data, Parcel reply, int flags) throws RemoteException {
        // A hurried caller may still take the reply, and then checks that all was done.
        CallContext.ignoreDeadline();
        try {
            switch (code) {
                case IDENTIFY -> {
                    reply.writeInt(ledger.life());
                    reply.writeStrongBinder(TallyStub.asBinder(tally));
                }
                case ECHO -> runOnce(data).answer().writeTo(reply);
                case ONEWAY -> runInOrder(data);
                case VISIT -> visit(data, reply);
                case ONEWAYS_RUN -> reply.writeInt(history(data.readInt()).oneways);
                case RELAY -> relay(data, reply);
                case OVERFLOW -> reply.writeInt(dig());
                default -> {
                    return super.onTransact(code, data, reply, flags);
                }
            }
        } catch (Exception | AssertionError e) {
            ledger.report(e);
            if (ledger.isWounded(ledger.life())) {
                throw new RemoteException("Its heap may be full: " + e);
            }
        }
        return true;
    }

    private Note runOnce(Parcel data) {
        return runOnce(read(data));
    }

    private Note runOnce(Note note) {
        History history = history(note.sender());
        synchronized (history) {
            if (history.twoWays.get(note.number())) {
                throw new AssertionError("ran twice: " + note);
            }
            history.twoWays.set(note.number());
        }
        return note;
    }

    private void runInOrder(Parcel data) throws Exception {
        Note note = read(data);
        History history = history(note.sender());
        int expected = history.oneways;
        history.oneways = note.number() + 1;
        if (note.number() != expected && !ledger.isWounded(note.life())) {
            throw new AssertionError("oneway " + expected + " was due, not " + note);
        }
        ledger.count(Ledger.Count.ONEWAY);
        if (onward != null && expected % ONEWAYS_PER_FORWARD == 0) {
            // A handler's oneway calls take another path when there is no room: they are deferred.
            onward.sendOnewayToAny();
        }
    }

    private void visit(Parcel data, Parcel reply) throws Exception {
        Note note = runOnce(data);
        int via = data.readInt();
        BinderProxy callback = (BinderProxy) data.readStrongBinder();
        if (data.readBoolean()) {
            data.readFileDescriptor().close();
            ledger.count(Ledger.Count.DESCRIPTORS);
        }
        try {
            note.checkAnswer(callback);
            ledger.count(Ledger.Count.TWO_WAY);
        } catch (RemoteException e) {
            ledger.explain(e, note.life(), via);
        }
        note.answer().writeTo(reply);
        reply.writeStrongBinder(callback);
        reply.writeStrongBinder(note.asObject());
        if (note.number() % 4 != 0) {
            // The others are left to the collector.
            callback.release();
        }
    }

    private void relay(Parcel data, Parcel reply) throws Exception {
        Contacts.Contact server = onward.contacts().find(Role.SERVERS.get(data.readInt()));
        int code = data.readInt();
        if (server != null) {
            try (Parcel request = Parcel.obtain(server.binder());
                    Parcel answer = Parcel.obtain()) {
                request.appendFrom(data, data.dataPosition(), data.dataAvail());
                server.binder().transact(code, request, answer, 0);
                reply.writeInt(server.life());
                reply.appendFrom(answer, 0, answer.dataSize());
                ledger.count(Ledger.Count.RELAYED);
                return;
            } catch (RemoteException e) {
                ledger.explain(e, server.life());
            }
        }
        reply.writeInt(0);
    }

    private static int dig() {
        return dig() + 1;
    }

    private Note read(Parcel data) {
        Note note = Note.readFrom(data);
        if (note.isLarge()) {
            ledger.count(Ledger.Count.LARGE);
        }
        return note;
    }

    private History history(int sender) {
        History known = histories.get(sender);
        return known != null ? known : histories.computeIfAbsent(sender, key -> new History());
    }
}
