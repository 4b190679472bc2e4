package io.jbinder.tests.faults;

import static io.jbinder.tests.harness.Await.until;

import io.jbinder.platform.internal.os.Linux;
import io.jbinder.platform.internal.os.Secrets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A socket with a process's name, behind which nobody answers unless the test does. */
final class Listener implements AutoCloseable {
    final long id;
    private final Path path;
    private final int fd;

    Listener(Path directory) throws IOException {
        this(directory, Secrets.next() | 1);
    }

    Listener(Path directory, long id) throws IOException {
        this.id = id;
        this.path = Wire.socketOf(directory, id);
        this.fd = Linux.listen(path, 16);
    }

    Wire accept() throws Exception {
        int[] accepted = new int[1];
        until("somebody dials", () -> (accepted[0] = Linux.accept(fd)) >= 0);
        return new Wire(accepted[0]);
    }

    @Override
    public void close() throws IOException {
        Files.deleteIfExists(path);
        Linux.close(fd);
    }
}
