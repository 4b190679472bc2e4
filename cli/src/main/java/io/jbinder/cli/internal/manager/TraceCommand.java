package io.jbinder.cli.internal.manager;

import io.jbinder.cli.internal.CommandException;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import io.jbinder.servicemanager.internal.protocol.IInspector;
import io.jbinder.servicemanager.internal.protocol.IServiceManager;
import io.jbinder.servicemanager.internal.protocol.ProcessInfo;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Prints the calls that a world's processes serve. */
@Command(
        name = "trace",
        description = "Print transactions as they happen, until Ctrl-C.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  jbinder trace",
            "  jbinder trace echo --count 100",
            "  jbinder trace --json > calls.jsonl",
            "",
            "Needs the policy's 'inspect'. A process that starts later joins within a second."
        })
@SuppressWarnings("NullAway.Init")
public final class TraceCommand implements Callable<Integer> {
    private static final long RESCAN_MS = 250;

    @Spec
    CommandSpec spec;

    @Mixin
    DirectoryOption directory;

    @Option(names = "--count", paramLabel = "N", description = "Stop after this many transactions.")
    long count = Long.MAX_VALUE;

    @Option(names = "--json", description = "Print one line of JSON for each transaction.")
    boolean json;

    @Parameters(paramLabel = "NAME", description = "Trace only the processes of these services. Default: all.")
    List<String> names = new ArrayList<>();

    private final Set<Long> traced = new HashSet<>();

    @Override
    public Integer call() throws RemoteException, InterruptedException {
        if (count < 1) {
            throw new ParameterException(spec.commandLine(), "--count must be at least 1, not " + count);
        }
        TracePrinter printer = new TracePrinter(spec.commandLine(), json, count);
        try (Visit visit = new Visit(directory)) {
            for (String name : names) {
                if (inspectorOf(visit, name).isEmpty()) {
                    throw new CommandException("Service " + name + " does not exist");
                }
            }
            List<ProcessInfo> first = newProcesses(visit);
            visit.process().startThreadPool();
            printer.printHeader();
            visit.askAll(first, process -> attach(process, printer));
            printer.note("tracing " + first.size() + (first.size() == 1 ? " process" : " processes"));
            while (!printer.awaitEnd(RESCAN_MS) && visit.isOpen()) {
                try {
                    newProcesses(visit).forEach(process -> visit.inBackground(() -> attach(process, printer)));
                } catch (IllegalStateException noManager) {
                    // Traces go on without it, and its successor will list the processes again.
                }
            }
        }
        return 0;
    }

    private List<ProcessInfo> newProcesses(Visit visit) {
        Set<IBinder> wanted = names.stream()
                .flatMap(name -> inspectorOf(visit, name).stream())
                .collect(Collectors.toSet());
        return Stream.of(visit.ask(IServiceManager::listProcesses))
                .filter(process -> names.isEmpty() || wanted.contains(process.inspector.asBinder()))
                .filter(process -> traced.add(process.id))
                .toList();
    }

    private static Optional<IBinder> inspectorOf(Visit visit, String name) {
        return visit.ask(
                manager -> Optional.ofNullable(manager.getInspector(name)).map(IInspector::asBinder));
    }

    private static boolean attach(ProcessInfo process, TracePrinter printer) {
        try {
            process.inspector.trace(printer.sinkFor(process.pid));
            return true;
        } catch (DeadObjectException gone) {
            return false;
        } catch (RemoteException | RuntimeException e) {
            printer.note("cannot trace pid " + process.pid + ": " + e.getMessage());
            return false;
        }
    }
}
