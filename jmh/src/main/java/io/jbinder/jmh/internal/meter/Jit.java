package io.jbinder.jmh.internal.meter;

import io.jbinder.jmh.internal.rig.Proc;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.jmh.internal.rig.ServerJvm;
import java.util.stream.Stream;

/** Warms a path up for as long as that takes. Compilers that share two cores with two spinning threads are slow. */
public final class Jit {
    /** The most that settling may take, in multiples of the warm-up that was asked for. */
    private static final int PATIENCE = 30;

    private static final long WINDOW_NS = 100_000_000;
    private static final long QUIET_CPU_NS = WINDOW_NS / 25;
    private static final int QUIET_WINDOWS = 3;

    /** A call of the path. */
    @FunctionalInterface
    public interface Work {
        void run() throws Exception;
    }

    private Jit() {}

    /** Repeats the work until the compilers of this JVM and of the rig's servers have gone quiet. */
    public static void settle(Rig rig, long warmUpNs, Work work) throws Exception {
        long startNs = System.nanoTime();
        long usedNs = compilersCpuNs(rig);
        int quiet = 0;
        while (quiet < QUIET_WINDOWS && System.nanoTime() - startNs < PATIENCE * warmUpNs) {
            long windowStartNs = System.nanoTime();
            while (System.nanoTime() - windowStartNs < WINDOW_NS) {
                work.run();
            }
            long beforeNs = usedNs;
            usedNs = compilersCpuNs(rig);
            quiet = Math.abs(usedNs - beforeNs) < QUIET_CPU_NS ? quiet + 1 : 0;
        }
    }

    private static long compilersCpuNs(Rig rig) {
        return Stream.concat(
                        Stream.of(ProcessHandle.current().pid()),
                        rig.servers().stream().map(ServerJvm::pid))
                .mapToLong(pid -> Proc.cpuNs(pid, name -> name.contains("Compiler")))
                .sum();
    }
}
