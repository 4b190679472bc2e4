package io.jbinder.engine.internal.process;

import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.internal.calls.caller.Caller;
import io.jbinder.engine.internal.flow.Outbox;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.objects.Owners;
import io.jbinder.engine.internal.transport.Transport;
import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.engine.internal.wire.Link;
import io.jbinder.platform.internal.os.Secrets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The living peers of a process, by id. */
public final class PeerTable implements Transport.Host, Owners, Peer.Listener {
    private static final String CLOSED = "this process is closed";

    /** What the rest of the process does when peers come and go. */
    interface Events {
        void dial(long peerId);

        Connection open(Peer peer, Channel channel);

        void onConnected(Peer peer);

        /** Its connection, if it had one, is closed. */
        void onDeath(Peer peer);
    }

    private final long id = Secrets.next() | 1;
    private final Events events;
    private final ProcessConfig config;
    private final Map<Long, Peer> peers = new HashMap<>();
    private final Map<Peer, Connection> connections = new ConcurrentHashMap<>();
    private final Map<String, Long> commandsOfDeadPeers = new TreeMap<>();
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
    public int maxPeersPerUid() {
        return config.maxPeersPerUid();
    }

    @Override
    public Peer find(long peerId) {
        Peer added;
        synchronized (this) {
            Peer known = peers.get(peerId);
            if (known != null) {
                return known;
            }
            added = add(peerId);
        }
        if (added == null) {
            return dead(peerId, CLOSED);
        }
        events.dial(peerId);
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
        Peer peer;
        synchronized (this) {
            peer = peers.containsKey(peerId) ? peers.get(peerId) : add(peerId);
        }
        Link link = channel.link();
        if (peer == null || !peer.connect(link.peer(), () -> open(peer, channel))) {
            link.close();
            channel.release();
            return;
        }
        Connection connection = connectionTo(peer);
        if (connection != null) {
            link.start(connection);
            events.onConnected(peer);
        }
    }

    @Override
    public void unreachable(long peerId, String cause) {
        Peer peer;
        synchronized (this) {
            peer = peers.get(peerId);
        }
        if (peer != null && !peer.isConnected()) {
            peer.die(cause);
        }
    }

    @Override
    public void onDeath(Peer peer) {
        Connection lost;
        synchronized (this) {
            peers.remove(peer.id(), peer);
            lost = connections.remove(peer);
            if (lost != null) {
                lost.addCommandCounts(commandsOfDeadPeers);
            }
        }
        if (lost != null) {
            lost.close();
        }
        events.onDeath(peer);
    }

    void close() {
        List<Peer> living;
        synchronized (this) {
            closed = true;
            living = List.copyOf(peers.values());
        }
        living.forEach(peer -> peer.die(CLOSED));
    }

    private Outbox open(Peer peer, Channel channel) {
        Connection connection = events.open(peer, channel);
        connections.put(peer, connection);
        return connection.outbox();
    }

    private @Nullable Peer add(long peerId) {
        return closed ? null : peers.computeIfAbsent(peerId, key -> new Peer(key, this));
    }
}
