package io.jbinder.cli.internal.manager;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.Deadline;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.text.Printable;
import io.jbinder.servicemanager.internal.protocol.IServiceManager;
import io.jbinder.servicemanager.internal.protocol.ProcessInfo;
import io.jbinder.servicemanager.internal.protocol.ProcessStats;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Shows the processes of a world. */
@Command(
        name = "stats",
        description = "Show each process with its threads, nodes, references and arena use.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  jbinder stats",
            "  jbinder stats --watch",
            "  jbinder stats --json",
            "",
            "Needs the policy's 'inspect'. Exits with 1 if a process does not answer."
        })
@SuppressWarnings("NullAway.Init")
public final class StatsCommand implements Callable<Integer> {
    private static final Duration REFRESH = Duration.ofSeconds(1);
    private static final Duration ANSWER_TIME = Duration.ofSeconds(2);
    private static final String CLEAR_SCREEN = "\033[H\033[2J";
    private static final String ROW = "%8s %6s %9s %6s %6s %6s %5s %19s %10s %10s  %s%n";

    @Spec
    CommandSpec spec;

    @Mixin
    DirectoryOption directory;

    @Option(names = "--watch", description = "Show it again every second, until Ctrl-C.")
    boolean watch;

    @Option(names = "--json", description = "Print JSON; with --watch, one line each time.")
    boolean json;

    @Override
    public Integer call() throws RemoteException, InterruptedException {
        PrintWriter out = spec.commandLine().getOut();
        try (Visit visit = new Visit(directory)) {
            List<Row> rows = show(visit, out);
            while (watch && Terminal.isRead(out)) {
                Thread.sleep(REFRESH.toMillis());
                try {
                    show(visit, out);
                } catch (IllegalStateException noManager) {
                    if (!visit.isOpen()) {
                        break;
                    }
                    spec.commandLine()
                            .getErr()
                            .println(spec.qualifiedName() + ": " + Printable.of(noManager.getMessage()));
                }
            }
            return watch || rows.stream().allMatch(row -> row.error() == null) ? 0 : 1;
        }
    }

    private List<Row> show(Visit visit, PrintWriter out) {
        List<Row> rows = visit.askAll(List.of(visit.ask(IServiceManager::listProcesses)), StatsCommand::ask).stream()
                .flatMap(Optional::stream)
                .sorted(Comparator.comparingInt(Row::pid))
                .toList();
        if (json) {
            out.println(Json.of(Map.of("processes", rows)));
            return rows;
        }
        if (watch) {
            out.print(Terminal.isStandardOutput() ? CLEAR_SCREEN : System.lineSeparator());
        }
        out.printf(
                Locale.ROOT,
                ROW,
                "PID",
                "UID",
                "THREADS",
                "QUEUED",
                "NODES",
                "REFS",
                "PEERS",
                "ARENA",
                "SENT",
                "RECEIVED",
                "NAMES");
        rows.forEach(row -> print(row, out));
        return rows;
    }

    /** Empty for a process that has died meanwhile. */
    private static Optional<Row> ask(ProcessInfo process) {
        Deadline deadline = Deadline.after(ANSWER_TIME);
        try (deadline) {
            return Optional.of(Row.of(process, Objects.requireNonNull(process.inspector.stats()), null));
        } catch (DeadObjectException gone) {
            return Optional.empty();
        } catch (RemoteException | RuntimeException e) {
            return Optional.of(
                    Row.of(process, null, e instanceof CallTimeoutException ? "does not answer" : e.toString()));
        }
    }

    private static void print(Row row, PrintWriter out) {
        int more = row.nameCount() - row.names().size();
        String names = Printable.of(String.join(" ", row.names())) + (more > 0 ? " and " + more + " more" : "");
        ProcessStats stats = row.stats();
        if (stats == null) {
            out.printf(Locale.ROOT, "%8d %6d  (%s)  %s%n", row.pid(), row.uid(), Printable.of(row.error()), names);
            return;
        }
        String threads = stats.busyThreads + "/" + stats.threads + "/" + stats.maxThreads;
        String arena = size(stats.arenaBytes) + "/" + size(stats.arenaCapacity);
        out.printf(
                Locale.ROOT,
                ROW,
                row.pid(),
                row.uid(),
                threads,
                stats.queued,
                stats.nodes,
                stats.references,
                stats.peers,
                arena,
                stats.callsSent,
                stats.callsReceived,
                names);
    }

    private static String size(long bytes) {
        int power = bytes < 1024 ? 0 : Math.min(3, (Long.SIZE - 1 - Long.numberOfLeadingZeros(bytes)) / 10);
        return power == 0
                ? bytes + "B"
                : String.format(Locale.ROOT, "%.1f%ciB", bytes / Math.pow(1024, power), " KMG".charAt(power));
    }

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Row(
            int pid,
            long uid,
            List<String> names,
            int nameCount,
            @Nullable ProcessStats stats,
            @Nullable String error) {
        static Row of(ProcessInfo process, @Nullable ProcessStats stats, @Nullable String error) {
            return new Row(
                    process.pid,
                    Integer.toUnsignedLong(process.uid),
                    List.of(process.names),
                    process.nameCount,
                    stats,
                    error);
        }
    }
}
