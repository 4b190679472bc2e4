package io.jbinder.cli.internal.manager;

import io.jbinder.engine.Driver;
import io.jbinder.gateway.Gateway;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Runs a gateway until it is told to stop. */
@Command(
        name = "gateway",
        description = "Join this world to those of other hosts.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  jbinder gateway --listen 0.0.0.0:7443 --export 'prices*' \\",
            "      --cert a.pem --key a.key --ca ca.pem",
            "  jbinder gateway --connect a.example:7443 --import prices \\",
            "      --cert b.pem --key b.key --ca ca.pem",
            "",
            "Prints one line when it is ready, and logs links and names to stderr.",
            "SIGTERM or Ctrl-C ends the links and exits with 0."
        })
@SuppressWarnings("NullAway.Init")
public final class GatewayCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Mixin
    DirectoryOption directory;

    @Option(names = "--listen", paramLabel = "HOST:PORT", description = "Take links here. Port 0 picks a free one.")
    @Nullable
    String listen;

    @Option(
            names = "--connect",
            paramLabel = "HOST:PORT",
            description = "Keep a link to this gateway. May be given several times.")
    List<String> connect = new ArrayList<>();

    @Option(
            names = "--export",
            paramLabel = "NAME",
            description = "Let peers have this service; a * at the end covers many. May be given several times.")
    List<String> exports = new ArrayList<>();

    @Option(
            names = "--import",
            paramLabel = "NAME",
            description = "Register a peer's service here; written as for --export.")
    List<String> imports = new ArrayList<>();

    @Option(names = "--cert", paramLabel = "FILE", description = "This gateway's certificate, in PEM.")
    @Nullable
    Path certificate;

    @Option(names = "--key", paramLabel = "FILE", description = "Its private key, in PEM and PKCS #8.")
    @Nullable
    Path key;

    @Option(names = "--ca", paramLabel = "FILE", description = "The authorities that sign the peers' certificates.")
    @Nullable
    Path authority;

    @Option(names = "--plaintext", description = "Do without TLS: whoever reaches the network can read and make calls.")
    boolean plainText;

    @Option(
            names = "--policy",
            paramLabel = "FILE",
            description = "The user of each certificate's callers. Default: 65534 for all.")
    @Nullable
    Path policy;

    @Option(
            names = "--silence",
            paramLabel = "SECONDS",
            description = "How long a link may be silent before its objects are dead. Default: 5.")
    @Nullable
    Double silenceSeconds;

    @Option(names = "--json", description = "Print the ready line as JSON.")
    boolean json;

    @Override
    public Integer call() throws InterruptedException {
        Gateway.Builder settings = settings();
        if (certificate != null && key != null && authority != null) {
            settings.tls(certificate, key, authority);
        }
        if (policy != null) {
            settings.policy(policy);
        }
        Driver driver = directory.driver();
        Gateway gateway = settings.log(this::log).start(driver);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(gateway), "stop"));
        announce(
                new Ready(true, driver.toString(), ProcessHandle.current().pid(), listen == null ? 0 : gateway.port()));
        new CountDownLatch(1).await();
        return 0;
    }

    /** All that is wrong usage, which needs no file to be read. */
    private Gateway.Builder settings() {
        long files =
                Stream.of(certificate, key, authority).filter(Objects::nonNull).count();
        require(listen != null || !connect.isEmpty(), "Give --listen or --connect");
        require(!exports.isEmpty() || !imports.isEmpty(), "Give --export or --import");
        require(plainText || files == 3, "Give --cert, --key and --ca for TLS, or --plaintext to do without");
        require(
                !plainText || (files == 0 && policy == null),
                "--plaintext goes with none of --cert, --key, --ca and --policy");
        try {
            Gateway.Builder settings =
                    Gateway.builder().exports(exports.toArray(String[]::new)).imports(imports.toArray(String[]::new));
            connect.forEach(settings::connect);
            if (listen != null) {
                settings.listen(listen);
            }
            if (silenceSeconds != null) {
                settings.silence(Duration.ofMillis(Math.round(silenceSeconds * 1000)));
            }
            return plainText ? settings.plainText() : settings;
        } catch (IllegalArgumentException e) {
            throw new ParameterException(spec.commandLine(), e.getMessage(), e);
        }
    }

    private void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new ParameterException(spec.commandLine(), otherwise);
        }
    }

    private void announce(Ready ready) {
        String port = listen == null ? "" : ", on port " + ready.port();
        PrintWriter out = spec.commandLine().getOut();
        out.println(
                json ? Json.of(ready) : "Gateway ready in " + ready.directory() + " (pid " + ready.pid() + ")" + port);
        out.flush();
    }

    private void log(String line) {
        PrintWriter err = spec.commandLine().getErr();
        err.println(spec.qualifiedName() + ": " + line);
        err.flush();
    }

    /** A JVM that a signal ends exits with 128 plus its number, but to stop when told is a success. */
    private static void stop(Gateway gateway) {
        gateway.close();
        Runtime.getRuntime().halt(0);
    }

    /** The port is 0 if it does not listen. */
    record Ready(boolean ready, String directory, long pid, int port) {}
}
