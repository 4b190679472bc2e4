package io.jbinder.servicemanager.internal.init;

import io.jbinder.platform.internal.os.Self;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The file {@code manager.children}, which tells a killed manager's successor what is running.
 *
 * <pre>
 *   jbinder-children 1 BOOT-ID
 *   NAME PID START-TICKS     a running service
 *   NAME                     a service that is about to be started
 * </pre>
 */
final class ChildRecords {
    private static final Pattern RUNNING = Pattern.compile("(\\S+) ([0-9]{1,18}) ([0-9]{1,18})");

    private final Path directory;
    private final Path file;
    private final Launcher launcher;

    ChildRecords(Path directory, Launcher launcher) {
        this.directory = directory;
        this.file = directory.resolve("manager.children");
        this.launcher = launcher;
    }

    /** The services that the last manager left running. */
    Map<RcService, Incarnation> survivors(Map<String, RcService> services) throws IOException {
        if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            return Map.of();
        }
        // In a shared directory, another user could name processes for us to kill.
        if (!Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS) || ownerOf(file) != Self.UID) {
            throw new IOException(file + " is not this user's file; remove it");
        }
        List<String> lines = Files.readAllLines(file, StandardCharsets.ISO_8859_1);
        Map<RcService, Incarnation> found = new HashMap<>();
        if (lines.isEmpty() || !lines.get(0).equals(header())) {
            return found;
        }
        for (String line : lines.subList(1, lines.size())) {
            Matcher running = RUNNING.matcher(line);
            boolean complete = running.matches();
            RcService service = services.get(complete ? running.group(1) : line);
            if (service != null) {
                Optional<Incarnation> child = complete
                        ? Optional.of(
                                new Incarnation(Long.parseLong(running.group(2)), Long.parseLong(running.group(3))))
                        : search(service);
                child.filter(Incarnation::isAlive).ifPresent(alive -> found.put(service, alive));
            }
        }
        return found;
    }

    void write(Map<String, Incarnation> running, @Nullable String starting) throws IOException {
        if (running.isEmpty() && starting == null) {
            Files.deleteIfExists(file);
            return;
        }
        List<String> lines = new ArrayList<>(List.of(header()));
        running.forEach((name, child) -> lines.add(name + " " + child.pid() + " " + child.startTicks()));
        if (starting != null) {
            lines.add(starting);
        }
        Path draft = Files.createTempFile(directory, "manager.children", ".draft");
        try {
            Files.move(Files.write(draft, lines), file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    /** For a manager that died between starting a service and noting its pid: the oldest process with its marks. */
    private Optional<Incarnation> search(RcService service) {
        return ProcessHandle.allProcesses()
                .filter(process -> isMarked(process.pid(), service))
                .flatMap(process -> Incarnation.of(process.pid()).stream())
                .min(Comparator.comparingLong(Incarnation::startTicks));
    }

    private boolean isMarked(long pid, RcService service) {
        try {
            Path process = Path.of("/proc/" + pid);
            String environment =
                    "\0" + new String(Files.readAllBytes(process.resolve("environ")), StandardCharsets.UTF_8);
            return ownerOf(process) == Objects.requireNonNullElse(service.uid, Self.UID)
                    && launcher.marks(service).entrySet().stream()
                            .allMatch(
                                    mark -> environment.contains("\0" + mark.getKey() + "=" + mark.getValue() + "\0"));
        } catch (IOException goneOrAnothers) {
            return false;
        }
    }

    private static int ownerOf(Path path) throws IOException {
        return (Integer) Files.getAttribute(path, "unix:uid", LinkOption.NOFOLLOW_LINKS);
    }

    private static String header() throws IOException {
        return "jbinder-children 1 "
                + Files.readAllLines(Path.of("/proc/sys/kernel/random/boot_id")).get(0);
    }
}
