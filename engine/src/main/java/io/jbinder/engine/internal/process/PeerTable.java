package io.jbinder.engine.internal.process;

import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.internal.channel.Channel;
import io.jbinder.engine.internal.support.Secrets;
import io.jbinder.engine.internal.transport.Transport;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The living peers of a process, by id. */
public final class PeerTable implements Transport.Host {
    private static final String CLOSED = "this process is closed";

    private final long id = Secrets.next() | 1;
    private final LocalProcess process;
    private final ProcessConfig config;
    private final Map<Long, Peer> peers = new HashMap<>();
    private final Map<String, Long> commandsOfDeadPeers = new TreeMap<>();
    private boolean closed;

    PeerTable(LocalProcess process, ProcessConfig config) {
        this.process = process;
        this.config = config;
    }

    @Override
    public long id() {
        return id;
    }

    @Override
    public ProcessConfig config() {
        return config;
    }

    /** The peer with this id, which is dialled if it is new. Does not wait for it. */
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
        process.dial(peerId);
        return added;
    }

    /** A peer for objects that no longer have an owner to ask. */
    public Peer dead(long peerId, String cause) {
        Peer peer = new Peer(process, peerId);
        peer.die(cause);
        return peer;
    }

    public synchronized List<Connection> connections() {
        return peers.values().stream()
                .map(Peer::connection)
                .filter(Objects::nonNull)
                .toList();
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
        return peer != null && peer.connection() != null;
    }

    @Override
    public void attach(long peerId, Channel channel) {
        Peer peer;
        synchronized (this) {
            peer = peers.containsKey(peerId) ? peers.get(peerId) : add(peerId);
        }
        if (peer == null || !peer.attach(channel)) {
            channel.link().close();
            channel.release();
        }
    }

    @Override
    public void unreachable(long peerId, String cause) {
        Peer peer;
        synchronized (this) {
            peer = peers.get(peerId);
        }
        if (peer != null && peer.connection() == null) {
            peer.die(cause);
        }
    }

    synchronized void forget(Peer peer, @Nullable Connection lost) {
        peers.remove(peer.id(), peer);
        if (lost != null) {
            lost.addCommandCounts(commandsOfDeadPeers);
        }
    }

    void close() {
        List<Peer> living;
        synchronized (this) {
            closed = true;
            living = List.copyOf(peers.values());
        }
        living.forEach(peer -> peer.die(CLOSED));
    }

    private @Nullable Peer add(long peerId) {
        return closed ? null : peers.computeIfAbsent(peerId, key -> new Peer(process, key));
    }
}
