package io.jbinder.engine.internal.transport.unix;

import io.jbinder.engine.internal.transport.Transport;
import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.engine.internal.wire.Link;
import io.jbinder.engine.internal.wire.Segment;
import io.jbinder.platform.internal.jvm.Log;
import io.jbinder.platform.internal.os.ErrnoException;
import io.jbinder.platform.internal.os.Linux;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Dials and accepts, and sees to it that two processes get one channel. Driver thread only.
 *
 * <p>No handshake times out, since a stopped process is not a dead one. Their number is limited for each user.
 */
final class Connector {
    /** Past this many unfinished handshakes of one user, the oldest is closed. An honest peer dials again. */
    static final int MAX_HANDSHAKES_PER_UID = 128;

    private static final int REDIAL_MS = 20;
    private static final int MAX_REDIALS = 100;

    /** A dying process may close its channels a moment before its listener. */
    private static final int SWEEP_DELAY_MS = 100;

    private final Directory directory;
    private final Transport.Host host;
    private final Reactor reactor;
    private final Set<Handshake> handshakes = new LinkedHashSet<>();

    /** The peers that this process waits for, with how often each has been dialled again. */
    private final Map<Long, Integer> wanted = new HashMap<>();

    /** By uid. A channel counts until it is unmapped, or a peer could queue calls, hang up and come back for more. */
    private final Map<String, AtomicInteger> channels = new HashMap<>();

    Connector(Directory directory, Transport.Host host, Reactor reactor) {
        this.directory = directory;
        this.host = host;
        this.reactor = reactor;
    }

    void dial(long peerId) {
        if (!host.isConnected(peerId)) {
            wanted.putIfAbsent(peerId, 0);
            connect(peerId);
        }
    }

    void onAccepted(int fd) {
        try {
            int uid = begin(fd, 0).peer().uid();
            List<Handshake> unfinished = handshakes.stream()
                    .filter(other -> !other.isDialled() && other.peer().uid() == uid)
                    .toList();
            if (unfinished.size() > MAX_HANDSHAKES_PER_UID) {
                unfinished.get(0).abort("it did not finish its handshake");
            }
        } catch (IOException e) {
            Log.warn("Cannot accept a connection in " + directory, e);
        }
    }

    /** Returns 0 if a process that dialled us may have a channel, or else the reason for {@link Greeting#REFUSED}. */
    int admit(Handshake handshake, long peerId) {
        int uid = handshake.peer().uid();
        if (peerId == host.id() || !directory.vouchesFor(peerId, uid)) {
            return Greeting.UNKNOWN_ID;
        }
        if (!hasRoomFor(handshake.account(), peerId)) {
            return Greeting.TOO_MANY_PEERS;
        }
        // When two dial each other at once, the lower id's connection wins.
        Handshake rival = handshakeWith(peerId);
        if (host.isConnected(peerId) || (rival != null && (!rival.isDialled() || host.id() < peerId))) {
            return Greeting.CROSSED;
        }
        if (rival != null) {
            rival.abort("it dialled at the same time");
        }
        return 0;
    }

    void onEstablished(Handshake handshake, Segment ours, Segment theirs) {
        long peerId = handshake.peerId();
        channels.values().removeIf(count -> count.get() == 0);
        AtomicInteger open = channels.computeIfAbsent(handshake.account(), account -> new AtomicInteger());
        Runnable sweep = () -> directory.removeIfDead(directory.socket(peerId));
        Link link = new SocketLink(
                handshake.socket(), handshake.identity(), reactor, () -> reactor.schedule(SWEEP_DELAY_MS, sweep));
        Channel channel = new Channel(ours, theirs.andOnRelease(open::decrementAndGet), link);
        // Nothing can fail between the channel and its new owner.
        open.incrementAndGet();
        handshake.handOver();
        host.attach(peerId, channel);
        wanted.remove(peerId);
    }

