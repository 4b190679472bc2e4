package io.jbinder.jmh.internal.meter;

import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.jmh.internal.rig.ServerJvm;
import io.jbinder.perf.internal.run.MetricNames;
import io.jbinder.perf.internal.run.Unit;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Measures one iteration at a time, in this JVM and in the rig's servers, and hands the figures to JMH. */
public final class Meter {
    public static final String CALLER_HEAP = "heap.caller";
    public static final String SERVER_HEAP = "heap.server";

    /** The mark keeps it apart from the figure of {@code -prof gc}, which sees one JVM. Reports ignore such marks. */
    private static final String TOTAL_HEAP = "+" + MetricNames.ALLOCATION;

    private final Rig rig;
    private final List<Stopwatch> stopwatches = new CopyOnWriteArrayList<>();
    private Usage.Mark mark = Usage.mark();

    public Meter(Rig rig) {
        this.rig = rig;
    }

    public Stopwatch newStopwatch() {
        Stopwatch stopwatch = new Stopwatch();
        stopwatches.add(stopwatch);
        return stopwatch;
    }

    public void begin(boolean warm) throws IOException {
        stopwatches.forEach(Stopwatch::reset);
        boolean profiled = warm && Flames.isWanted();
        for (ServerJvm server : rig.servers()) {
            server.begin(profiled);
        }
        if (profiled) {
            Flames.resume();
        }
        mark = Usage.mark();
    }

    public void end() throws IOException {
        Usage caller = mark.usageSince();
        Flames.pause();
        Usage servers = Usage.NONE;
        for (ServerJvm server : rig.servers()) {
            servers = servers.plus(server.end());
        }
        Stopwatch all = new Stopwatch();
        stopwatches.forEach(all::add);
        all.percentiles().forEach((name, ns) -> CallProfiler.report(name, ns, Unit.TIME));
        double calls = (double) all.calls();
        if (calls > 0) {
            Usage both = caller.plus(servers);
            CallProfiler.report(MetricNames.CPU, both.cpuNs() / calls, Unit.TIME);
            CallProfiler.report(TOTAL_HEAP, both.heapBytes() / calls, Unit.BYTES);
            CallProfiler.report(CALLER_HEAP, caller.heapBytes() / calls, Unit.BYTES);
            if (!rig.servers().isEmpty()) {
                CallProfiler.report(SERVER_HEAP, servers.heapBytes() / calls, Unit.BYTES);
            }
        }
    }

    public void dumpProfiles(String name) throws IOException {
        Flames.dump(name + "-caller");
        for (ServerJvm server : rig.servers()) {
            server.dumpProfile(name + "-server");
        }
    }
}
