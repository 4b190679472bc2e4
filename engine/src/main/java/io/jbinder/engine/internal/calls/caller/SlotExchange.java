package io.jbinder.engine.internal.calls.caller;

import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.Mailbox;
import io.jbinder.engine.internal.calls.thread.Priority;
import io.jbinder.engine.internal.calls.thread.Seat;
import io.jbinder.engine.internal.journal.Flight;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.ProtocolException;
import io.jbinder.engine.internal.wire.Slots;
import io.jbinder.engine.internal.wire.TimeLeft;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.slot.InPlaceReader;
import io.jbinder.platform.internal.jvm.Handles;
import io.jbinder.platform.internal.jvm.Headroom;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.function.Supplier;

/**
 * A typed two-way call whose arguments are written in a slot, and whose reply is read in one.
 *
 * <p>The callee spins on the slot, and takes its cache lines back whenever they are left alone. So all that must come
 * first is done in {@link #open}, the stores come in one burst, and the rest is done while the call travels.
 */
final class SlotExchange {
    private static final int SEATED = -1;

    // What has become of the reply.
    private static final int IN_PLACE = 0;
    private static final int IN_PARCEL = 1;
    private static final int OUT_OF_STACK = 2;

    /**
     * {@link #await}. Not final, so that the JIT compiles it apart. A proxy's method then stays small enough to be
     * inlined into its caller, whose records need not be allocated.
     */
    @SuppressWarnings("FieldCanBeFinal")
    private static MethodHandle await =
            Handles.method(MethodHandles.lookup(), "await", boolean.class, Route.class, int.class, int.class);

    private final BinderThread thread;
    private final Mailbox mailbox;
    private final Priority priority;
    private final InPlaceReader reader;
    private final Supplier<Parcel> replyParcel;
    private int slot;
    private long header;
    private long callId;
    private long chain;
    private long origin;
    private long deadline;
    private int timeLeft;

    /** As {@link Chains#enter} says, or SEATED. */
    private int entered;

    private boolean needsBell;
    /** Whether {@link #await} has begun, and answers for errors. To get there takes memory the first time. */
    private boolean awaited;

    SlotExchange(BinderThread thread, InPlaceReader reader, Supplier<Parcel> replyParcel) {
        this.thread = thread;
        this.mailbox = thread.mailbox();
        this.priority = thread.priority();
        this.reader = reader;
        this.replyParcel = replyParcel;
    }

    /** Returns where the arguments go, after which {@link #close} is due; or 0 if the call must take a parcel. */
    long open(Route route, int depth, long due) {
        Call call = route.firstSlot.tryClaimUncounted(route.claim)
                ? route.firstSlot
                : route.calls.claimUncounted(route.claim);
        if (call == null) {
            return 0;
        }
        // Read after the claim: a release or a close that this misses sees the claim, and leaves the call a count.
        if (route.proxy.isReleased() || route.peer.isDead()) {
            route.calls.unclaim(call);
            return 0;
        }
        try {
            prepare(route, call, depth, due);
        } catch (RuntimeException | Error e) {
            route.calls.unclaim(call);
            throw e;
        }
        return Slots.payload(header);
    }

    /** Where the arguments lie, until {@link #close}. */
    long arguments() {
        return Slots.payload(header);
    }

    void post(Route route, int code, int size) {
        Header.writeInPlace(header, route.target, chain, Header.method(code, timeLeft), size, origin, callId);
    }

    /** Follows {@link #post}. Waits, and opens the reader on the reply. False if the callee lacks the method. */
    boolean awaitReply(Route route, int code, int size) throws RemoteException {
        awaited = false;
        try {
            return (boolean) await.invokeExact(this, route, code, size);
        } catch (RemoteException | RuntimeException e) {
            throw e;
        } catch (Error e) {
            if (!awaited) {
                route.peer.fail(e);
            }
            throw e;
        } catch (Throwable e) {
            throw new AssertionError("The wait throws nothing else", e);
        }
    }

