package io.jbinder.jmh.internal.rig;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What Linux tells about a process, and the cores that it may use. */
public final class Proc {
    private Proc() {}

    /** A line of {@code /proc/PID/status} that counts memory, such as VmRSS. */
    public static long memoryBytes(long pid, String field) throws IOException {
        return 1024 * Long.parseLong(status(pid, field).replace(" kB", ""));
    }

    /** The CPU time of the living threads with such a name, the JVM's own included; 0 where Linux does not tell. */
    public static long cpuNs(long pid, Predicate<String> threadName) {
        File[] tasks = Path.of("/proc/" + pid + "/task").toFile().listFiles();
        return tasks == null
                ? 0
                : Stream.of(tasks)
                        .mapToLong(task -> cpuNs(task.toPath(), threadName))
                        .sum();
    }

    /** Confines this JVM, and those that it starts from now on, to the first of its cores. */
    public static void confineTo(int cores) throws IOException {
        long pid = ProcessHandle.current().pid();
        List<String> allowed = expand(status(pid, "Cpus_allowed_list"));
        if (allowed.size() <= cores) {
            return;
        }
        Process taskset = new ProcessBuilder("taskset", "-acp", String.join(",", allowed.subList(0, cores)), "" + pid)
                .redirectErrorStream(true)
                .start();
        String output = new String(taskset.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (taskset.onExit().join().exitValue() != 0) {
            throw new IOException("taskset failed: " + output.strip());
        }
    }

    /** Turns {@code 0-2,8} into 0, 1, 2 and 8. */
    static List<String> expand(String ranges) {
        List<String> cores = new ArrayList<>();
        for (String range : ranges.split(",", -1)) {
            String[] ends = range.split("-", -1);
            IntStream.rangeClosed(Integer.parseInt(ends[0]), Integer.parseInt(ends[ends.length - 1]))
                    .forEach(core -> cores.add(String.valueOf(core)));
        }
        return cores;
    }

    private static long cpuNs(Path task, Predicate<String> threadName) {
        try {
            return threadName.test(Files.readString(task.resolve("comm")))
                    ? Long.parseLong(Files.readString(task.resolve("schedstat")).split(" ", -1)[0])
                    : 0;
        } catch (IOException threadEnded) {
            return 0;
        }
    }

    private static String status(long pid, String field) throws IOException {
        return Files.readAllLines(Path.of("/proc/" + pid + "/status")).stream()
                .filter(line -> line.startsWith(field + ":"))
                .map(line -> line.substring(field.length() + 1).strip())
                .findFirst()
                .orElseThrow(() -> new IOException("This kernel does not report " + field));
    }
}
