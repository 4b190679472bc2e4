package io.jbinder.tests.faults;

import static io.jbinder.tests.harness.Calls.askBinder;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.bytes;
import static io.jbinder.tests.harness.Calls.call;
import static io.jbinder.tests.harness.Calls.echo;
import static io.jbinder.tests.harness.Calls.echoed;
import static io.jbinder.tests.harness.Calls.oneway;
import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.parcel.IBinder;
import io.jbinder.tests.harness.Jvms;
import java.io.FileDescriptor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** All that the library does to its machine, as {@code strace} sees it. */
class FootprintTest {
    private static final Pattern CHANGES_A_FILE = Pattern.compile(
            "O_CREAT|O_WRONLY|O_RDWR|^\\d+ +(mkdir|mknod|rename|link|symlink|unlink|rmdir|f?chmod|truncate|bind)");

    @TempDir
    Path root;

    private Path home;
    private Path temp;
    private Path directory;

    static Stream<Jvms.Jdk> jdks() throws IOException {
        return Stream.concat(Stream.of(Jvms.CURRENT), Jvms.newer().stream());
    }

    @BeforeEach
    void makeEmptyDirectories() throws Exception {
        Confined.assumeRuns(List.of("strace", "true"));
        home = Files.createDirectory(root.resolve("home"));
        temp = Files.createDirectory(root.resolve("temp"));
        directory = root.resolve("driver");
    }

    @ParameterizedTest
    @MethodSource("jdks")
    void noIpSocketNoFileElsewhereAndNothingOnStderr(Jvms.Jdk jdk) throws Exception {
        List<String> calls = trace(jdk, Program.class);

        assertThat(calls).anyMatch(call -> call.contains("AF_UNIX"));
        // Any JVM that uses java.nio opens and closes a few, to see what the kernel supports.
        assertThat(withIp(calls))
                .allMatch(call -> call.contains(" socket("))
                .hasSameSizeAs(withIp(trace(jdk, WithoutJBinder.class)));
        assertThat(calls)
                .filteredOn(call -> CHANGES_A_FILE.matcher(call).find())
                .isNotEmpty()
                .filteredOn(call ->
                        Stream.of(directory, temp, "/proc/self/").noneMatch(place -> call.contains("\"" + place)))
                .isEmpty();
        assertThat(home).isEmptyDirectory();
        assertThat(temp).isEmptyDirectory();
        assertThat(directory.toFile().list()).containsExactly("manager.lock");
    }

    private List<String> trace(Jvms.Jdk jdk, Class<?> main) throws Exception {
        Path trace = root.resolve("trace");
        List<String> command = new ArrayList<>(
                List.of("strace", "-f", "--seccomp-bpf", "-o", trace.toString(), "-e", "trace=%file,%network"));
        command.addAll(
                Jvms.command(jdk, Jvms.CLASS_PATH, List.of("-Duser.home=" + home, "-Djava.io.tmpdir=" + temp), main));
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(home.toFile()).redirectErrorStream(true);
        builder.environment().clear();
        builder.environment().putAll(Map.of("HOME", home.toString(), "JBINDER_DIR", directory.toString()));
        Process jvm = builder.start();

        assertThat(jvm.inputReader().lines()).as("stdout and stderr").containsExactly("done");
        assertThat(jvm.waitFor()).isZero();
        return Files.readAllLines(trace);
    }

    private static List<String> withIp(List<String> calls) {
        return calls.stream().filter(call -> call.contains("AF_INET")).toList();
    }

    static final class WithoutJBinder {
        public static void main(String[] args) throws IOException {
            Files.readAllBytes(Path.of("/dev/null"));
            System.out.println("done");
        }
    }

    static final class Program {
        public static void main(String[] args) throws Exception {
            for (Driver driver : List.of(Driver.embedded(), Driver.system())) {
                try (driver) {
                    BinderProcess server = driver.open();
                    server.becomeContextManager(binderOf((code, data, reply) -> reply.writeStrongBinder(echo())));
                    server.startThreadPool();
                    IBinder service = askBinder(driver.open().getContextObject(), 1);
                    echoed(service, bytes(1 << 20));
                    oneway(service, 1);
                    call(service, 1, data -> data.writeFileDescriptor(FileDescriptor.in));
                }
            }
            System.out.println("done");
        }
    }
}
