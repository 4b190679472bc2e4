package io.jbinder.cli.internal.manager;

import io.jbinder.parcel.RemoteException;
import io.jbinder.servicemanager.ServiceManager;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Android's {@code dumpsys}. */
@Command(
        name = "dumpsys",
        description = "Print the state of one service, or of all.",
        exitCodeOnInvalidInput = 255,
        modelTransformer = DumpsysCommand.OptionsComeFirst.class,
        footerHeading = "%nExamples:%n",
        footer = {
            "  jbinder dumpsys -l",
            "  jbinder dumpsys -t 2 cache --verbose",
            "  jbinder dumpsys --pid --thread --clients cache",
            "  jbinder dumpsys --skip cache index",
            "",
            "Exits with 1 if a service is missing, fails or times out, and with 255 on wrong",
            "usage."
        })
@SuppressWarnings("NullAway.Init")
public final class DumpsysCommand implements Callable<Integer> {
    enum Priority {
        CRITICAL(ServiceManager.DUMP_FLAG_PRIORITY_CRITICAL),
        HIGH(ServiceManager.DUMP_FLAG_PRIORITY_HIGH),
        NORMAL(ServiceManager.DUMP_FLAG_PRIORITY_NORMAL);

        final int flag;

        Priority(int flag) {
            this.flag = flag;
        }
    }

    @Spec
    CommandSpec spec;

    @Mixin
    DirectoryOption directory;

    @Mixin
    DumpParts parts;

    @Option(names = "-l", description = "Only list the services.")
    boolean listOnly;

    @Option(names = "-t", paramLabel = "SECONDS", description = "The time for each service. Default: 10.")
    int seconds = 10;

    @Option(names = "-T", paramLabel = "MILLIS", description = "The same in milliseconds.")
    @Nullable
    Integer millis;

    @Option(
            names = "--priority",
            paramLabel = "LEVEL",
            description = "Only services of one of ${COMPLETION-CANDIDATES}.")
    @Nullable
    Priority priority;

    @Option(names = "--proto", description = "Only services that have a binary dump, and that dump.")
    boolean proto;

    @Option(names = "--skip", description = "Dump all services but the named ones.")
    boolean skip;

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Parameters(paramLabel = "SERVICE [ARGS]", description = "The service, and arguments for its dump. Default: all.")
    List<String> words = new ArrayList<>();

    @Override
    public Integer call() throws RemoteException, IOException {
        Duration timeout = millis == null ? Duration.ofSeconds(seconds) : Duration.ofMillis(millis);
        checkUsage(timeout);
        boolean named = !skip && !words.isEmpty();
        List<String> arguments = named ? words.subList(1, words.size()) : argumentsForAll();
        Set<String> skipped = skip
                ? words.stream().flatMap(word -> Stream.of(word.split(",", -1))).collect(Collectors.toSet())
                : Set.of();
        try (Visit visit = new Visit(directory)) {
            List<String> names = named ? words.subList(0, 1) : select(visit.names());
            boolean binary = proto || arguments.contains("--proto");
            String level = isUrgent() ? priority + " " : "";
            DumpOutput output = json
                    ? new JsonDumpOutput(spec.commandLine(), binary)
                    : new TextDumpOutput(spec.commandLine(), binary, names.size() > 1, level);
            if (listOnly || names.size() > 1) {
                output.list(names, skipped);
            }
            boolean complete = true;
            if (!listOnly) {
                Dumper dumper = new Dumper(visit, parts, arguments, timeout, output);
                for (String name : names) {
                    complete &= skipped.contains(name) || dumper.dump(name);
                }
            }
            output.finish();
            return complete ? 0 : 1;
        }
    }

    private void checkUsage(Duration timeout) {
        String fault = null;
        if (timeout.isNegative() || timeout.isZero()) {
            fault = "The timeout must be above 0";
        } else if (skip && words.isEmpty()) {
            fault = "--skip needs the names of services";
        } else if (listOnly && !words.isEmpty()) {
            fault = "-l takes no names";
        }
        if (fault != null) {
            throw new ParameterException(spec.commandLine(), fault);
        }
    }

    private List<String> select(ServiceManager manager) {
        List<String> names = new ArrayList<>(List.of(
                manager.listServices(priority == null ? ServiceManager.DUMP_FLAG_PRIORITY_ALL : priority.flag)));
        if (proto) {
            names.retainAll(Set.of(manager.listServices(ServiceManager.DUMP_FLAG_PROTO)));
        }
        return names;
    }

    private List<String> argumentsForAll() {
        List<String> arguments =
                new ArrayList<>(priority == null ? List.of() : List.of("--dump-priority", priority.name()));
        if (!isUrgent()) {
            arguments.add("-a");
        }
        if (proto) {
            arguments.add("--proto");
        }
        return arguments;
    }

    private boolean isUrgent() {
        return priority == Priority.CRITICAL || priority == Priority.HIGH;
    }

    /** What follows the service's name is the service's, even if it looks like one of our options. */
    static final class OptionsComeFirst implements CommandLine.IModelTransformer {
        @Override
        public CommandSpec transform(CommandSpec command) {
            command.parser().stopAtPositional(true);
            return command;
        }
    }
}
