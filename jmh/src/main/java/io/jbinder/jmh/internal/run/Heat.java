package io.jbinder.jmh.internal.run;

import io.jbinder.jmh.internal.suite.Case;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.openjdk.jmh.results.RunResult;

/**
 * Measures cases that are compared with each other. Their forks start and warm up one after another, and then take
 * turns, an iteration each. A shared machine can change its speed threefold from one second to the next, for instance
 * when the host moves a virtual core to another die; this way each case meets the same mix.
 */
final class Heat implements AutoCloseable {
    private static final long ACCEPT_INTERVAL_NS = 20_000_000;

    private record Entrant(Future<RunResult> result, SocketChannel turns) {}

    private final Forks forks;
    private final Path socketFile;
    private final ServerSocketChannel listener;
    private final Deque<Entrant> waiting = new ArrayDeque<>();

    Heat(Forks forks, Path socketFile) throws IOException {
        this.forks = forks;
        this.socketFile = socketFile;
        listener = ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(UnixDomainSocketAddress.of(socketFile));
        listener.configureBlocking(false);
    }

    /** Returns when the fork is warm and waits for its first turn, or has failed. */
    Future<RunResult> enter(Case entrant) throws IOException {
        FutureTask<RunResult> result = new FutureTask<>(() -> forks.measure(entrant, socketFile));
        new Thread(result, "jmh").start();
        while (!result.isDone()) {
            SocketChannel turns = listener.accept();
            if (turns != null) {
                awaitYield(new Entrant(result, turns));
                break;
            }
            LockSupport.parkNanos(ACCEPT_INTERVAL_NS);
        }
        return result;
    }

    /** Hands out turns until every fork has ended. */
    void run() throws IOException {
        for (Entrant next = waiting.poll(); next != null; next = waiting.poll()) {
            awaitYield(next, ByteBuffer.allocate(1));
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        Files.delete(socketFile);
    }

    private void awaitYield(Entrant entrant, ByteBuffer... permit) throws IOException {
        boolean yielded;
        try {
            entrant.turns().write(permit);
            yielded = entrant.turns().read(ByteBuffer.allocate(1)) > 0;
        } catch (IOException forkDied) {
            yielded = false;
        }
        if (yielded) {
            waiting.add(entrant);
            return;
        }
        entrant.turns().close();
        while (!entrant.result().isDone()) {
            LockSupport.parkNanos(ACCEPT_INTERVAL_NS);
        }
    }
}
