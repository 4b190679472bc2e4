package io.jbinder.tests.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Future;
import java.util.stream.Stream;

/**
 * A JVM that runs scripts. It ends when its input does, so none outlives the tests. Starting one is slow; they are
 * reused.
 */
public final class ChildJvm {
    private static final Deque<ChildJvm> IDLE = new ConcurrentLinkedDeque<>();

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> IDLE.forEach(ChildJvm::kill)));
    }

    private final Process process;
    private final boolean forks;
    private final DataOutputStream orders;
    private final Map<Long, CompletableFuture<Object>> pending = new ConcurrentHashMap<>();
    private long lastOrder;
    private boolean stopped;

    /** The prefix is a command that runs the JVM, such as {@code nice}. */
    public ChildJvm(List<String> prefix, List<String> options, String classPath) throws IOException {
        forks = prefix.contains("--fork");
        List<String> command = new ArrayList<>(prefix);
        command.addAll(Jvms.command(Jvms.CURRENT, classPath, options, ChildMain.class));
        process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        orders = new DataOutputStream(process.getOutputStream());
        // Not one of the library's threads, for whose end each close of a JVM's last process would wait.
        Thread reader = new Thread(this::readResults, "child-" + process.pid());
        reader.setDaemon(true);
        reader.start();
    }

    static ChildJvm reused() throws IOException {
        ChildJvm idle = IDLE.poll();
        return idle != null ? idle : new ChildJvm(List.of(), List.of(), Jvms.CLASS_PATH);
    }

    @SuppressWarnings("unchecked")
    public synchronized <T> Future<T> start(Script<T> script) {
        CompletableFuture<Object> result = new CompletableFuture<>();
        pending.put(++lastOrder, result);
        try {
            ChildMain.write(orders, lastOrder, script);
        } catch (IOException e) {
            result.completeExceptionally(e);
        }
        return (Future<T>) result;
    }

    public void kill() {
        // The pid of one that has ended may be another process's by now.
        if (!process.isAlive()) {
            return;
        }
        List<ProcessHandle> descendants = process.descendants().toList();
        descendants.forEach(ProcessHandle::destroyForcibly);
        // A prefix that forks ends when the JVM has, and only then are the JVM's locks and sockets gone.
        if (!forks || descendants.isEmpty()) {
            process.destroyForcibly();
        }
        process.onExit().join();
    }

    int pid() {
        return (int) process.pid();
    }

    boolean isRunning() {
        return process.isAlive() && !stopped;
    }

    void signal(String name) throws Exception {
        assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + pid())
                        .start()
                        .waitFor())
                .isZero();
        stopped = name.equals("STOP");
        if (stopped) {
            // Threads run on until one of them has been scheduled to take the signal.
            Await.until("every thread has stopped", this::hasStopped);
        }
    }

    private boolean hasStopped() {
        try (Stream<Path> threads = Files.list(Path.of("/proc/" + pid() + "/task"))) {
            for (Path thread : threads.toList()) {
                if (!Files.readString(thread.resolve("status")).contains("State:\tT")) {
                    return false;
                }
            }
            return true;
        } catch (IOException oneHasEnded) {
            return false;
        }
    }

    void keepForReuse() {
        IDLE.push(this);
    }

    private void readResults() {
        try (DataInputStream results = new DataInputStream(process.getInputStream())) {
            while (true) {
                CompletableFuture<Object> result = pending.remove(results.readLong());
                Object value = ChildMain.readValue(results);
                if (value instanceof ChildMain.Failure failure) {
                    result.completeExceptionally(failure.cause());
                } else {
                    result.complete(value);
                }
            }
        } catch (IOException | ClassNotFoundException e) {
            pending.values().forEach(result -> result.completeExceptionally(new IOException("The JVM has ended", e)));
        }
    }
}
