package io.jbinder.tests.faults;

import static io.jbinder.tests.harness.Await.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.engine.internal.process.LocalProcess;
import io.jbinder.engine.internal.transport.unix.Greeting;
import io.jbinder.engine.internal.transport.unix.UnixSocket;
import io.jbinder.platform.internal.os.Linux;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.concurrent.locks.LockSupport;

/** A bare socket in a test's directory, on which a test speaks the handshake itself. */
final class Wire implements AutoCloseable {
    private final UnixSocket socket;
    private int memoryFd = -1;

    Wire(int fd) {
        socket = new UnixSocket(fd);
    }

    static Wire to(Path directory, long processId) throws IOException {
        return new Wire(Linux.connect(socketOf(directory, processId)));
    }

    static Path socketOf(Path directory, long processId) {
        return directory.resolve(HexFormat.of().toHexDigits(processId) + ".sock");
    }

    static long idOf(Actor actor) throws Exception {
        return actor.ask(stage -> LocalProcess.of(stage.process()).id());
    }

    void send(byte[] bytes, int... fds) throws IOException {
        socket.send(bytes, fds);
    }

    Greeting receive() throws Exception {
        byte[] message = new byte[Greeting.SIZE];
        long end = System.nanoTime() + Await.WATCHDOG.toNanos();
        int count;
        while ((count = socket.receive(message.length)) == 0 && System.nanoTime() - end < 0) {
            LockSupport.parkNanos(20_000);
        }
        assertThat(count).as("bytes of the greeting").isEqualTo(message.length);
        for (int i = 0; i < count; i++) {
            message[i] = socket.receivedByte(i);
        }
        Arrays.stream(socket.takeDescriptors()).forEach(fd -> memoryFd = fd);
        return Greeting.decode(message);
    }

    /** The memory that came with the last greeting. */
    int memoryFd() {
        return memoryFd;
    }

    /** Throws away whatever has come. */
    boolean isHungUp() {
        int count;
        do {
            count = socket.receive(UnixSocket.MAX_BYTES);
            Arrays.stream(socket.takeDescriptors()).forEach(Linux::close);
        } while (count > 0);
        return count == UnixSocket.END;
    }

    void awaitHangUp() throws Exception {
        until("the other side hangs up", this::isHungUp);
    }

    @Override
    public void close() {
        socket.close();
        Linux.close(memoryFd);
    }
}
