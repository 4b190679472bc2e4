package io.jbinder.engine.internal.calls.thread;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.Slots;
import io.jbinder.parcel.IBinder;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.races.Pair;
import io.jbinder.tests.races.Spares;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZI_Result;

/** A caller leaves its chain while a nested call arrives. The results are: mail left behind, and calls the pool ran. */
@JCStressTest
@Outcome(id = "false, 1", expect = ACCEPTABLE, desc = "The pool gets the call")
@Outcome(expect = FORBIDDEN, desc = "The call is stranded with a thread that no longer waits, or runs twice")
@State
public class ChainRace {
    private static final class Rig {
        final Pair pair = new Pair();
        final Header header = new Header();
        final Mailbox mailbox = newMailbox();
        long calls;
    }

    private static final Spares<Rig> RIGS = new Spares<>(Rig::new);

    private final Rig rig = RIGS.take();
    private final Chains chains = rig.pair.server.process.chains();
    private final long chain = Chains.newChain(0);
    private final int entered = chains.enter(chain, rig.mailbox);

    public ChainRace() {
        rig.header.chain = chain;
        rig.header.depth = 1;
        rig.header.code = IBinder.FIRST_CALL_TRANSACTION;
        rig.header.place = Header.INLINE;
        rig.header.callId = Header.slotCallId(0, ++rig.calls);
        Slots slots = rig.pair.toServer.channel().slots();
        slots.setUsed(1);
        slots.postCall(0, rig.header, 0);
    }

    @Actor
    public void reader() {
        rig.pair.toClient.inbox().sweepAll();
    }

    @Actor
    public void caller() {
        // Reaching the mailbox takes the reader longer than leaving takes the caller.
        for (int turns = (int) (chain >>> 60); turns > 0; turns--) {
            Thread.onSpinWait();
        }
        chains.leave(chain, rig.mailbox, entered);
    }

    @Arbiter
    public void end(ZI_Result r) {
        r.r1 = rig.mailbox.hasMail();
        r.r2 = rig.pair.rest();
        if (!r.r1) {
            RIGS.giveBack(rig);
        }
    }

    private static Mailbox newMailbox() {
        try {
            return Await.get(Await.inBackground(() -> BinderThread.current().mailbox()));
        } catch (Exception e) {
            throw new AssertionError(e);
        }
    }
}
