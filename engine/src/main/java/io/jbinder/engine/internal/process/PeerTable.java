package io.jbinder.engine.internal.process;

import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.internal.calls.caller.Caller;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.objects.Owners;
import io.jbinder.engine.internal.transport.Guise;
import io.jbinder.engine.internal.transport.Transport;
import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.platform.internal.os.Linux;
import io.jbinder.platform.internal.os.Secrets;
import io.jbinder.platform.internal.os.Self;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The living peers of a process, by id. */
public final class PeerTable implements Transport.Host, Owners, Peer.Listener {
    private static final String CLOSED = "this process is closed";
    private static final int DEATHS_REMEMBERED = 256;

    /** What the rest of the process does when peers come and go. */
    interface Events {
        void dial(long peerId);

        Connection open(Peer peer, Channel channel);

        void onConnected(Connection connection);

        /** Its connection, if it had one, is closed. It may be called again after an error. */
        void onDeath(Peer peer);

        /** The process cannot go on. */
        void fail(Throwable cause);
    }

    private final long id = Secrets.next() | 1;
    private final Events events;
    private final ProcessConfig config;
    private final Map<Long, Peer> peers = new HashMap<>();
    private final Map<Peer, Connection> connections = new ConcurrentHashMap<>();
    private final Map<String, Long> commandsOfDeadPeers = new TreeMap<>();
    /** The ids of the peers that died last. No process has the id 0. */
    private final long[] lastDead = new long[DEATHS_REMEMBERED];

    /** Only in a process with a guise: connections that have closed, while their calls may still be queued. */
    private final List<Connection> draining = new ArrayList<>(0);

    private volatile @Nullable Guise guise;
    private volatile @Nullable LongConsumer mourner;
    private int deaths;
    private boolean closed;

    PeerTable(Events events, ProcessConfig config) {
        this.events = events;
        this.config = config;
    }

    @Override
    public long id() {
        return id;
    }

    @Override
    public int regionSize() {
        return config.regionSize();
    }

    @Override
    public Linux.Credentials credentials() {
        Guise worn = guise;
        if (worn != null) {
            return worn.wornBy(Self.CREDENTIALS);
        }
        return config.testUid().isEmpty()
                ? Self.CREDENTIALS
                : new Linux.Credentials(Self.PID, config.testUid().getAsInt(), null);
    }

    @Override
    public @Nullable Guise guise() {
        return guise;
    }

    /** Call it before the process has a peer. */
    public void wear(Guise worn) {
        guise = worn;
    }

    /** The listener gets the id of each peer that dies or cannot be reached. It must not wait. */
    public void tellOfDeaths(LongConsumer listener) {
        mourner = listener;
    }

    /** For a process with a guise: whether calls of that peer may still arrive, wait or run. */
    public synchronized boolean mayHaveCallsOf(long peerId) {
        draining.removeIf(Connection::isReleased);
        return Stream.concat(connections.values().stream(), draining.stream())
                .anyMatch(connection -> connection.peer().id() == peerId);
    }

    /** As {@link Connection#withholdRoom}, if that process is connected. */
    public void withholdRoom(long peerId, boolean withhold) {
        connections.forEach((peer, connection) -> {
            if (peer.id() == peerId) {
                connection.withholdRoom(withhold);
            }
        });
    }

    @Override
    public boolean hasGivenUp(Peer peer, long callId) {
        Connection connection = connections.get(peer);
        return connection == null || connection.hasGivenUp(callId);
    }

    @Override
    public int maxPeersPerUid() {
        return config.maxPeersPerUid();
    }

    @Override
    public Peer find(long peerId) {
        Peer known;
        Peer added;
        synchronized (this) {
            known = peers.get(peerId);
            if (known != null && !known.isDead()) {
                return known;
            }
            added = add(peerId);
        }
        if (added == null) {
            return dead(peerId, CLOSED);
        }
        try {
            // The other side takes no second channel while it has the first.
            Connection unburied = known == null ? null : connectionTo(known);
            if (unburied != null) {
                unburied.hangUp();
            }
            events.dial(peerId);
        } catch (RuntimeException | Error e) {
            added.fail(e);
            throw e;
        }
        return added;
    }

    @Override
    public Peer dead(long peerId, String cause) {
        Peer peer = new Peer(peerId, this);
        peer.die(cause);
        return peer;
    }

