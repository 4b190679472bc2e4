package io.jbinder.gateway.internal.link;

import io.jbinder.engine.CallContext;
import io.jbinder.engine.CallRefusedException;
import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.internal.seam.ProcessSeam;
import io.jbinder.engine.internal.seam.RelayCalls;
import io.jbinder.gateway.internal.wire.BadFrameException;
import io.jbinder.gateway.internal.wire.Frame;
import io.jbinder.gateway.internal.wire.Payload;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.jvm.Deadlines;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The calls from this world to objects behind the link. Each runs on the thread that serves it in the stand-in. */
final class OutgoingCalls implements Import.Way {
    /** Nothing tells a handler that its caller has given up, so it looks this often. */
    private static final long LOOK_NS = 50_000_000;

    private record Answer(RelayCalls.Verdict verdict, Arrival arrival) {}

    private static final class Exchange {
        final Thread waiter = Thread.currentThread();
        volatile @Nullable Answer answer;
    }

    private final Outbound out;
    private final Packer packer;
    private final LocalProcesses processes;
    private final Consumer<String> log;
    private final AtomicLong lastId = new AtomicLong();

    /** Whoever removes an exchange decides how it ends. */
    private final Map<Long, Exchange> open = new ConcurrentHashMap<>();

    private volatile @Nullable String causeOfEnd;

    OutgoingCalls(Outbound out, Packer packer, LocalProcesses processes, Consumer<String> log) {
        this.out = out;
        this.packer = packer;
        this.processes = processes;
        this.log = log;
    }

    @Override
    public void relay(Import target, int code, int flags, Parcel data, Parcel reply) {
        boolean oneway = (flags & IBinder.FLAG_ONEWAY) != 0;
        try {
            if (target.owner.isDead()) {
                throw new CallRefusedException("The call did not run: "
                        + Objects.requireNonNullElse(causeOfEnd, "the process behind the gateway has ended"));
            }
            LocalProcesses.Member caller = processes.of(RelayCalls.callerId());
            if (oneway) {
                send(caller, target, code, flags, data);
            } else {
                RelayCalls.answer(call(caller, target, code, flags, data, reply));
            }
        } catch (RemoteException e) {
            if (!oneway) {
                target.owner.awaitClosing();
                RelayCalls.answer(RelayCalls.fail(reply, e));
            } else if (!(e instanceof DeadObjectException)) {
                log.accept("A oneway call is lost: " + e.getMessage());
            }
        }
    }

    /** For the loop. */
    void onReply(Frame.Reply reply, Arrival arrival) {
        if (reply.id() <= 0 || reply.id() > lastId.get()) {
            throw new BadFrameException("a reply to the call " + reply.id() + ", which was never made");
        }
        Exchange exchange = open.remove(reply.id());
        if (exchange == null) {
            arrival.close();
        } else {
            exchange.answer = new Answer(new RelayCalls.Verdict(reply.flags(), reply.status()), arrival);
            LockSupport.unpark(exchange.waiter);
        }
    }

    void end(String cause) {
        causeOfEnd = cause;
        open.values().forEach(exchange -> LockSupport.unpark(exchange.waiter));
    }

    private void send(LocalProcesses.Member caller, Import target, int code, int flags, Parcel data)
            throws RemoteException {
        try {
            send(caller, target, code, flags, packer.pack(data, target.owner.process()));
        } catch (RemoteException e) {
            if (RelayCalls.isAwaited(data, code)) {
                send(caller, target, code, IBinder.FLAG_ONEWAY, Payload.EMPTY);
            }
            throw e;
        }
    }

    private void send(LocalProcesses.Member caller, Import target, int code, int flags, Payload payload) {
        target.owner.window.take(caller, payload.cost());
        // Even to a process that has died meanwhile, so that the peer gives back the objects.
        out.sendInTurn(new Frame.Oneway(caller.number, target.owner.number, target.id, code, flags, payload), payload);
    }

    private RelayCalls.Verdict call(
            LocalProcesses.Member caller, Import target, int code, int flags, Parcel data, Parcel reply)
            throws RemoteException {
        RelayCalls.Place place = RelayCalls.place();
        long deadline = ProcessSeam.threadDeadline();
        Payload payload = packer.pack(data, target.owner.process());
        long nanosLeft = deadline == Deadlines.NONE ? -1 : Math.max(0, Deadlines.nanosLeft(deadline));
        long id = lastId.incrementAndGet();
        Exchange exchange = new Exchange();
        open.put(id, exchange);
        out.sendInTurn(
                new Frame.Call(
                        id, caller.number, target.id, code, flags, place.chain(), place.depth(), nanosLeft, payload),
                payload);
        Answer answer = await(id, exchange);
        try (Arrival arrival = answer.arrival()) {
            arrival.fill(reply, target.owner);
        } catch (CallRefusedException aboutAnObject) {
            throw new DeadObjectException("A process behind the gateway ended while its object was in the reply");
        }
        if (answer.verdict().flags() != 0) {
            target.owner.awaitClosing();
        }
        return answer.verdict();
    }

    /** A stand-in's thread that waits in this chain further down its stack must run the chain's calls meanwhile. */
    private Answer await(long id, Exchange exchange) throws RemoteException {
        while (true) {
            Answer answer = exchange.answer;
            if (answer != null) {
                return answer;
            }
            String cause = causeOfEnd;
            if (cause != null && open.remove(id) != null) {
                throw new DeadObjectException("The call may or may not have run: " + cause);
            }
            if ((Thread.currentThread().isInterrupted() || CallContext.callerHasGone()) && open.remove(id) != null) {
                out.send(new Frame.Cancel(id));
                throw new CallTimeoutException("The gateway has stopped waiting, since the caller has");
            }
            if (!RelayCalls.serveNested()) {
                LockSupport.parkNanos(this, LOOK_NS);
            }
        }
    }
}
