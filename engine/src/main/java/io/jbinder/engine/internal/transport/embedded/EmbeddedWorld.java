package io.jbinder.engine.internal.transport.embedded;

import io.jbinder.engine.internal.transport.Sleepers;
import io.jbinder.engine.internal.transport.Transport;
import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.engine.internal.wire.Segment;
import io.jbinder.parcel.DeadObjectException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The processes of one embedded driver. */
public final class EmbeddedWorld implements Transport.Factory {
    private final Map<Long, Transport.Host> hosts = new ConcurrentHashMap<>();
    private final AtomicReference<Transport.@Nullable Host> manager = new AtomicReference<>();

    /**
     * Pairs that are being connected, so that two who dial each other at once get one channel. Each has the dials that
     * came meanwhile, which are made afterwards in case that channel has failed. Guarded by itself. */
    private final Map<Set<Long>, List<Runnable>> connecting = new HashMap<>();

    @Override
    public Transport join(Transport.Host host) {
        return new Member(host);
    }

    @Override
    public String toString() {
        return "embedded";
    }

    private static void connect(Transport.Host caller, Transport.Host callee) {
        EmbeddedLink link = new EmbeddedLink(caller.credentials(), callee.credentials());
        List<Segment> toCallee = Segment.allocate(callee.regionSize());
        List<Segment> toCaller;
        try {
            toCaller = Segment.allocate(caller.regionSize());
        } catch (OutOfMemoryError e) {
            toCallee.forEach(Segment::release);
            throw e;
        }
        Channel callees = new Channel(toCaller.get(0), toCallee.get(1), link.otherEnd());
        Channel callers = new Channel(toCallee.get(0), toCaller.get(1), link);
        try {
            callee.attach(caller.id(), callees);
        } finally {
            // If the other end failed, this one hears of it as a hang-up.
            caller.attach(callee.id(), callers);
        }
    }

    private final class Member implements Transport {
        private final Host host;
        private final Sleepers sleepers = new ParkedSleepers();

        Member(Host host) {
            this.host = host;
        }

        @Override
        public void start() {
            hosts.put(host.id(), host);
        }

        @Override
        public void dial(long peerId) {
            Host peer = hosts.get(peerId);
            if (peer == null) {
                host.unreachable(peerId, GONE);
                return;
            }
            Set<Long> pair = Set.of(host.id(), peerId);
            List<Runnable> later = new ArrayList<>(0);
            synchronized (connecting) {
                List<Runnable> underWay = connecting.putIfAbsent(pair, later);
                if (underWay != null) {
                    underWay.add(() -> dial(peerId));
                    return;
                }
            }
            try {
                if (!host.isConnected(peerId)) {
                    connect(host, peer);
                }
            } catch (OutOfMemoryError e) {
                host.unreachable(peerId, "there is no memory for a channel: " + e.getMessage());
            } finally {
                synchronized (connecting) {
                    connecting.remove(pair);
                }
                later.forEach(Runnable::run);
            }
        }

        @Override
        public long contextManager() throws DeadObjectException {
            Host current = manager.get();
            if (current == null) {
                throw new DeadObjectException(noManagerAdvice());
            }
            return current.id();
        }

        @Override
        public void becomeContextManager() {
            if (!manager.compareAndSet(null, host)) {
                throw new IllegalStateException("This embedded driver already has a service manager. "
                        + "Use it with ServiceManager.of(process), or close its process first");
            }
        }

        @Override
        public String noManagerAdvice() {
            return "This embedded driver has no service manager. "
                    + "Call ServiceManager.host(process) in one of its processes";
        }

        @Override
        public Sleepers sleepers() {
            return sleepers;
        }

        @Override
        public void close() {
            hosts.remove(host.id());
            manager.compareAndSet(host, null);
        }
    }
}
