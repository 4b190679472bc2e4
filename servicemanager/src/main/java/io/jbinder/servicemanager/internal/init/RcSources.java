package io.jbinder.servicemanager.internal.init;

import io.jbinder.servicemanager.internal.config.ConfigException;
import io.jbinder.servicemanager.internal.config.ConfigFile;
import io.jbinder.servicemanager.internal.config.Findings;
import io.jbinder.servicemanager.internal.config.Line;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads .rc files in Android's order: a whole file, then what it imports, then the next. Each is read once.
 *
 * <p>Stored files come from releases that ignored imports, so no fault in an import may keep a file from running.
 */
final class RcSources {
    private static final int MAX_FILES = 1024;
    private static final int MAX_TOTAL_BYTES = 16 << 20;

    /** The statements of one file. */
    record Source(List<Line> lines, boolean imported) {}

    /** A file or folder, and the {@code import} that names it. */
    private record Pending(Path path, @Nullable Line origin) {}

    private final Findings findings;
    private final Deque<Pending> pending = new ArrayDeque<>();
    private final Set<Path> seen = new HashSet<>();
    private final Set<Path> leftOut = new HashSet<>();
    private final List<Source> sources = new ArrayList<>();
    private int files;
    private long totalBytes;

    private RcSources(Findings findings) {
        this.findings = findings;
    }

    static List<Source> read(List<Path> paths, Findings findings) {
        RcSources reader = new RcSources(findings);
        paths.forEach(path -> reader.pending.add(new Pending(path, null)));
        while (!reader.pending.isEmpty() && !findings.isFull()) {
            Pending next = reader.pending.remove();
            try {
                reader.visit(next);
            } catch (ConfigException fault) {
                if (next.origin == null) {
                    findings.add(fault);
                } else {
                    findings.tolerate(fault);
                    reader.leftOut.add(identity(next.path));
                }
            }
        }
        return reader.sources;
    }

    private void visit(Pending next) {
        Path path = next.path;
        boolean isFolder = Files.isDirectory(path);
        if (next.origin != null && !isFolder && !Files.isRegularFile(path)) {
            findings.warn(next.origin, "nothing is imported: there is no file or folder " + path);
        } else if (next.origin != null && !Files.isReadable(path)) {
            findings.warn(next.origin, "nothing is imported: permission denied for " + path);
        } else if (!seen.add(identity(path))) {
            if (next.origin != null) {
                findings.warn(next.origin, path + " has been read already, and is not read again");
            } else if (leftOut.contains(identity(path))) {
                throw new ConfigException(path, "it has a fault, and cannot be left out, since --rc names it");
            }
        } else if (isFolder) {
            putFirst(filesIn(path).stream()
                    .map(file -> new Pending(file, next.origin))
                    .toList());
        } else {
            checkLimits(next);
            if (next.origin == null) {
                take(new Source(ConfigFile.read(path, findings), false));
            } else {
                takeIfSound(path, next.origin);
            }
        }
    }

    /** Whole or not at all: a service with a faulty line might otherwise run as the wrong user. */
    private void takeIfSound(Path file, Line origin) {
        findings.orderOf(file);
        Findings own = new Findings();
        Source source = new Source(ConfigFile.read(file, own), true);
        new RcParser(own).parse(List.of(source));
        if (own.hasFatalFault()) {
            findings.warn(origin, "nothing is imported from " + file + ", because it has a fault");
            findings.tolerate(own);
            leftOut.add(identity(file));
        } else {
            take(source);
        }
    }

    private void take(Source source) {
        sources.add(source);
        putFirst(source.lines.stream()
                .filter(line -> line.keyword().equals("import"))
                .flatMap(this::target)
                .toList());
    }

    private Stream<Pending> target(Line line) {
        if (line.arguments().size() != 1 || line.arguments().get(0).isEmpty()) {
            findings.warn(line, "nothing is imported: expected 'import PATH'");
            return Stream.empty();
        }
        String path = line.arguments().get(0);
        if (path.contains("${")) {
            findings.warn(line, "nothing is imported: there are no properties to put into " + path);
            return Stream.empty();
        }
        try {
            return Stream.of(new Pending(line.file().resolveSibling(path), line));
        } catch (InvalidPathException e) {
            findings.warn(line, "nothing is imported: " + e.getMessage());
            return Stream.empty();
        }
    }

    private void checkLimits(Pending next) {
        totalBytes += next.path.toFile().length();
        if (++files > MAX_FILES || totalBytes > MAX_TOTAL_BYTES) {
            // A file that was named must still be refused itself, or the manager would start without it.
            pending.removeIf(later -> later.origin != null || next.origin == null);
            throw new ConfigException(
                    next.path,
                    "past the limit of %d .rc files, with %d MiB in all".formatted(MAX_FILES, MAX_TOTAL_BYTES >> 20));
        }
    }

    private void putFirst(List<Pending> more) {
        for (int i = more.size() - 1; i >= 0; i--) {
            pending.addFirst(more.get(i));
        }
    }

    /** Editors and package managers leave companions such as .a.rc.swp and a.rc.dpkg-old. */
    private List<Path> filesIn(Path folder) {
        try (Stream<Path> entries = Files.list(folder)) {
            List<Path> files = entries.filter(
                            entry -> String.valueOf(entry.getFileName()).matches("(?i)[^.].*\\.rc"))
                    .filter(entry -> Files.isRegularFile(entry) || !Files.exists(entry))
                    .sorted()
                    .toList();
            if (files.isEmpty()) {
                findings.warn(folder, "the folder has no .rc file");
            }
            return files;
        } catch (IOException | UncheckedIOException e) {
            throw new ConfigException(folder, "cannot list the folder: " + e);
        }
    }

    private static Path identity(Path path) {
        try {
            return path.toRealPath();
        } catch (IOException missingOrAPipe) {
            return path.toAbsolutePath();
        }
    }
}
