package trial;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** Two ordinary benchmarks. Each repeats a piece of work, so 10% more pieces are a true slowdown of 10%. */
@State(Scope.Thread)
public class Workloads {
    private record Tree(Tree left, Tree right) {}

    /** The slowed jar is built with 110. A field, so that the JIT compiles the same code for both. */
    private int pieces = 100;

    private long seed = 1;

    /** Greatest common divisors of pseudo-random numbers: arithmetic and branches, and no memory. */
    @Benchmark
    @BenchmarkMode(Mode.AverageTime)
    @OutputTimeUnit(TimeUnit.MICROSECONDS)
    public long cpu() {
        long sum = 0;
        for (int i = 0; i < pieces; i++) {
            sum += gcd(next(), next());
        }
        return sum;
    }

    /** Trees that die young: allocation and collection, and next to no arithmetic. */
    @Benchmark
    @BenchmarkMode(Mode.Throughput)
    public void allocation(Blackhole sink) {
        for (int i = 0; i < pieces; i++) {
            sink.consume(tree(5));
        }
    }

    private long next() {
        seed = seed * 6364136223846793005L + 1442695040888963407L;
        return seed >>> 33;
    }

    private static long gcd(long a, long b) {
        while (b != 0) {
            long rest = a % b;
            a = b;
            b = rest;
        }
        return a;
    }

    private static Tree tree(int depth) {
        return depth == 0 ? new Tree(null, null) : new Tree(tree(depth - 1), tree(depth - 1));
    }
}
