package io.jbinder.tests.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.jbinder.parcel.Parcel;
import io.jbinder.tests.harness.Calls;
import java.util.concurrent.ThreadLocalRandom;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.ZZI_Result;

/** Who reads a channel, between whole processes. */
public final class InboxRaces {
    private static final Spares<Pair> PAIRS = new Spares<>(Pair::new);

    private InboxRaces() {}

    /** A bell finds another thread reading, and leaves word instead of waiting. */
    @JCStressTest
    @Outcome(id = "2, 2", expect = ACCEPTABLE, desc = "Both calls are read, and run once")
    @Outcome(expect = FORBIDDEN, desc = "A call was left in the ring, or read twice")
    @State
    public static class BellWhileReading {
        private final Pair pair = PAIRS.take();

        public BellWhileReading() {
            pair.sendOneway();
        }

        @Actor
        public void reader() {
            pair.toClient.inbox().pollRing();
        }

        @Actor
        public void sender() {
            pair.sendOneway();
            pair.answerBells();
        }

        @Arbiter
        public void end(II_Result r) {
            r.r1 = pair.callsRead();
            r.r2 = pair.rest();
            PAIRS.giveBack(pair);
        }
    }

    /** A lane runs dry while its next call is sent. The results are: a bell, both calls read, and calls run in all. */
    @JCStressTest
    @Outcome(
            id = {"true, false, 2", "false, true, 2", "true, true, 2"},
            expect = ACCEPTABLE,
            desc = "The call is seen")
    @Outcome(expect = FORBIDDEN, desc = "The call is left in the ring, or in a lane that nobody runs")
    @State
    public static class LaneRunsDry {
        private final Pair pair = PAIRS.take();

        public LaneRunsDry() {
            pair.sendOneway();
            pair.answerBells();
        }

        @Actor
        public void looper() {
            pair.server.serve();
        }

        @Actor
        public void sender() {
            pair.sendOneway();
        }

        @Arbiter
        public void end(ZZI_Result r) {
            r.r1 = pair.hasRung();
            r.r2 = pair.callsRead() == 2;
            r.r3 = pair.rest();
            PAIRS.giveBack(pair);
        }
    }

    /** A whole call whose caller parks at once, by slot and by ring in turn. A lost wake-up hangs, which fails it. */
    @JCStressTest
    @Outcome(id = "1, 1", expect = ACCEPTABLE, desc = "One run, and its answer")
    @Outcome(expect = FORBIDDEN, desc = "Another answer, or another number of runs")
    @State
    public static class ParkedCaller {
        private static final Spares<Pair> RINGING = new Spares<>(() -> {
            Pair pair = new Pair();
            pair.clientsLink.onRing = () -> pair.toClient.onBells(1);
            pair.serversLink.onRing = () -> pair.toServer.onBells(1);
            return pair;
        });

        private final Pair pair = RINGING.take();
        private final boolean byRing = ThreadLocalRandom.current().nextBoolean();

        @Actor
        public void caller(II_Result r) {
            try {
                // An object keeps a call out of the slots.
                r.r1 = Calls.call(
                        pair.service, 1, data -> data.writeStrongBinder(byRing ? pair.service : null), Parcel::readInt);
            } catch (Exception e) {
                throw new AssertionError(e);
            }
        }

        @Actor
        public void looper() {
            while (pair.server.serve() == 0) {
                Thread.onSpinWait();
            }
        }

        @Arbiter
        public void end(II_Result r) {
            r.r2 = pair.rest();
            RINGING.giveBack(pair);
        }
    }
}
