package io.jbinder.tests.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.objects.NodeKey;
import io.jbinder.engine.internal.objects.Ref;
import io.jbinder.engine.internal.objects.RefTable;
import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.engine.internal.wire.Segment;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.platform.internal.memory.Memory;
import io.jbinder.tests.harness.HeldLink;
import io.jbinder.tests.harness.Puppet;
import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.I_Result;
import org.openjdk.jcstress.infra.results.ZZI_Result;

/** Holds that are taken while their owner goes away. */
public final class LifetimeRaces {
    private static final Spares<Puppet> PUPPETS = new Spares<>(Puppet::new);
    private static final long MEMORY = Memory.allocate(SegmentLayout.segmentSize(Puppet.REGION_SIZE));

    private LifetimeRaces() {}

    /** The results are: retained, unmapped while retained, and segments unmapped in the end. */
    @JCStressTest
    @Outcome(
            id = {"true, false, 2", "false, false, 2"},
            expect = ACCEPTABLE,
            desc = "Unmapped once, after its last use")
    @Outcome(expect = FORBIDDEN, desc = "Unmapped under a user, twice, or never")
    @State
    public static class RetainAndClose {
        private static final Spares<Counted> SEGMENTS = new Spares<>(Counted::new);

        private static final class Counted {
            final AtomicInteger unmapped = new AtomicInteger();
            final Segment segment = Puppet.segment(MEMORY, unmapped::incrementAndGet);
        }

        private final Counted memory = SEGMENTS.take();
        private final Channel channel = new Channel(memory.segment, memory.segment, new HeldLink());

        @Actor
        public void user(ZZI_Result r) {
            r.r1 = channel.retain();
            if (r.r1) {
                r.r2 = memory.unmapped.get() != 0;
                channel.release();
            }
        }

        @Actor
        public void closer() {
            channel.release();
        }

        @Arbiter
        public void end(ZZI_Result r) {
            r.r3 = memory.unmapped.getAndSet(0);
            SEGMENTS.giveBack(memory);
        }
    }

    /** A reference is passed on to a peer that dies. The results are: references while its user holds it, and after. */
    @JCStressTest
    @Outcome(id = "1, 0", expect = ACCEPTABLE, desc = "The loan has come and gone")
    @Outcome(expect = FORBIDDEN, desc = "The user's pin was taken, or the loan's was left")
    @State
    public static class LoanAndDeath {
        private final Puppet puppet = PUPPETS.take();
        private final RefTable refs = puppet.process.refs();
        private final Peer owner = puppet.process.peers().find(1);
        private final Peer borrower = puppet.process.peers().find(2);
        private final Ref ref = refs.receive(owner, new NodeKey(1, 1, 1));

        @Actor
        public void lender() {
            refs.lend(ref, borrower);
        }

        @Actor
        public void death() {
            borrower.die("it was killed");
        }

        @Arbiter
        public void end(II_Result r) {
            r.r1 = refs.all().size();
            ref.unpin();
            r.r2 = refs.all().size();
            owner.die("the sample is over");
            giveBackIfClean(puppet);
        }
    }

    /** A reference is claimed from an owner that dies. The result is the references left when its user has let go. */
    @JCStressTest
    @Outcome(id = "0", expect = ACCEPTABLE, desc = "The claim has ended")
    @Outcome(expect = FORBIDDEN, desc = "A claim waits for the dead, for ever")
    @State
    public static class ClaimAndDeath {
        private final Puppet puppet = PUPPETS.take();
        private final Peer owner = puppet.process.peers().find(1);

        @Actor
        public void claimant() {
            puppet.process.refs().claim(owner, new NodeKey(1, 1, 1), null).unpin();
        }

        @Actor
        public void death() {
            owner.die("it was killed");
        }

        @Arbiter
        public void end(I_Result r) {
            r.r1 = puppet.process.refs().all().size();
            giveBackIfClean(puppet);
        }
    }

    private static void giveBackIfClean(Puppet puppet) {
        if (puppet.process.refs().all().isEmpty()) {
            PUPPETS.giveBack(puppet);
        }
    }
}
