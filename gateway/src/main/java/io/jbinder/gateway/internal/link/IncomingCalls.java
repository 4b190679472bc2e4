package io.jbinder.gateway.internal.link;

import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.CallRefusedException;
import io.jbinder.engine.TransactionStatusException;
import io.jbinder.engine.internal.seam.RelayCalls;
import io.jbinder.engine.internal.seam.RelayParcels;
import io.jbinder.engine.internal.seam.RelayProcess;
import io.jbinder.gateway.internal.wire.BadFrameException;
import io.jbinder.gateway.internal.wire.Frame;
import io.jbinder.gateway.internal.wire.Payload;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.jvm.Deadlines;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The two-way calls from behind the link. The loop takes each in, and a thread of its own makes it and answers. */
final class IncomingCalls {
    private final Outbound out;
    private final Packer packer;
    private final Exports exports;
    private final Executor workers;
    private final long maxBytes;
    private final Consumer<Throwable> onFault;
    private final Map<Long, Job> running = new ConcurrentHashMap<>();
    private final AtomicInteger calls = new AtomicInteger();
    private final AtomicLong bytes = new AtomicLong();

    IncomingCalls(
            Outbound out,
            Packer packer,
            Exports exports,
            Executor workers,
            long maxBytes,
            Consumer<Throwable> onFault) {
        this.out = out;
        this.packer = packer;
        this.exports = exports;
        this.workers = workers;
        this.maxBytes = maxBytes;
        this.onFault = onFault;
    }

    void onCall(Frame.Call call, StandIn caller, Arrival arrival) {
        if (calls.get() >= LinkLimits.CALLS || bytes.get() + call.payload().cost() > maxBytes) {
            arrival.close();
            out.send(failure(
                    call,
                    LinkLimits.refusal("The call did not run: a gateway's link has at most " + LinkLimits.CALLS
                            + " calls in flight, with " + maxBytes + " bytes in all")));
            return;
        }
        Job job = new Job(call, caller, exports.pin(call.target()), arrival);
        if (running.putIfAbsent(call.id(), job) != null) {
            throw new BadFrameException("the call " + call.id() + " twice");
        }
        calls.incrementAndGet();
        bytes.addAndGet(call.payload().cost());
        workers.execute(job);
    }

    void onCancel(long id) {
        Job job = running.get(id);
        if (job != null) {
            job.cancel();
        }
    }

    void end() {
        running.values().forEach(Job::cancel);
    }

    private static Frame.Reply failure(Frame.Call call, RemoteException why) {
        try (Parcel text = Parcel.obtain()) {
            RelayCalls.Verdict verdict = RelayCalls.fail(text, why);
            return new Frame.Reply(
                    call.id(), verdict.flags(), verdict.status(), new Payload(RelayParcels.bytesOf(text), List.of()));
        }
    }

    private final class Job implements Runnable {
        private final Frame.Call call;
        private final StandIn caller;
        private final Exports.@Nullable Export target;
        private final Arrival arrival;
        private final long deadline;

        // Guarded by this.
        private @Nullable Thread thread;
        private boolean cancelled;

        Job(Frame.Call call, StandIn caller, Exports.@Nullable Export target, Arrival arrival) {
            this.call = call;
            this.caller = caller;
            this.target = target;
            this.arrival = arrival;
            this.deadline = call.nanosLeft() < 0 ? Deadlines.NONE : Deadlines.after(Duration.ofNanos(call.nanosLeft()));
        }

        @Override
        public void run() {
            // The reply holds its objects until its frame is queued, ahead of any release of them.
            try (Parcel reply = Parcel.obtain()) {
                Frame.Reply answer = answer(reply);
                out.sendInTurn(answer, answer.payload());
            } catch (RuntimeException | Error e) {
                onFault.accept(e);
            } finally {
                running.remove(call.id());
                calls.decrementAndGet();
                bytes.addAndGet(-call.payload().cost());
            }
        }

        /** An interrupt is how the engine is told that a caller has given up. */
        synchronized void cancel() {
            cancelled = true;
            if (thread != null) {
                thread.interrupt();
            }
        }

        private Frame.Reply answer(Parcel reply) {
            try (arrival;
                    Parcel data = Parcel.obtain()) {
                RelayProcess process = caller.process();
                BinderProxy proxy = exports.proxyIn(process, target);
                if (proxy == null) {
                    throw new CallRefusedException("The call did not run: the process behind the gateway has ended");
                }
                arrival.fill(data, caller);
                RelayCalls.Verdict verdict = make(proxy, data, reply);
                return new Frame.Reply(call.id(), verdict.flags(), verdict.status(), packReply(reply, process));
            } catch (RemoteException e) {
                if (e instanceof DeadObjectException && target != null) {
                    // The news of a death goes first, so that a caller who fails finds the proxy dead.
                    StandIn.lingerWhile(() -> exports.isDying(target));
                }
                return failure(call, e);
            } finally {
                exports.unpin(target);
            }
        }

        /** A limit that a reply meets must not read like one that kept the call from running. */
        private Payload packReply(Parcel reply, RelayProcess process) throws RemoteException {
            try {
                return packer.pack(reply, process);
            } catch (TransactionStatusException e) {
                throw new TransactionStatusException(
                        e.status(), "The call ran, but its reply cannot cross: " + e.getMessage());
            }
        }

        private RelayCalls.Verdict make(BinderProxy proxy, Parcel data, Parcel reply) throws RemoteException {
            setThread(Thread.currentThread());
            try {
                RelayCalls.Place place = new RelayCalls.Place(call.chain(), call.depth());
                return RelayCalls.call(proxy, call.code(), call.flags(), data, reply, place, deadline);
            } finally {
                setThread(null);
                Thread.interrupted();
            }
        }

        private synchronized void setThread(@Nullable Thread current) {
            thread = current;
            if (cancelled) {
                cancel();
            }
        }
    }
}
