package io.jbinder.servicemanager.internal.init;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** One process. Pids are used again; a pid with its start time is not, until the machine reboots. */
record Incarnation(long pid, long startTicks) {
    private static final int START_TICKS_FIELD = 19;

    /** Empty if there is no such process, or only its zombie. */
    static Optional<Incarnation> of(long pid) {
        try {
            String stat = Files.readString(Path.of("/proc/" + pid + "/stat"), StandardCharsets.ISO_8859_1);
            // The fields follow the program's name, which may hold anything.
            String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
            return fields[0].equals("Z") || fields[0].equals("X")
                    ? Optional.empty()
                    : Optional.of(new Incarnation(pid, Long.parseLong(fields[START_TICKS_FIELD])));
        } catch (IOException | IndexOutOfBoundsException gone) {
            return Optional.empty();
        }
    }

    boolean isAlive() {
        return of(pid).equals(Optional.of(this));
    }

    /** Asks the process and its descendants to end, and returns them. */
    List<Incarnation> terminate() {
        List<Incarnation> tree = withDescendants();
        tree.forEach(member -> member.handle().ifPresent(ProcessHandle::destroy));
        return tree;
    }

    void kill() {
        withDescendants().forEach(member -> member.handle().ifPresent(ProcessHandle::destroyForcibly));
    }

    private List<Incarnation> withDescendants() {
        return handle().stream()
                .flatMap(root -> Stream.concat(Stream.of(root), root.descendants()))
                .flatMap(member -> of(member.pid()).stream())
                .toList();
    }

    private Optional<ProcessHandle> handle() {
        return ProcessHandle.of(pid).filter(handle -> isAlive());
    }
}
