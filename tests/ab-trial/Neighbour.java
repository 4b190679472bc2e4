package trial;

import java.util.SplittableRandom;

/** Load that comes and goes: rests and bursts of 0.2 to 3 s, in which it computes or sweeps 64 MiB of memory. */
public final class Neighbour {
    private static final int SWEEP_STEP = 1 << 14;
    private static final long[] MEMORY = new long[8 << 20];

    private Neighbour() {}

    /** Takes the seed, and ends with its parent. */
    public static void main(String[] args) throws InterruptedException {
        SplittableRandom random = new SplittableRandom(Long.parseLong(args[0]));
        ProcessHandle parent = ProcessHandle.current().parent().orElseThrow();
        while (parent.isAlive()) {
            Thread.sleep(random.nextLong(200, 3000));
            burst(random.nextLong(200, 3000), random.nextBoolean());
        }
    }

    private static void burst(long millis, boolean sweeps) {
        long end = System.nanoTime() + millis * 1_000_000;
        for (int from = 0; System.nanoTime() - end < 0; from = sweeps ? (from + SWEEP_STEP) % MEMORY.length : 0) {
            for (int i = from; i < from + SWEEP_STEP; i++) {
                MEMORY[i] = 31 * MEMORY[i] + i;
            }
        }
    }
}
