package io.jbinder.jmh.internal.benchmark;

import io.jbinder.engine.internal.wire.allocator.BestFitAllocator;
import io.jbinder.jmh.internal.meter.Stopwatch;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Frees a live buffer chosen at random and allocates one of a random size, in an arena that has been long in use. */
@SuppressWarnings("NullAway.Init")
public class AllocatorBenchmark extends Metered {
    private static final int LARGEST_BYTES = 4096;
    private static final int AGEING_TURNS_PER_BUFFER = 10;

    @Param({"100000", "100"})
    public int live;

    private final Stopwatch stopwatch = meter.newStopwatch();
    private final SplittableRandom random = new SplittableRandom(1);
    private BestFitAllocator allocator;
    private int[] buffers;

    @Setup
    public void fill() {
        allocator = new BestFitAllocator(Math.multiplyExact(live + 1, 2 * LARGEST_BYTES));
        buffers = new int[live];
        Arrays.setAll(buffers, i -> allocate());
        for (int i = 0; i < live * AGEING_TURNS_PER_BUFFER; i++) {
            replace();
        }
    }

    @Benchmark
    public void replace() {
        int victim = random.nextInt(live);
        allocator.free(buffers[victim]);
        buffers[victim] = allocate();
        stopwatch.count();
    }

    private int allocate() {
        int block = allocator.allocate(1 + random.nextInt(LARGEST_BYTES));
        if (block == BestFitAllocator.NO_BLOCK) {
            throw new IllegalStateException("The arena is full");
        }
        return block;
    }
}
