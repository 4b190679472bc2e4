package io.jbinder.perf.internal.turns;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;

/**
 * Hands out turns to {@link Player}s. A shared machine can change its speed threefold from one second to the next, for
 * instance when the host moves a virtual core to another die; players that take short turns meet the same mix.
 */
public final class Referee implements AutoCloseable {
    private static final long POLL_INTERVAL_NS = 20_000_000;

    private record Seat(Future<?> end, SocketChannel socket) {}

    private final SocketAddress address;
    private final Player self;
    private final ServerSocketChannel listener;
    private final List<Seat> seats = new ArrayList<>();
    private long compilingMillis;

    /** Referees nest: this one waits for a turn as {@code self} before each one that it hands out. */
    public Referee(Path socketFile, Player self) throws IOException {
        this(StandardProtocolFamily.UNIX, UnixDomainSocketAddress.of(socketFile), self);
    }

    private Referee(StandardProtocolFamily family, SocketAddress address, Player self) throws IOException {
        this.address = address;
        this.self = self;
        listener = ServerSocketChannel.open(family);
        try {
            listener.bind(address).configureBlocking(false);
        } catch (IOException e) {
            listener.close();
            throw new IOException("cannot listen at " + address + ": " + e.getMessage(), e);
        }
    }

    /** For players on JVMs that have no Unix sockets. It listens on a free {@link #port}. */
    public static Referee onLoopback() throws IOException {
        InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
        return new Referee(StandardProtocolFamily.INET, new InetSocketAddress(loopback, 0), new Player(null));
    }

    public int port() throws IOException {
        return ((InetSocketAddress) listener.getLocalAddress()).getPort();
    }

    /** How long the players' JITs have worked since their first turns, as far as the players tell. */
    public long compilingMillis() {
        return compilingMillis;
    }

    /** Returns when a player that was just started waits for its first turn, or has come to its {@code end}. */
    public void admit(Future<?> end) throws IOException {
        while (!end.isDone()) {
            SocketChannel socket = listener.accept();
            if (socket != null) {
                Seat seat = new Seat(end, socket);
                seats.add(seat);
                awaitYield(seat);
                return;
            }
            LockSupport.parkNanos(POLL_INTERVAL_NS);
        }
    }

    public boolean hasPlayers() {
        return !seats.isEmpty();
    }

    /** Gives each player one turn, in the order of admission or against it. */
    public void lap(boolean backwards) throws IOException {
        List<Seat> order = new ArrayList<>(seats);
        if (backwards) {
            Collections.reverse(order);
        }
        for (Seat seat : order) {
            self.awaitTurn();
            awaitYield(seat, ByteBuffer.allocate(1));
        }
    }

    /** Players that still wait get an exception. */
    @Override
    public void close() throws IOException {
        for (Seat seat : seats) {
            seat.socket().close();
        }
        listener.close();
        if (address instanceof UnixDomainSocketAddress file) {
            Files.deleteIfExists(file.getPath());
        }
    }

    private void awaitYield(Seat seat, ByteBuffer... permit) throws IOException {
        boolean yielded;
        try {
            seat.socket().write(permit);
            ByteBuffer answer = ByteBuffer.allocate(1);
            yielded = seat.socket().read(answer) > 0;
            compilingMillis += Byte.toUnsignedInt(answer.get(0));
        } catch (IOException playerDied) {
            yielded = false;
        }
        if (!yielded) {
            seats.remove(seat);
            seat.socket().close();
            while (!seat.end().isDone()) {
                LockSupport.parkNanos(POLL_INTERVAL_NS);
            }
        }
    }
}
