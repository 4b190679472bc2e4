package io.jbinder.jmh.internal.meter;

import io.jbinder.jmh.internal.rig.ServerJvm;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;
import org.openjdk.jmh.runner.IterationType;

/**
 * Makes a fork wait for its turn before each measured iteration: it writes a byte to a socket, and sleeps until it gets
 * one back. This is a profiler only because that hook runs while JMH's worker threads are asleep.
 */
public final class Turns implements InternalProfiler {
    private final String socketFile;
    private @Nullable SocketChannel socket;

    public Turns(String socketFile) {
        this.socketFile = socketFile;
    }

    @Override
    public String getDescription() {
        return "Takes turns with other forks";
    }

    @Override
    public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
        if (iteration.getType() == IterationType.MEASUREMENT) {
            try {
                ServerJvm.pauseAll();
                awaitTurn();
                ServerJvm.resumeAll();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    @Override
    public List<ScalarResult> afterIteration(
            BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
        return List.of();
    }

    private void awaitTurn() throws IOException {
        if (socket == null) {
            socket = SocketChannel.open(UnixDomainSocketAddress.of(socketFile));
        }
        socket.write(ByteBuffer.allocate(1));
        if (socket.read(ByteBuffer.allocate(1)) < 0) {
            throw new EOFException("The run has ended");
        }
    }
}
