package io.jbinder.servicemanager.internal.init;

import io.jbinder.platform.internal.os.Self;
import io.jbinder.servicemanager.internal.config.Accounts;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Starts services' processes. The arguments go to the kernel as they are; no shell sees them. */
final class Launcher {
    private static final String DIRECTORY_VARIABLE = "JBINDER_DIR";
    private static final String SERVICE_VARIABLE = "JBINDER_SERVICE";

    private final Path directory;

    Launcher(Path directory) {
        this.directory = directory;
    }

    /** Refuses a service that this manager could never start as the file says. */
    static void check(RcService service) {
        if (!changesIdentity(service)) {
            return;
        }
        if (Self.UID != 0) {
            throw service.line.fault(
                    "only a manager that runs as root can change the user or group of '" + service.name + "'");
        }
        if (locate("setpriv").isEmpty()) {
            throw service.line.fault(
                    "to change the user or group of '" + service.name + "', install setpriv (util-linux)");
        }
    }

    Process launch(RcService service) throws IOException {
        List<String> command = new ArrayList<>(changesIdentity(service) ? switchIdentity(service) : List.of());
        String program = service.command.get(0);
        File executable = locate(program)
                .orElseThrow(() -> new IOException(
                        program + " is not an executable file" + (program.contains("/") ? "" : " on the PATH")));
        // Given a bare name, setpriv would search the service's PATH and not ours.
        command.add(executable.getPath());
        command.addAll(service.command.subList(1, service.command.size()));
        ProcessBuilder builder = new ProcessBuilder(command).inheritIO().redirectInput(new File("/dev/null"));
        builder.environment().putAll(marks(service));
        builder.environment().putAll(service.environment);
        return builder.start();
    }

    /** The variables that each service gets. */
    Map<String, String> marks(RcService service) {
        return Map.of(DIRECTORY_VARIABLE, directory.toString(), SERVICE_VARIABLE, service.name);
    }

    private static boolean changesIdentity(RcService service) {
        return (service.uid != null && service.uid != Self.UID)
                || (!service.gids.isEmpty() && !hasGroups(service.gids));
    }

    /** Without privilege, naming the manager's own group is no change. */
    private static boolean hasGroups(List<Integer> gids) {
        return Self.UID != 0 && gids.equals(List.of(Accounts.primaryGid(Self.UID)));
    }

    /** The JVM cannot change identity between fork and exec. This program does, and then becomes the service. */
    private static List<String> switchIdentity(RcService service) {
        int uid = Objects.requireNonNullElse(service.uid, Self.UID);
        List<String> gids = (service.gids.isEmpty() ? List.of(Accounts.primaryGid(uid)) : service.gids)
                .stream().map(Integer::toUnsignedString).toList();
        return List.of(
                "setpriv",
                "--reuid=" + Integer.toUnsignedString(uid),
                "--regid=" + gids.get(0),
                "--groups=" + String.join(",", gids),
                "--");
    }

    private static Optional<File> locate(String program) {
        Stream<File> candidates = program.contains("/")
                ? Stream.of(new File(program))
                : Arrays.stream(System.getenv()
                                .getOrDefault("PATH", "/usr/bin:/bin")
                                .split(":", -1))
                        .map(folder -> new File(folder.isEmpty() ? "." : folder, program));
        return candidates.filter(file -> file.isFile() && file.canExecute()).findFirst();
    }
}
