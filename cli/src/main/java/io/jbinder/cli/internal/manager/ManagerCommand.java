package io.jbinder.cli.internal.manager;

import io.jbinder.cli.internal.CommandException;
import io.jbinder.engine.Driver;
import io.jbinder.servicemanager.internal.config.Findings;
import io.jbinder.servicemanager.internal.init.Daemon;
import io.jbinder.servicemanager.internal.init.RcFile;
import io.jbinder.servicemanager.internal.init.Timing;
import io.jbinder.servicemanager.internal.policy.Policy;
import io.jbinder.servicemanager.internal.registry.ManagerOptions;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Runs the service manager until it is told to stop. */
@Command(
        name = "manager",
        description = "Run the service manager, and the services of an .rc file.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  jbinder manager",
            "  jbinder manager --dir /run/jbinder --policy jbinder.policy --rc services.rc",
            "  jbinder manager --rc services.rc --check",
            "",
            "Prints one line when it is ready. SIGTERM or Ctrl-C stops the services and",
            "exits with 0. A faulty file or a critical service's crash loop gives 1."
        })
@SuppressWarnings("NullAway.Init")
public final class ManagerCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Mixin
    DirectoryOption directory;

    @Option(
            names = "--policy",
            paramLabel = "FILE",
            description = "Who may add, find and list which names. Default: this user and root.")
    @Nullable
    Path policyFile;

    @Option(
            names = "--rc",
            paramLabel = "PATH",
            description = "Services to start and supervise, in init.rc's language: a file, or a folder of .rc files."
                    + " May be given several times.")
    List<Path> rcPaths = new ArrayList<>();

    @Option(
            names = "--start-timeout",
            paramLabel = "SECONDS",
            description = "How long clients wait for a started service to register. Default: 30.")
    int startTimeoutSeconds = 30;

    @Option(names = "--check", description = "Only list the files' faults and warnings, and what would start.")
    boolean check;

    @Option(names = "--json", description = "Print the ready line, or the result of --check, as JSON.")
    boolean json;

    @Override
    public Integer call() throws InterruptedException, ExecutionException {
        if (startTimeoutSeconds < 1) {
            throw new ParameterException(
                    spec.commandLine(), "--start-timeout must be at least 1, not " + startTimeoutSeconds);
        }
        Findings findings = new Findings();
        Policy policy = policyFile == null ? Policy.standard() : Policy.read(policyFile, findings);
        RcFile rc = RcFile.read(rcPaths, findings);
        rc.checkAgainstMachine(findings);
        findings.all().forEach(this::log);
        if (check) {
            report(new CheckReport(findings.faults(), findings.warnings(), !findings.hasFatalFault(), rc.plan()));
            return findings.faults().isEmpty() ? 0 : 1;
        }
        return findings.hasFatalFault() ? 1 : run(policy, rcPaths.isEmpty() ? null : rc);
    }

    private void report(CheckReport report) {
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            out.println(Json.of(report));
        } else {
            report.print(out);
        }
        out.flush();
    }

    private int run(Policy policy, @Nullable RcFile rc) throws InterruptedException, ExecutionException {
        Driver driver = directory.driver();
        CompletableFuture<Optional<Daemon>> started = new CompletableFuture<>();
        // In place before any service starts, so that no signal leaves one behind.
        Thread onSignal = new Thread(() -> stop(started.join()), "stop");
        Runtime.getRuntime().addShutdownHook(onSignal);
        Timing timing = Timing.standard(Duration.ofSeconds(startTimeoutSeconds));
        try (Daemon daemon = new Daemon(driver, policy, rc, timing, ManagerOptions.STANDARD_TICK, this::log)) {
            started.complete(Optional.of(daemon));
            announce(driver);
            throw new CommandException(daemon.awaitFailure());
        } finally {
            started.complete(Optional.empty());
            Runtime.getRuntime().removeShutdownHook(onSignal);
        }
    }

    private void announce(Driver driver) {
        long pid = ProcessHandle.current().pid();
        PrintWriter out = spec.commandLine().getOut();
        out.println(
                json
                        ? Json.of(new Ready(true, driver.toString(), pid))
                        : "Service manager ready in " + driver + " (pid " + pid + ")");
        out.flush();
    }

    private void log(String line) {
        PrintWriter err = spec.commandLine().getErr();
        err.println(spec.qualifiedName() + ": " + line);
        err.flush();
    }

    /** A JVM that a signal ends exits with 128 plus its number, but to stop when told is a success. */
    private static void stop(Optional<Daemon> started) {
        started.ifPresent(daemon -> {
            daemon.close();
            Runtime.getRuntime().halt(0);
        });
    }

    record Ready(boolean ready, String directory, long pid) {}
}
