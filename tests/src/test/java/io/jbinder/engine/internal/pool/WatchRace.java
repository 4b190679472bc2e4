package io.jbinder.engine.internal.pool;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.internal.calls.thread.Work;
import io.jbinder.engine.internal.calls.thread.WorkQueue;
import io.jbinder.engine.internal.transport.Spinner;
import io.jbinder.tests.races.Pair;
import io.jbinder.tests.races.Spares;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZI_Result;

/** The spinning looper gives up while a call is sent. The results are: a bell, the call read, and calls run in all. */
@JCStressTest
@Outcome(
        id = {"true, false, 1", "false, true, 1", "true, true, 1"},
        expect = ACCEPTABLE,
        desc = "The call is seen")
@Outcome(expect = FORBIDDEN, desc = "The sender relied on a looper that has gone")
@State
public class WatchRace {
    private record Rig(Pair pair, Watch watch, Spinner spinner) {}

    private static final Spares<Rig> RIGS = new Spares<>(
            () -> new Rig(new Pair(), new Watch(new WorkQueue(), ProcessConfig.WaitMode.BLOCK), new Spinner(false)));

    private final Rig rig = RIGS.take();

    @Actor
    public void looper() {
        Work work = rig.watch().spin(rig.spinner(), rig.pair().toClient.inbox(), false);
        if (work != null) {
            rig.pair().server.process.pool().submit(work);
        }
    }

    @Actor
    public void sender() {
        rig.pair().sendOneway();
    }

    @Arbiter
    public void end(ZZI_Result r) {
        r.r1 = rig.pair().hasRung();
        r.r2 = rig.pair().callsRead() == 1;
        r.r3 = rig.pair().rest();
        RIGS.giveBack(rig);
    }
}
