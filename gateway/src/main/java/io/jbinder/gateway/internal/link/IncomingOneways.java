package io.jbinder.gateway.internal.link;

import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.Deadline;
import io.jbinder.engine.internal.seam.RelayCalls;
import io.jbinder.gateway.internal.wire.BadFrameException;
import io.jbinder.gateway.internal.wire.Frame;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The oneway calls from behind the link. Those between two processes wait in a lane of their own, as they would in a
 * channel, so a receiver without room holds up nobody else. The loop adds, and a thread for each lane delivers.
 */
final class IncomingOneways {
    /** A lane that waits for room looks this often whether its caller has died. */
    private static final Duration LOOK = Duration.ofMillis(100);

    private static final int MAX_LANES = 4 * LinkLimits.PROCESSES;

    private record Ends(int caller, int owner) {}

    private record Parked(Frame.Oneway call, StandIn caller, Exports.@Nullable Export target, Arrival arrival) {}

    private final Outbound out;
    private final Exports exports;
    private final Surroundings gateway;
    private final Consumer<Throwable> onFault;
    private final long maxBytes;
    private final AtomicLong bytes = new AtomicLong();

    /** A lane is here for as long as its thread runs. Guarded by this. */
    private final Map<Ends, List<Parked>> lanes = new HashMap<>();

    IncomingOneways(Outbound out, Exports exports, Surroundings gateway, Consumer<Throwable> onFault) {
        this.out = out;
        this.exports = exports;
        this.gateway = gateway;
        this.onFault = onFault;
        this.maxBytes = gateway.limits().bytes();
    }

    void onOneway(Frame.Oneway call, StandIn caller, Arrival arrival) {
        if (bytes.addAndGet(call.payload().cost()) > maxBytes) {
            throw new BadFrameException("more than " + maxBytes + " bytes of oneway calls that have to wait");
        }
        Parked parked = new Parked(call, caller, exports.pin(call.target()), arrival);
        Ends ends = new Ends(call.caller(), call.owner());
        synchronized (this) {
            List<Parked> lane = lanes.get(ends);
            if (lane == null) {
                if (lanes.size() == MAX_LANES) {
                    throw new BadFrameException(
                            "oneway calls that wait between over " + MAX_LANES + " pairs of processes");
                }
                lane = new ArrayList<>();
                lanes.put(ends, lane);
                gateway.workers().execute(() -> drain(ends));
            }
            caller.undelivered.incrementAndGet();
            lane.add(parked);
        }
    }

    private void drain(Ends ends) {
        try {
            for (List<Parked> calls = take(ends); !calls.isEmpty(); calls = take(ends)) {
                int delivered = 0;
                for (Parked parked : calls) {
                    deliver(parked);
                    delivered += parked.call().payload().cost();
                    if (delivered >= LinkLimits.WINDOW / 4) {
                        credit(ends, delivered);
                        delivered = 0;
                    }
                }
                credit(ends, delivered);
            }
        } catch (RuntimeException | Error e) {
            onFault.accept(e);
        }
    }

    private synchronized List<Parked> take(Ends ends) {
        List<Parked> calls = Objects.requireNonNull(lanes.remove(ends));
        if (!calls.isEmpty()) {
            lanes.put(ends, new ArrayList<>());
        }
        return calls;
    }

    private void credit(Ends ends, int cost) {
        if (cost > 0) {
            bytes.addAndGet(-cost);
            out.send(new Frame.Credit(ends.caller(), ends.owner(), cost));
        }
    }

    private void deliver(Parked parked) {
        try (Arrival arrival = parked.arrival();
                Parcel data = Parcel.obtain()) {
            BinderProxy proxy = exports.proxyIn(parked.caller().process(), parked.target());
            if (proxy != null) {
                arrival.fill(data, parked.caller());
                send(proxy, parked.call(), data, parked.caller());
            }
        } catch (RemoteException e) {
            if (!parked.caller().isDead() && e.getClass() != DeadObjectException.class) {
                gateway.log().accept("A oneway call is lost: " + e.getMessage());
            }
        } finally {
            exports.unpin(parked.target());
            parked.caller().undelivered.decrementAndGet();
        }
    }

    private static void send(BinderProxy proxy, Frame.Oneway call, Parcel data, StandIn caller) throws RemoteException {
        while (true) {
            Deadline soon = Deadline.after(LOOK);
            try (soon) {
                RelayCalls.send(proxy, call.code(), call.flags(), data, caller.isDead());
                return;
            } catch (CallTimeoutException notSent) {
                // It tries again until there is room, or either process has ended.
            }
        }
    }
}
