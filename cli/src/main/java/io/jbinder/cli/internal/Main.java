package io.jbinder.cli.internal;

import io.jbinder.cli.internal.aidl.AidlCommand;
import io.jbinder.cli.internal.bench.BenchCommand;
import io.jbinder.cli.internal.manager.DumpsysCommand;
import io.jbinder.cli.internal.manager.GatewayCommand;
import io.jbinder.cli.internal.manager.ManagerCommand;
import io.jbinder.cli.internal.manager.ServiceCommand;
import io.jbinder.cli.internal.manager.StatsCommand;
import io.jbinder.cli.internal.manager.TraceCommand;
import io.jbinder.cli.internal.perf.PerfCommand;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** The {@code jbinder} command. Subcommands print through {@code spec.commandLine().getOut()} and {@code getErr()}. */
@Command(
        name = "jbinder",
        description = "Binder IPC for any JVM, over shared memory.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {
            ManagerCommand.class,
            ServiceCommand.class,
            DumpsysCommand.class,
            StatsCommand.class,
            TraceCommand.class,
            GatewayCommand.class,
            AidlCommand.class,
            BenchCommand.class,
            PerfCommand.class,
            ClasspathCommand.class,
            JvmOptionsCommand.class,
            CompletionCommand.class,
            CommandLine.HelpCommand.class,
        },
        footerHeading = "%nExamples:%n",
        footer = {
            "  jbinder bench",
            "  jbinder help manager",
            "  java $(jbinder jvm-options) -cp \"$(jbinder classpath)\" Server.java",
            "",
            "Exits with 0 on success, 1 on failure and 2 on wrong usage."
        })
public final class Main {
    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    public static void main(String[] args) {
        System.exit(commandLine().execute(args));
    }

    /** The whole command, for tests to run with their own writers. */
    public static CommandLine commandLine() {
        CommandLine jbinder = new CommandLine(new Main())
                // An argument that starts with @ is text, not a file of arguments.
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler(Failures::onUsageError)
                .setExecutionExceptionHandler(Failures::onFailure);
        String version = Main.class.getPackage().getImplementationVersion();
        jbinder.getCommandSpec().version("jbinder " + Objects.requireNonNullElse(version, "(not packaged)"));
        addHelp(jbinder);
        return jbinder;
    }

    private static void addHelp(CommandLine command) {
        CommandSpec spec = command.getCommandSpec();
        if (spec.findOption("--help") == null) {
            String[] names = spec.findOption('h') == null ? new String[] {"-h", "--help"} : new String[] {"--help"};
            spec.addOption(OptionSpec.builder(names)
                    .usageHelp(true)
                    .description("Show this help.")
                    .build());
        }
        command.getSubcommands().values().forEach(Main::addHelp);
    }
}
