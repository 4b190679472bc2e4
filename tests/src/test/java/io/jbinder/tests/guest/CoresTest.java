package io.jbinder.tests.guest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.engine.ThreadPriority;
import io.jbinder.engine.internal.transport.Spinner;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Calls;
import io.jbinder.tests.harness.Jvms;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the library does to the cores and priorities of threads. */
class CoresTest extends InNewJvm {
    @BeforeEach
    void needsTwoCores() throws InterruptedException {
        assumeTrue(Runtime.getRuntime().availableProcessors() > 1, "needs two cores");
        assumeRuns("taskset", "--version");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aPinnedOpenerDoesNotConfineOurThreads(boolean embedded) throws Exception {
        assertThat(run(Pinned.class, "-Dembedded=" + embedded))
                .containsExactly(
                        "spins: true",
                        "opener confined: true",
                        "handler confined: false",
                        "thread of a pinned handler confined: false");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void changesOfAffinityAndPriorityCanBeTurnedOff(boolean on) throws Exception {
        assumeRuns("strace", "true");
        Path trace = root.resolve("trace");
        List<String> command = new ArrayList<>(List.of(
                "strace", "-f", "--seccomp-bpf", "-o", trace.toString(), "-e", "trace=sched_setaffinity,setpriority"));
        command.addAll(command(
                Jvms.CURRENT,
                Jvms.CLASS_PATH,
                Pinned.class,
                "-Djbinder.setAffinity=" + on,
                "-Djbinder.setPriority=" + on));

        assertThat(run(command)).contains("handler confined: " + !on);

        // The tools that pin and slow the opener name its thread, where the library says 0.
        assertThat(Files.readString(trace).contains("sched_setaffinity(0,")).isEqualTo(on);
        assertThat(Files.readString(trace).contains("setpriority(PRIO_PROCESS, 0,"))
                .isEqualTo(on);
    }

    static final class Pinned {
        public static void main(String[] args) throws Exception {
            String thread = pin();
            try (Driver driver = Boolean.getBoolean("embedded") ? Driver.embedded() : Driver.at(Path.of(args[0]))) {
                BinderProcess server = driver.open();
                server.becomeContextManager(Calls.binderOf((code, data, reply) -> reply.writeBoolean(isConfined())));
                server.startThreadPool();
                IBinder service = driver.open().getContextObject();
                execute("renice", "-n", "5", "-p", thread);
                ThreadPriority.getThreadPriority();

                boolean handlerConfined = Calls.call(service, 1, data -> {}, Parcel::readBoolean);

                System.out.println("spins: " + Spinner.hasCoreToSpare());
                System.out.println("opener confined: " + isConfined());
                System.out.println("handler confined: " + handlerConfined);
                System.out.println("thread of a pinned handler confined: " + isConfinedWhenStartedByOurPinnedThread());
            }
        }

        /** Returns the calling thread's id. */
        private static String pin() throws Exception {
            String thread = Files.readSymbolicLink(Path.of("/proc/thread-self"))
                    .getFileName()
                    .toString();
            execute("taskset", "-cp", cores("self").split("[-,]")[0], thread);
            return thread;
        }

        private static boolean isConfinedWhenStartedByOurPinnedThread() throws Exception {
            return Await.get(Await.inBackground(() -> {
                pin();
                return Await.get(Await.inBackground(Pinned::isConfined));
            }));
        }

        private static boolean isConfined() throws IOException {
            return !cores("thread-self").equals(cores("self"));
        }

        private static String cores(String task) throws IOException {
            return Files.readString(Path.of("/proc", task, "status"))
                    .split("Cpus_allowed_list:\\s*")[1]
                    .split("\n")[0];
        }

        private static void execute(String... command) throws Exception {
            assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
        }
    }
}
