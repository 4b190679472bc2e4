package io.jbinder.tests.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.internal.calls.thread.Admission;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.Work;
import io.jbinder.engine.internal.pool.ThreadPool;
import io.jbinder.engine.internal.transport.Sleepers;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** Queued work is never left alone: a looper that lies down either sees it, or is woken. */
public final class PoolRaces {
    private static final ProcessConfig CONFIG = ProcessConfig.defaults().withWaitMode(ProcessConfig.WaitMode.BLOCK);

    private PoolRaces() {}

    /** A real pool with one looper, whose sleep is a spin, so that a wake-up that never comes can be told. */
    private static final class Bed implements Sleepers, Sleepers.Sleeper, Work {
        private final ThreadPool pool = new ThreadPool(CONFIG, this, new Admission(step -> {}), failure -> {});
        private int bells;
        private String outcome = "seen";
        private volatile boolean woken;
        private volatile boolean submitted;

        Bed(int bells) {
            this.bells = bells;
        }

        String loop() {
            pool.join();
            Thread.interrupted();
            return outcome;
        }

        void submit() {
            pool.submit(this);
            submitted = true;
        }

        @Override
        public void sleep(boolean interruptible) {
            if (bells-- > 0) {
                return;
            }
            while (!woken && !submitted) {
                Thread.onSpinWait();
            }
            outcome = woken ? "woken" : "lost";
            woken = false;
        }

        @Override
        public void wakeOne() {
            woken = true;
        }

        @Override
        public void run(BinderThread thread) {
            // Takes the lent thread back.
            Thread.currentThread().interrupt();
        }

        @Override
        public Sleeper newSleeper() {
            return this;
        }

        @Override
        public boolean isSystem() {
            return false;
        }

        @Override
        public void answerBells() {}

        @Override
        public void discard() {}

        @Override
        public void close() {}
    }

    @JCStressTest
    @Outcome(
            id = {"seen", "woken"},
            expect = ACCEPTABLE,
            desc = "The work runs")
    @Outcome(expect = FORBIDDEN, desc = "The looper sleeps on queued work")
    @State
    public static class WorkAndSleep {
        private final Bed bed = new Bed(0);

        @Actor
        public void looper(L_Result r) {
            r.r1 = bed.loop();
        }

        @Actor
        public void submitter() {
            bed.submit();
        }
    }

    /** A looper that answers bells is counted on to look at the queue, and is not woken. */
    @JCStressTest
    @Outcome(
            id = {"seen", "woken"},
            expect = ACCEPTABLE,
            desc = "The work runs")
    @Outcome(expect = FORBIDDEN, desc = "The looper lies down again on queued work")
    @State
    public static class WorkAndBells {
        private final Bed bed = new Bed(3);

        @Actor
        public void looper(L_Result r) {
            r.r1 = bed.loop();
        }

        @Actor
        public void submitter() {
            bed.submit();
        }
    }
}
