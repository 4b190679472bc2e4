package demo;

import java.util.HashMap;
import java.util.Map;
import java.nio.ByteBuffer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Threads;

/** Somebody else's benchmarks. They write what they do into a journal, under the name that their jar holds. */
@State(Scope.Benchmark)
@Fork(
        value = 3,
        jvmArgs = {"-Down=kept", "-XX:TieredStopAtLevel=1"})
public class Foreign {
    @Param("a, b")
    public String text;

    private Path journal;
    private String side;
    private long forksBefore;
    private int iteration = -1;
    private final Map<Integer, ByteBuffer> hoard = new HashMap<>();

    @Setup
    public void start() throws IOException {
        journal = Path.of(resource("/journal"));
        side = resource("/side");
        forksBefore = Files.readAllLines(journal).stream()
                .filter(line -> line.startsWith(side + " fork"))
                .count();
        note("fork " + text + " " + System.getProperty("own"));
    }

    @Setup(Level.Iteration)
    public void begin() throws IOException {
        iteration++;
        note("begin");
    }

    @TearDown(Level.Iteration)
    public void end() throws IOException {
        note("end");
    }

    @Benchmark
    @Threads(2)
    @BenchmarkMode(Mode.AverageTime)
    public void shared() throws InterruptedException {
        Thread.sleep(1);
    }

    /** The sides are slow in alternate forks, which no number of rounds can settle. */
    @Benchmark
    @BenchmarkMode(Mode.SingleShotTime)
    public void moody() throws InterruptedException {
        Thread.sleep(side.equals("old") == (forksBefore % 2 == 0) ? 10 : 200);
    }

    /** The new side takes more memory in the third turn of the first round, and in every turn of the second. */
    @Benchmark
    @BenchmarkMode(Mode.AverageTime)
    public void growing() throws InterruptedException {
        if (side.equals("new") && (forksBefore == 2 || iteration == 2)) {
            hoard.computeIfAbsent(iteration, unused -> ByteBuffer.allocateDirect(16 << 20));
        }
        Thread.sleep(1);
    }

    @Benchmark
    public void broken() {
        throw new IllegalStateException("no such table");
    }

    @Benchmark
    public void stuck() throws IOException, InterruptedException {
        note("stuck");
        Thread.sleep(Long.MAX_VALUE);
    }

    private void note(String event) throws IOException {
        Files.writeString(journal, side + " " + event + "\n", StandardOpenOption.APPEND);
    }

    private static String resource(String name) throws IOException {
        return new String(Foreign.class.getResourceAsStream(name).readAllBytes());
    }
}
