package io.jbinder.engine;

import io.jbinder.engine.internal.process.LocalProcess;
import io.jbinder.engine.internal.transport.Transport;
import io.jbinder.engine.internal.transport.embedded.EmbeddedWorld;
import io.jbinder.engine.internal.transport.unix.Directory;
import io.jbinder.platform.internal.jvm.Headroom;
import io.jbinder.platform.internal.memory.Memory;
import io.jbinder.platform.internal.os.Switches;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * A world of processes that can reach each other; what {@code /dev/binder} is on Android. Safe for any thread.
 *
 * <p>Each factory throws {@link IllegalStateException}, with the remedy, if the JVM lacks something that it needs.
 */
public final class Driver implements AutoCloseable {
    private final Transport.Factory transports;
    private final Set<LocalProcess> processes = new HashSet<>();
    private boolean closed;

    private Driver(Transport.Factory transports) {
        this.transports = transports;
    }

    /** A new world inside this JVM: no daemon, no socket, no native code, any operating system. */
    public static Driver embedded() {
        checkJvm();
        return new Driver(new EmbeddedWorld());
    }

    /**
     * The world of every JVM that opens this directory, on Linux. Whoever may write to the directory may join. A
     * missing one is created for its owner alone.
     *
     * @throws UnsupportedOperationException unless this is Linux on x86-64 or AArch64
     * @throws IllegalArgumentException if the path is too long for a Unix socket
     * @throws UncheckedIOException if the directory cannot be created or used
     */
    public static Driver at(Path directory) {
        checkJvm();
        return new Driver(Directory.at(directory));
    }

    /**
     * The world at {@code $JBINDER_DIR}, or else in this user's private directory under {@code java.io.tmpdir}.
     *
     * @throws SecurityException if the private directory belongs to another user or is open to others
     */
    public static Driver system() {
        checkJvm();
        String named = System.getenv("JBINDER_DIR");
        return named == null || named.isEmpty() ? new Driver(Directory.ofThisUser()) : at(Path.of(named));
    }

    /** Opens a process with {@link ProcessConfig#defaults()}. */
    public BinderProcess open() {
        return open(ProcessConfig.defaults());
    }

    /**
     * Opens a process. A JVM may hold many.
     *
     * @throws UncheckedIOException if the process cannot listen in the directory
     */
    public synchronized BinderProcess open(ProcessConfig config) {
        if (closed) {
            throw new IllegalStateException("The driver is closed");
        }
        if (Objects.requireNonNull(config, "config").testUid().isPresent() && !(transports instanceof EmbeddedWorld)) {
            throw new IllegalArgumentException(
                    "A test uid needs Driver.embedded(). Between JVMs, the kernel says who a caller is");
        }
        Headroom.checkToBegin();
        LocalProcess process = new LocalProcess(config, transports, BinderProcess::new, this::forget);
        processes.add(process);
        return process.facade();
    }

    /** Closes every process that was opened through this object. */
    @Override
    public void close() {
        List<LocalProcess> open;
        synchronized (this) {
            closed = true;
            open = List.copyOf(processes);
        }
        open.forEach(LocalProcess::close);
    }

    /** The directory, or {@code embedded}. */
    @Override
    public String toString() {
        return transports.toString();
    }

    private static void checkJvm() {
        Memory.check();
        Switches.check();
    }

    private synchronized void forget(LocalProcess process) {
        processes.remove(process);
    }
}
