package io.jbinder.engine.internal.calls.caller;

import static io.jbinder.engine.internal.wire.SegmentLayout.INLINE_CAPACITY;

import io.jbinder.engine.CallRefusedException;
import io.jbinder.engine.SlotCall;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.objects.Node;
import io.jbinder.engine.internal.wire.Limits;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.SlotReader;
import io.jbinder.parcel.SlotWriter;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.slot.InPlaceReader;
import io.jbinder.parcel.internal.slot.InPlaceWriter;
import io.jbinder.platform.internal.arena.Block;
import io.jbinder.platform.internal.jvm.Deadlines;
import io.jbinder.platform.internal.jvm.PerThread;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A generated proxy's call. It chooses where the arguments are written, and each thread reuses its own.
 *
 * <p>It takes a short way only when all is well. Anything unusual, before or while the arguments are written, moves
 * them to a parcel behind a token, and {@code IBinder.transact} then does and reports what it would for any call.
 */
public final class TypedCall implements SlotCall {
    // Where the arguments are. Plain numbers, since storing a reference costs a barrier of the collector's.
    private static final int IDLE = 0;
    private static final int IN_PARCEL = 1;
    private static final int IN_SLOT = 2;
    private static final int IN_PRIVATE = 3;
    private static final int IN_RING = 4;
    private static final int SENT = 5;
    private static final int SENT_IN_SLOT = 6;

    private static final PerThread<TypedCall> OUTERMOST = new PerThread<>(() -> new TypedCall(BinderThread.current()));

    private final BinderThread thread;
    private final InPlaceWriter arguments = new InPlaceWriter(this::moveToParcel);
    private final Supplier<Parcel> replyParcel = this::obtainReply;
    private final InPlaceReader reader = new InPlaceReader(replyParcel);
    private final SlotExchange exchange;

    /** For a call that is made while this one is open. */
    private @Nullable TypedCall inner;

    /** Room for the arguments, and after them for a reply. */
    private @Nullable Block privateMemory;

    private int state;

    private @Nullable Route route;

    // Set only for a call that begins in a parcel.
    private @Nullable IBinder remote;
    private String descriptor = "";

    private int code;
    private int flags;
    private @Nullable Parcel data;
    private @Nullable Parcel reply;

    private TypedCall(BinderThread thread) {
        this.thread = thread;
        this.exchange = new SlotExchange(thread, reader, replyParcel);
    }

    public static TypedCall begin(IBinder remote, String descriptor, int code) {
        TypedCall call = idle(code, 0);
        Route route = Route.to(remote, descriptor);
        call.route = route;
        if (route == null || !call.placeTwoWay(route)) {
            call.placeInParcel(remote, descriptor);
        }
        return call;
    }

    /** A size that is not negative is that of a run, which this begins. */
    public static SlotCall beginOneway(IBinder remote, String descriptor, int code, int size) {
        Route route = Route.to(remote, descriptor);
        if (route != null && size >= 0 && size <= INLINE_CAPACITY && route.tryBeginInRing(code, size)) {
            return route.oneways;
        }
        return beginOutsideRing(remote, descriptor, route, code, size);
    }

    /** Takes as much of the ring as any inline call may need, and uses what this one does. */
    public static TypedCall beginInertOneway(IBinder remote, String descriptor, int code) {
        Route route = Route.to(remote, descriptor);
        TypedCall call = idle(code, IBinder.FLAG_ONEWAY);
        if (route == null || !route.tryBeginInRing(code, INLINE_CAPACITY)) {
            return beginOutsideRing(remote, descriptor, route, code, -1);
        }
        call.route = route;
        call.place(IN_RING, route.oneways.payload());
        return call;
    }

    private static TypedCall beginOutsideRing(
            IBinder remote, String descriptor, @Nullable Route route, int code, int size) {
        TypedCall call = idle(code, IBinder.FLAG_ONEWAY);
        if (route == null) {
            call.placeInParcel(remote, descriptor);
        } else {
            call.place(IN_PRIVATE, call.privateAddress());
            call.route = route;
        }
        try {
            if (size >= 0) {
                call.arguments.beginRun(size);
            }
            return call;
        } catch (RuntimeException | Error e) {
            call.end();
            throw e;
        }
    }

    @Override
    public SlotWriter arguments() {
        return arguments;
    }

    @Override
    public boolean transact() throws RemoteException {
        int size = arguments.size();
        if (state == IN_SLOT) {
            exchange.post(route(), code, size);
            state = SENT_IN_SLOT;
            arguments.close();
            try {
                return exchange.awaitReply(route(), code, size);
            } catch (CallRefusedException refusal) {
                return sendToSuccessor(refusal, size);
            }
        }
        if (state == IN_RING) {
            arguments.close();
            state = SENT;
            return route().oneways.transactAndEnd(size);
        }
        if (state != IN_PRIVATE) {
            return transactWithParcels();
        }
        try {
            return transactFromPrivateMemory(size);
        } catch (CallRefusedException refusal) {
            return sendToSuccessor(refusal, size);
        }
    }

    @Override
    public SlotReader reply() {
        return reader;
    }

    @Override
    public void end() {
        reader.close();
        if (state == SENT_IN_SLOT) {
            exchange.close(route());
        } else if (state != SENT) {
            arguments.close();
            leavePlace();
        }
        state = IDLE;
        route = null;
        if (remote != null || data != null || reply != null) {
            remote = null;
            recycleParcels();
        }
    }

