package io.jbinder.servicemanager.internal.init;

import io.jbinder.platform.internal.os.Self;
import io.jbinder.servicemanager.internal.config.Accounts;
import io.jbinder.servicemanager.internal.config.Findings;
import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Starts services' processes. The arguments go to the kernel as they are; no shell sees them. */
final class Launcher {
    private static final String DIRECTORY_VARIABLE = "JBINDER_DIR";
    private static final String SERVICE_VARIABLE = "JBINDER_SERVICE";

    /** These make the C library load code or data into whatever program has them. */
    private static final Pattern LOADER_VARIABLE = Pattern.compile("LD_.*|GLIBC_TUNABLES|(GCONV_|LOC|NLS)PATH");

    private final Path directory;

    Launcher(Path directory) {
        this.directory = directory;
    }

    /** Refuses a service that this manager could never start as the file says. */
    static void check(RcService service) {
        obstacle(service).ifPresent(cause -> {
            throw service.line.fault(cause);
        });
    }

    /** Only warns, since a file may be checked by another user or on another machine than the one that runs it. */
    static void foresee(RcService service, Findings findings) {
        obstacle(service).ifPresent(cause -> findings.warn(service.line, cause));
        try {
            Programs.require(service.command.get(0));
        } catch (IOException e) {
            findings.warn(service.line, String.valueOf(e.getMessage()));
        }
        Charset charset = charsetOfArguments();
        if (!Stream.concat(service.command.stream(), service.environment.values().stream())
                .allMatch(charset.newEncoder()::canEncode)) {
            findings.warn(
                    service.line,
                    "'%s' gets a ? for each character that %s lacks; start the manager with LC_ALL=C.UTF-8"
                            .formatted(service.name, charset));
        }
        Restrictions.of(service, findings::warn);
    }

    Process launch(RcService service) throws IOException {
        List<String> command = wrappers(service);
        Map<String, String> environment = new LinkedHashMap<>(service.environment);
        String program = Programs.require(service.command.get(0));
        if (!command.isEmpty()) {
            command.addAll(moveLoaderVariables(environment, program));
        }
        command.add(program);
        command.addAll(service.command.subList(1, service.command.size()));
        ProcessBuilder builder = new ProcessBuilder(command).inheritIO().redirectInput(new File("/dev/null"));
        builder.environment().putAll(marks(service));
        builder.environment().putAll(environment);
        return builder.start();
    }

    /** The variables that each service gets. */
    Map<String, String> marks(RcService service) {
        return Map.of(DIRECTORY_VARIABLE, directory.toString(), SERVICE_VARIABLE, service.name);
    }

    /** The programs that restrict the service and change its user, each of which becomes the next. */
    private static List<String> wrappers(RcService service) throws IOException {
        // The warnings were given when the files were read.
        Restrictions restrictions = Restrictions.of(service, (line, warning) -> {});
        List<String> command = new ArrayList<>(restrictions.prefix());
        List<String> setpriv = new ArrayList<>(changesIdentity(service) ? identityOptions(service) : List.of());
        setpriv.addAll(restrictions.capabilityOptions());
        if (!setpriv.isEmpty()) {
            command.add(Programs.require("setpriv"));
            command.addAll(setpriv);
            command.add("--");
        }
        return command;
    }

    /**
     * The wrappers have the manager's rights, so the service's libraries must not load into them. Returns a last
     * wrapper that sets those variables. The others stay in the environment, since any user can read a command line.
     */
    private static List<String> moveLoaderVariables(Map<String, String> environment, String program)
            throws IOException {
        List<String> names = environment.keySet().stream()
                .filter(LOADER_VARIABLE.asMatchPredicate())
                .toList();
        if (names.isEmpty()) {
            return List.of();
        }
        List<String> words = new ArrayList<>(List.of(Programs.require("env")));
        names.forEach(name -> words.add(name + "=" + environment.remove(name)));
        if (program.contains("=")) {
            // env would take it for one more variable.
            words.addAll(List.of(Programs.require("nice"), "-n", "0", "--"));
        }
        return words;
    }

    /** In which the JVM gives a child its arguments and variables. */
    private static Charset charsetOfArguments() {
        return Runtime.version().feature() < 18
                ? Charset.defaultCharset()
                : Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8"));
    }

    private static Optional<String> obstacle(RcService service) {
        if (!changesIdentity(service)) {
            return Optional.empty();
        }
        if (Self.UID != 0) {
            return Optional.of(
                    "only a manager that runs as root can change the user or group of '" + service.name + "'");
        }
        return Programs.locate("setpriv").isPresent()
                ? Optional.empty()
                : Optional.of("to change the user or group of '" + service.name + "', install setpriv (util-linux)");
    }

    private static boolean changesIdentity(RcService service) {
        return (service.uid != null && service.uid != Self.UID)
                || (!service.gids.isEmpty() && !hasGroups(service.gids));
    }

    /** Without privilege, naming the manager's own group is no change. */
    private static boolean hasGroups(List<Integer> gids) {
        return Self.UID != 0 && gids.equals(List.of(Accounts.primaryGid(Self.UID)));
    }

    /** The JVM cannot change identity between fork and exec. setpriv does, and then becomes the service. */
    private static List<String> identityOptions(RcService service) {
        int uid = Objects.requireNonNullElse(service.uid, Self.UID);
        List<String> gids = (service.gids.isEmpty() ? List.of(Accounts.primaryGid(uid)) : service.gids)
                .stream().map(Integer::toUnsignedString).toList();
        return List.of(
                "--reuid=" + Integer.toUnsignedString(uid),
                "--regid=" + gids.get(0),
                "--groups=" + String.join(",", gids));
    }
}
