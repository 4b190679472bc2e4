package io.jbinder.jmh.internal.load;

import io.jbinder.jmh.internal.benchmark.Transport;
import io.jbinder.perf.internal.run.Series;
import java.nio.file.Path;
import java.util.List;

/** Draws one curve in a JVM of its own, so that no transport inherits another's compiled code. */
public final class LoadMain {
    /** In place of a transport's name: the curve of the pool's size. */
    public static final String POOL = "pool";

    private LoadMain() {}

    /** Takes the curve, its title, the folder for series.json and the log, and warm-up and step in nanoseconds. */
    public static void main(String[] args) throws Exception {
        String curve = args[0];
        String title = args[1];
        Path folder = Path.of(args[2]);
        long warmUpNs = Long.parseLong(args[3]);
        long stepNs = Long.parseLong(args[4]);
        if (curve.equals(POOL)) {
            new Series(List.of(), List.of(new Series.PoolCurve(title, PoolCurve.measure(stepNs)))).write(folder);
        } else {
            Path log = folder.resolve("load-" + curve + ".hlog");
            List<Series.LoadPoint> points = LatencyCurve.measure(Transport.named(curve), warmUpNs, stepNs, log);
            new Series(List.of(new Series.LoadCurve(title, points)), List.of()).write(folder);
        }
    }
}
