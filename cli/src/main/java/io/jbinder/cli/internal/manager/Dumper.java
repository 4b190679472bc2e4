package io.jbinder.cli.internal.manager;

import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.Deadline;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.ParcelFileDescriptor;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.text.Printable;
import io.jbinder.servicemanager.internal.protocol.IInspector;
import io.jbinder.servicemanager.internal.protocol.IServiceManager;
import io.jbinder.servicemanager.internal.protocol.Names;
import io.jbinder.servicemanager.internal.protocol.ProcessStats;
import io.jbinder.servicemanager.internal.support.Lane;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Fetches the parts of services' dumps, each service within its time. */
record Dumper(Visit visit, DumpParts parts, List<String> arguments, Duration timeout, DumpOutput output) {
    /** Returns whether all went well. */
    boolean dump(String name) throws IOException {
        IBinder service = visit.names().checkService(name);
        if (service == null) {
            output.missing(name);
            return false;
        }
        output.begin(name);
        long startNs = System.nanoTime();
        Deadline deadline = Deadline.after(timeout);
        try (deadline) {
            describe(name, service);
            if (parts.wantsDump() && name.equals(Names.MANAGER)) {
                // Handle 0 takes no descriptor, since a full pipe would stall it.
                Stream.of(visit.ask(IServiceManager::describeSupervised))
                        .forEach(line -> output.line(Printable.of(line)));
            } else if (parts.wantsDump()) {
                copyDump(service, timeout.minusNanos(System.nanoTime() - startNs));
            }
            return true;
        } catch (CallTimeoutException | ClosedChannelException late) {
            output.timedOut(name, timeout);
            return false;
        } catch (RemoteException | RuntimeException e) {
            output.failed(name, Objects.requireNonNullElse(e.getMessage(), e.toString()));
            return false;
        } finally {
            output.end(name, Duration.ofNanos(System.nanoTime() - startNs));
        }
    }

    private void describe(String name, IBinder service) throws RemoteException {
        if (parts.pid) {
            try (Parcel data = Parcel.obtain();
                    Parcel reply = Parcel.obtain()) {
                service.transact(IBinder.DEBUG_PID_TRANSACTION, data, reply, 0);
                int pid = reply.readInt();
                output.fact("pid", pid, (parts.isPidAlone() ? "" : "Service host process PID: ") + pid);
            }
        }
        if (parts.stability) {
            // Every object has the level of Android's own Java services.
            output.fact("stability", "system", "Stability: system stability");
        }
        if (parts.thread) {
            ProcessStats stats = inspectorOf(name).stats();
            output.fact(
                    "threads",
                    new Pool(stats.busyThreads, stats.threads),
                    "Threads in use: " + stats.busyThreads + "/" + stats.threads);
        }
        if (parts.clients) {
            int[] pids = inspectorOf(name).holderPids(service);
            output.fact(
                    "clientPids",
                    pids,
                    "Client PIDs: "
                            + IntStream.of(pids).mapToObj(String::valueOf).collect(Collectors.joining(", ")));
        }
    }

    private IInspector inspectorOf(String name) {
        return visit.ask(manager -> Optional.ofNullable(manager.getInspector(name)))
                .orElseThrow(() -> new IllegalStateException("its process cannot be inspected"));
    }

    /** Throws a closed channel's exception when the time is up. */
    private void copyDump(IBinder service, Duration left) throws IOException, RemoteException {
        ParcelFileDescriptor[] pipe = ParcelFileDescriptor.createPipe();
        Lane alarm = new Lane("dump-alarm");
        CompletableFuture<Optional<Exception>> call = new CompletableFuture<>();
        visit.inBackground(() -> call.complete(requestDump(service, pipe[1], left)));
        try (ParcelFileDescriptor source = pipe[0];
                FileChannel channel = source.openChannel()) {
            // A channel, unlike a stream, ends a blocked read when it is closed.
            alarm.after(left, () -> close(channel));
            output.copy(Channels.newInputStream(channel));
        } finally {
            alarm.close();
        }
        Exception failure = call.join().orElse(null);
        if (failure instanceof RemoteException remote) {
            throw remote;
        } else if (failure != null) {
            throw new IllegalStateException(failure.getMessage(), failure);
        }
    }

    private Optional<Exception> requestDump(IBinder service, ParcelFileDescriptor sink, Duration left) {
        Deadline deadline = Deadline.after(left);
        try (deadline;
                sink) {
            service.dump(sink.getFileDescriptor(), arguments.toArray(String[]::new));
            return Optional.empty();
        } catch (IOException | RemoteException | RuntimeException e) {
            return Optional.of(e);
        }
    }

    private static void close(FileChannel channel) {
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    record Pool(int busy, int total) {}
}