    private static TypedCall idle(int code, int flags) {
        TypedCall outermost = OUTERMOST.get();
        TypedCall call = outermost.state == IDLE ? outermost : outermost.idleInner();
        call.code = code;
        call.flags = flags;
        return call;
    }

    private TypedCall idleInner() {
        TypedCall call = this;
        while (call.state != IDLE) {
            if (call.inner == null) {
                call.inner = new TypedCall(thread);
            }
            call = call.inner;
        }
        return call;
    }

    private boolean placeTwoWay(Route to) {
        long deadline = to.hasTimeout ? thread.deadlineWithin(to.callTimeout) : thread.deadline();
        int depth = thread.depth();
        if (!to.allowsTwoWay || depth >= Limits.DEPTH || Deadlines.isOver(deadline)) {
            return false;
        }
        if (to.direct != null) {
            place(IN_PRIVATE, privateAddress());
            return true;
        }
        long payload = exchange.open(to, depth, deadline);
        if (payload != 0) {
            place(IN_SLOT, payload);
        }
        return payload != 0;
    }

    private void place(int where, long address) {
        state = where;
        arguments.open(address, INLINE_CAPACITY);
    }

    private void placeInParcel(IBinder target, String interfaceName) {
        remote = target;
        descriptor = interfaceName;
        state = IN_PARCEL;
        arguments.open(0, 0);
    }

    /** For a call that will not be sent from where it was begun. */
    private void leavePlace() {
        int left = state;
        state = IN_PARCEL;
        if (left == IN_SLOT) {
            exchange.close(route());
        } else if (left == IN_RING) {
            route().oneways.end();
        }
    }

    private boolean transactFromPrivateMemory(int size) throws RemoteException {
        Route to = route();
        long source = privateAddress();
        DirectCall direct = flags == 0 ? Objects.requireNonNull(to.direct) : null;
        Node target = direct == null ? null : direct.targetIfAllowed(to, thread);
        if (direct != null && target == null) {
            return transactWithParcels();
        }
        arguments.close();
        state = SENT;
        if (direct != null && target != null) {
            return direct.runInPlace(to, target, code, source, size, reader, replyParcel, thread);
        }
        if (to.tryBeginInRing(code, size)) {
            to.oneways.copyFrom(source);
            return to.oneways.transactAndEnd(size);
        }
        if (to.lasting != null && Succession.hasGone(to.proxy)) {
            return sendAgain(to.lasting, size);
        }
        // It stays without a token, or a receiver that has fallen behind would get more to do.
        Parcel written = Parcel.obtain();
        data = written;
        ParcelBuffer.of(written).append(source, size);
        return to.proxy.transact(code, written, null, flags, to.name);
    }

    private boolean transactWithParcels() throws RemoteException {
        Parcel request = arguments.spill();
        arguments.close();
        state = SENT;
        return transactOn(target(), request);
    }

    private boolean transactOn(IBinder target, Parcel request) throws RemoteException {
        Parcel answer = flags == 0 ? obtainReply() : null;
        if (answer != null) {
            reader.open(answer);
        }
        return target.transact(code, request, answer, flags);
    }

    private boolean sendToSuccessor(CallRefusedException refusal, int size) throws RemoteException {
        LastingBinder lasting = route().lasting;
        if (lasting == null) {
            throw refusal;
        }
        return sendAgain(lasting, size);
    }

    /** For a call that has not run, and whose arguments still lie where they were written. */
    private boolean sendAgain(LastingBinder lasting, int size) throws RemoteException {
        reader.close();
        recycleParcels();
        Parcel request = Parcel.obtain();
        data = request;
        request.writeInterfaceToken(route().descriptor);
        ParcelBuffer.of(request).append(state == SENT_IN_SLOT ? exchange.arguments() : privateAddress(), size);
        if (state == SENT_IN_SLOT) {
            state = SENT;
            exchange.close(route());
        }
        return transactOn(lasting, request);
    }

    private Parcel moveToParcel(long address, int size) {
        long source = address;
        if (state == IN_RING) {
            // A parcel that grows may have to write to the ring, so the pen goes first.
            source = privateAddress();
            privateMemory().copyFrom(address, size);
            leavePlace();
        }
        Parcel parcel = Parcel.obtain(target());
        data = parcel;
        parcel.writeInterfaceToken(remote != null ? descriptor : route().descriptor);
        ParcelBuffer.of(parcel).append(source, size);
        leavePlace();
        return parcel;
    }

    /** The same one for the whole call. */
    private Parcel obtainReply() {
        if (reply == null) {
            reply = Parcel.obtain();
        }
        return reply;
    }

    private void recycleParcels() {
        Parcel request = data;
        Parcel answer = reply;
        data = null;
        reply = null;
        try (request;
                answer) {
            // Closing is all.
        }
    }

    private long privateAddress() {
        return privateMemory().address();
    }

    private Block privateMemory() {
        Block memory = privateMemory;
        if (memory == null) {
            memory = Block.ownedBy(this, 2 * INLINE_CAPACITY);
            privateMemory = memory;
        }
        return memory;
    }

    private IBinder target() {
        return remote != null ? remote : Objects.requireNonNullElse(route().lasting, route().proxy);
    }

    private Route route() {
        return Objects.requireNonNull(route);
    }
}