    /** After an error, which may have cost a wanted peer its handshake or its timer. */
    void recover() {
        for (long peerId : List.copyOf(wanted.keySet())) {
            if (host.isConnected(peerId)) {
                wanted.remove(peerId);
            } else if (handshakeWith(peerId) == null) {
                redial(peerId, "this process met an error while it dialled");
            }
        }
    }

    /** Dials again in a moment, if this process wants the peer and has not tried too often. */
    void redial(long peerId, String cause) {
        Integer redials = wanted.computeIfPresent(peerId, (key, count) -> count + 1);
        if (redials != null && redials > MAX_REDIALS) {
            giveUp(peerId, cause);
        } else if (redials != null) {
            host.delayed(peerId, cause);
            reactor.schedule(REDIAL_MS, () -> connect(peerId));
        }
    }

    void onFailed(Handshake handshake, String cause) {
        giveUp(handshake.peerId(), cause);
    }

    void forget(Handshake handshake) {
        handshakes.remove(handshake);
        reactor.unwatch(handshake.socket().fd());
    }

    /** Call once the driver thread has ended. */
    void close() {
        List.copyOf(handshakes).forEach(Handshake::end);
    }

    private void connect(long peerId) {
        if (!wanted.containsKey(peerId) || handshakeWith(peerId) != null) {
            return;
        }
        Handshake handshake = null;
        try {
            handshake = begin(Linux.connect(directory.socket(peerId)), peerId);
            if (!directory.vouchesFor(peerId, handshake.peer().uid())) {
                throw new IOException("its socket is gone, or is not its own");
            }
            if (!hasRoomFor(handshake.account(), peerId)) {
                throw new IOException("this process has too many peers of that user. Raise jbinder.maxPeersPerUid");
            }
            handshake.sendHello();
        } catch (IOException e) {
            if (handshake != null) {
                handshake.end();
            }
            onConnectFailed(peerId, e);
        } catch (Throwable e) {
            if (handshake != null) {
                handshake.end();
            }
            throw e;
        }
    }

    private void onConnectFailed(long peerId, IOException failure) {
        int errno = failure instanceof ErrnoException e ? e.errno() : 0;
        if (errno == ErrnoException.EAGAIN) {
            // Its backlog is full: it is alive, but stopped or swamped.
            host.delayed(peerId, "it accepts no connection: it is stopped, or has too many to accept");
            reactor.schedule(REDIAL_MS, () -> connect(peerId));
        } else if (errno == ErrnoException.ECONNREFUSED || errno == ErrnoException.ENOENT) {
            directory.removeIfDead(directory.socket(peerId));
            giveUp(peerId, directory.exists() ? Transport.GONE : "the directory " + directory + " has been deleted");
        } else {
            giveUp(peerId, String.valueOf(failure.getMessage()));
        }
    }

    /** Takes over the descriptor, also when it fails. */
    private Handshake begin(int fd, long peerId) throws IOException {
        UnixSocket socket = UnixSocket.adopt(fd);
        Handshake handshake = null;
        try {
            Handshake begun = new Handshake(this, host, socket, Linux.peerCredentials(fd), peerId);
            handshake = begun;
            reactor.watch(fd, hungUp -> begun.onReadable());
            handshakes.add(handshake);
            return handshake;
        } catch (Throwable e) {
            handshakes.remove(handshake);
            reactor.unwatch(fd);
            socket.close();
            throw e;
        }
    }

    private boolean hasRoomFor(String account, long peerId) {
        long underWay = handshakes.stream()
                .filter(other -> other.account().equals(account) && other.peerId() != 0 && other.peerId() != peerId)
                .count();
        AtomicInteger open = channels.get(account);
        return (open == null ? 0 : open.get()) + underWay < host.maxPeersPerUid();
    }

    private @Nullable Handshake handshakeWith(long peerId) {
        return handshakes.stream()
                .filter(handshake -> handshake.peerId() == peerId)
                .findAny()
                .orElse(null);
    }

    private void giveUp(long peerId, String cause) {
        if (wanted.containsKey(peerId)) {
            host.unreachable(peerId, cause);
            wanted.remove(peerId);
        }
    }
}