    boolean await(Route route, int code, int size) throws RemoteException {
        awaited = true;
        Object flight = null;
        try {
            int received;
            try {
                flight = Flight.beginCall();
                received = receive(route, code, size);
            } catch (Error e) {
                route.peer.fail(e);
                throw e;
            }
            if (received == OUT_OF_STACK) {
                throw new StackOverflowError("Too little stack is left to wait for a reply");
            }
            return received == IN_PLACE || Caller.outcome(thread.replyHeader(), replyParcel.get(), deadline);
        } catch (RemoteException e) {
            throw route.proxy.failed(e, route.descriptor, code, 0, size);
        } finally {
            Flight.end(flight, route.pid, route.target, code, 0, size);
        }
    }

    void close(Route route) {
        try {
            if (slot != Call.NO_SLOT) {
                route.calls.endUncounted(route.inSlot(slot));
            }
        } catch (RuntimeException | Error e) {
            route.peer.fail(e);
            throw e;
        } finally {
            if (entered != SEATED) {
                route.chains.leave(chain, mailbox, entered);
            } else if (mailbox.hasMail()) {
                mailbox.forwardStrays();
            }
        }
    }

    private int receive(Route route, int code, int size) throws RemoteException {
        Call call = route.inSlot(slot);
        long replyHeader = route.slots.replyAddress(slot);
        useTimeOfTravel(route, call, code, size);
        if (!route.replyWait.awaitBriefly(call, replyHeader, thread) && !awaitPatiently(route, call)) {
            return OUT_OF_STACK;
        }
        int replySize = call.reply == null ? Header.plainReplySize(replyHeader) : -1;
        if (replySize < 0) {
            takeReplyToParcel(route, call);
            return IN_PARCEL;
        }
        call.slotReplies++;
        reader.open(Slots.payload(replyHeader), replySize);
        return IN_PLACE;
    }

    private void prepare(Route route, Call call, int depth, long due) {
        slot = call.slot;
        header = call.slotAddress;
        callId = route.calls.number(call);
        deadline = due;
        timeLeft = TimeLeft.until(due);
        needsBell = Caller.needsBell(route.signals, route.peer, thread);
        origin = Header.origin(depth, route.name, needsBell ? priority.refreshCheaply() : priority.nice());
        Seat seat = call.seat;
        if (depth == 0 && seat != null) {
            chain = seat.sit(mailbox);
            entered = SEATED;
        } else {
            chain = thread.chain();
            entered = route.chains.enter(chain, mailbox);
        }
    }

    private void useTimeOfTravel(Route route, Call call, int code, int size) {
        Seat seat = call.seat;
        if (seat != null) {
            seat.drawNextChain();
        }
        if (needsBell) {
            route.signals.ring();
            thread.spinner().expectCompany();
        }
        call.sentInPlace++;
        route.log.record(false, route.pid, route.target, code, 0, size);
        priority.forCall(false);
    }

    /** False if the call was given up for want of stack. */
    private boolean awaitPatiently(Route route, Call call) throws RemoteException {
        boolean hasStack = Headroom.hasRoomToBegin();
        if (!hasStack) {
            route.replyWait.stopLooking(call);
        } else if (route.replyWait.awaitPatiently(call, null, thread, deadline)) {
            return true;
        }
        if (route.calls.abandon(call, route.ref)) {
            slot = Call.NO_SLOT;
        } else if (route.calls.isAnswered(call)) {
            return true;
        }
        if (hasStack || slot != Call.NO_SLOT) {
            throw Caller.noReply(route.peer, slot == Call.NO_SLOT);
        }
        return false;
    }

    private void takeReplyToParcel(Route route, Call call) throws RemoteException {
        Parcel reply = replyParcel.get();
        reader.open(reply);
        try {
            Caller.takeReply(route.calls, call, reply, thread.replyHeader());
        } catch (ProtocolException violation) {
            route.peer.expel(violation);
            throw route.peer.deadException();
        }
    }
}
