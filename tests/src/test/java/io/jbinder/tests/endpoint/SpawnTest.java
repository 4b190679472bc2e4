package io.jbinder.tests.endpoint;

import static io.jbinder.tests.harness.Await.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.Deadline;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.RemoteException;
import io.jbinder.servicemanager.Endpoint;
import io.jbinder.tests.harness.InWorld;
import io.jbinder.tests.harness.Jvms;
import io.jbinder.tests.harness.Warnings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Child JVMs, and how long a JVM with an endpoint lives. */
class SpawnTest extends InWorld {
    @BinderInterface
    interface Worker {
        long pid() throws RemoteException;

        void halt(int status) throws RemoteException;

        boolean hasMainReturned() throws RemoteException;
    }

    static class Fragile implements Worker {
        Fragile() {
            switch (System.getProperty("start", "well")) {
                case "throw" -> throw new IllegalStateException("no licence \u0007");
                case "exit" -> {
                    System.err.println("last words");
                    System.exit(7);
                }
                case "hang" -> new Semaphore(0).acquireUninterruptibly();
                default -> {}
            }
        }

        @Override
        public long pid() {
            return ProcessHandle.current().pid();
        }

        @Override
        public void halt(int status) {
            Runtime.getRuntime().halt(status);
        }

        @Override
        public boolean hasMainReturned() {
            return Thread.getAllStackTraces().keySet().stream()
                    .noneMatch(thread -> thread.getName().equals("main"));
        }
    }

    /** Serves, has a child, prints its pid, and lets main return. */
    static class Parent {
        public static void main(String[] args) throws RemoteException {
            Endpoint endpoint = Endpoint.open();
            endpoint.serve("parent", Worker.class, new Fragile());
            System.out.println(spawn(endpoint).pid());
        }
    }

    @Test
    void aChildServesIsReplacedAfterACrashAndEndsWithItsEndpoint() throws Exception {
        long second;
        try (Endpoint endpoint = Endpoint.open(world.driver())) {
            Worker worker = spawn(endpoint);
            long first = worker.pid();
            assertThat(ProcessHandle.of(first).flatMap(ProcessHandle::parent)).contains(ProcessHandle.current());

            assertThatThrownBy(() -> worker.halt(9)).isExactlyInstanceOf(DeadObjectException.class);
            second = worker.pid();

            assertThat(second).isNotEqualTo(first);
            assertThat(Warnings.count("pid " + first + " exited with status 9")).isOne();
        }
        assertThat(isRunning(second)).isFalse();
    }

    @Test
    void anEarlyExitIsReportedWithItsStatusAndLastWords() {
        Endpoint endpoint = Endpoint.open(world.driver());

        assertThatIllegalStateException()
                .isThrownBy(() -> spawn(endpoint, "-Dstart=exit"))
                .withMessageContainingAll("Fragile", "status 7", "last words");
        assertThatIllegalStateException()
                .isThrownBy(() -> spawn(endpoint, "-Dstart=throw"))
                .withMessageContainingAll("status 1", "no licence \\u0007", "SpawnTest.java");
        assertThatIllegalStateException()
                .isThrownBy(() -> spawn(endpoint, "-Xmx1k"))
                .withMessageContainingAll("status 1", "heap");
    }

    @Test
    void aChildThatIsNotReadyInTimeIsKilled() {
        Endpoint endpoint = Endpoint.open(world.driver());
        Deadline deadline = Deadline.after(Duration.ofMillis(100));

        try (deadline) {
            assertThatIllegalStateException()
                    .isThrownBy(() -> spawn(endpoint, "-Dstart=hang"))
                    .withCauseInstanceOf(CallTimeoutException.class);
        }

        assertThat(ProcessHandle.current().children())
                .noneMatch(child -> child.info().commandLine().orElse("").contains("-XX:+ExitOnOutOfMemoryError"));
    }

    @Test
    void whatCannotBeAChildIsRefusedAtOnce() {
        Endpoint endpoint = Endpoint.open(world.driver());

        assertThatIllegalArgumentException()
                .isThrownBy(() -> endpoint.spawn(Till.class, TillService.class))
                .withMessageContaining("no parameters");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> endpoint.spawn(Worker.class, Fragile.class, "fast"))
                .withMessageContaining("no JVM option");
    }

    @Test
    void aServingJvmOutlivesItsMainAndItsChildDoesNotOutliveAKill() throws Exception {
        ProcessBuilder builder =
                new ProcessBuilder(Jvms.command(Jvms.CURRENT, Jvms.CLASS_PATH, List.of(), Parent.class));
        builder.environment().put("JBINDER_DIR", world.directory().toString());
        Process parent = builder.redirectError(ProcessBuilder.Redirect.INHERIT).start();
        try {
            long child = Long.parseLong(parent.inputReader().readLine());
            Worker served = Endpoint.open(world.driver()).connect("parent", Worker.class);
            until("main has returned", served::hasMainReturned);
            assertThat(served.pid()).isEqualTo(parent.pid());
            assertThat(isRunning(child)).isTrue();

            // Through the handle, since the Process would also close its streams.
            parent.toHandle().destroyForcibly();

            until("the child has ended", () -> !isRunning(child));
        } finally {
            parent.destroyForcibly().onExit().join();
        }
    }

    private static Worker spawn(Endpoint endpoint, String... options) {
        return endpoint.spawn(
                Worker.class,
                Fragile.class,
                Stream.concat(Stream.of("-XX:TieredStopAtLevel=1", "-XX:-UsePerfData"), Stream.of(options))
                        .toArray(String[]::new));
    }

    /** An orphan that nobody has reaped counts as ended. */
    private static boolean isRunning(long pid) {
        try {
            return !Files.readString(Path.of("/proc/" + pid + "/status")).contains("State:\tZ");
        } catch (IOException gone) {
            return false;
        }
    }
}