    public List<Connection> connections() {
        return List.copyOf(connections.values());
    }

    public @Nullable Connection connectionTo(Peer peer) {
        return connections.get(peer);
    }

    @Nullable
    Caller callerTo(Peer peer) {
        Connection connection = connectionTo(peer);
        return connection == null ? null : connection.caller();
    }

    public Map<String, Long> commandCounts() {
        Map<String, Long> counts;
        synchronized (this) {
            counts = new TreeMap<>(commandsOfDeadPeers);
        }
        connections().forEach(connection -> connection.addCommandCounts(counts));
        return counts;
    }

    @Override
    public synchronized boolean isConnected(long peerId) {
        Peer peer = peers.get(peerId);
        return peer != null && peer.isConnected();
    }

    @Override
    public void attach(long peerId, Channel channel) {
        Peer peer = null;
        boolean connected = false;
        try {
            peer = findOrAdd(peerId);
            connected = peer != null && connect(peer, channel);
            Connection connection = peer != null && connected ? connectionTo(peer) : null;
            if (connection != null) {
                events.onConnected(connection);
            }
        } catch (RuntimeException | Error e) {
            if (peer != null) {
                peer.fail(e);
            }
            throw e;
        } finally {
            if (!connected) {
                channel.close();
            }
        }
    }

    @Override
    public void unreachable(long peerId, String cause) {
        Peer peer = known(peerId);
        if (peer != null && !peer.isConnected()) {
            peer.die(cause);
        }
    }

    @Override
    public void delayed(long peerId, String obstacle) {
        Peer peer = known(peerId);
        if (peer != null) {
            peer.noteObstacle(obstacle);
        }
    }

    @Override
    public void fail(Throwable cause) {
        events.fail(cause);
    }

    /** Whether a peer with this id has died lately. Its process may live, and may have connected again. */
    synchronized boolean hasDied(long peerId) {
        for (long dead : lastDead) {
            if (dead == peerId) {
                return true;
            }
        }
        return false;
    }

    @Override
    public void onDeath(Peer peer) {
        Connection lost = connections.get(peer);
        if (lost != null) {
            lost.close();
        }
        synchronized (this) {
            remember(peer.id());
            peers.remove(peer.id(), peer);
            if (connections.remove(peer) != null && lost != null) {
                lost.addCommandCounts(commandsOfDeadPeers);
                if (guise != null) {
                    draining.removeIf(Connection::isReleased);
                    draining.add(lost);
                }
            }
        }
        events.onDeath(peer);
        LongConsumer listener = mourner;
        if (listener != null) {
            listener.accept(peer.id());
        }
    }

    /** As {@link Connection#announce}, to each peer. */
    void announce(int step) {
        connections.values().forEach(connection -> connection.announce(step));
    }

    void close() {
        List<Peer> unburied;
        synchronized (this) {
            closed = true;
            unburied = new ArrayList<>(peers.values());
            unburied.addAll(connections.keySet());
        }
        unburied.forEach(peer -> peer.dieForGood(CLOSED));
    }

    private synchronized void remember(long peerId) {
        if (!hasDied(peerId)) {
            lastDead[Math.floorMod(deaths++, DEATHS_REMEMBERED)] = peerId;
        }
    }

    private boolean connect(Peer peer, Channel channel) {
        return peer.connect(channel.link().peer(), () -> {
            Connection connection = events.open(peer, channel);
            connections.put(peer, connection);
            return connection.outbox();
        });
    }

    private synchronized @Nullable Peer known(long peerId) {
        return peers.get(peerId);
    }

    private synchronized @Nullable Peer findOrAdd(long peerId) {
        Peer known = peers.get(peerId);
        return known != null && !known.isDead() ? known : add(peerId);
    }

    /** It takes the place of one that is dead and not yet buried. */
    private @Nullable Peer add(long peerId) {
        if (closed) {
            return null;
        }
        Long key = peerId;
        Peer added = new Peer(peerId, this);
        try {
            if (peers.put(key, added) != null) {
                remember(peerId);
            }
            return added;
        } catch (OutOfMemoryError e) {
            // A map that fails to grow has the entry already, and nobody would dial that peer.
            peers.remove(key);
            throw e;
        }
    }
}
