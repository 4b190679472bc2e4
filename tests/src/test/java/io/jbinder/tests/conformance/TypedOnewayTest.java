package io.jbinder.tests.conformance;

import static io.jbinder.tests.harness.Await.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.Deadline;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.engine.SlotCall;
import io.jbinder.engine.StubSupport;
import io.jbinder.parcel.IBinder;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Calls;
import io.jbinder.tests.harness.Stage;
import io.jbinder.tests.harness.Teller;
import io.jbinder.tests.harness.TellerStub;
import io.jbinder.tests.harness.Tellers;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Oneway calls that are written into the ring, and run in batches. */
class TypedOnewayTest extends Conformance {
    private static final int SENDERS = 3;
    private static final int CALLS_EACH = 60_000;
    private static final int GATED = -2;

    @Test
    void eachSendersCallsKeepTheirOrderWhicheverWayTheyGo() throws Exception {
        Actor server = world.actor(config -> config.withRegionSize(64 * KIB)).withPool();
        IBinder target = server.share(stage -> {
            long[] next = new long[SENDERS];
            return Tellers.serve((what, number) -> {
                int sender = (int) (number % SENDERS);
                if (number / SENDERS != next[sender]++ || next[sender] == CALLS_EACH) {
                    stage.report(number / SENDERS);
                }
                return 0;
            });
        });
        List<Future<Object>> senders = IntStream.range(0, SENDERS)
                .mapToObj(sender -> Await.inBackground(() -> sendAll(target, sender)))
                .toList();

        for (Future<Object> sender : senders) {
            Await.get(sender);
            assertThat(server.nextEvent()).isEqualTo(CALLS_EACH - 1L);
        }
        until("the budget is whole again", () -> total(world.me(), ProcessSnapshot.Peer::onewayBytes) == 0);
    }

    @Test
    void aHandlerThatBlocksHoldsUpOnlyItsOwnObject() throws Exception {
        Actor server = world.server();
        Teller blocked = reporterIn(server);
        Teller other = reporterIn(server);
        blocked.tell(GATED, 0);
        server.nextEvent();
        for (int i = 1; i <= 5000; i++) {
            blocked.tell(0, i);
        }

        other.tell(0, -7);
        assertThat(server.nextEvent()).isEqualTo(-7L);
        until(
                "the others are seen to wait",
                () -> server.ask(stage ->
                        stage.process().snapshot().nodes().stream().anyMatch(node -> node.queuedOneways() == 5000)));
        ((BinderProxy) TellerStub.asBinder(blocked)).release();
        server.open("go");
        until("all have run", () -> server.ask(Stage::pendingEvents).size() == 5000);
    }

    @Test
    void aSenderWaitsAtTheBudgetAndNoCallIsLost() throws Exception {
        Actor server = world.actor(config -> config.withRegionSize(64 * KIB)).withPool();
        Teller teller = reporterIn(server);
        TellerStub.asBinder(teller).pingBinder();
        teller.tell(GATED, 0);
        int[] sent = {1};
        assertThatThrownBy(() -> {
                    while (true) {
                        try (Deadline deadline = Deadline.after(Duration.ofMillis(500))) {
                            teller.tell(0, sent[0]);
                        }
                        sent[0]++;
                    }
                })
                .isInstanceOf(CallTimeoutException.class);

        // Half of the region, at 16 bytes a call.
        assertThat(sent[0]).isEqualTo(32 * KIB / 16);
        server.open("go");
        until("all have run", () -> server.ask(Stage::pendingEvents).size() == sent[0]);
    }

    @Test
    void whatOneHandlerDoesToItsThreadDoesNotReachTheNext() throws Exception {
        Actor server = world.server();
        Teller teller = TellerStub.asInterface(server.share(stage -> Tellers.serve((what, number) -> {
            if (what == GATED) {
                stage.waitAt("go");
            }
            stage.report(Binder.getCallingUid() + " " + Binder.getCallingWorkSourceUid());
            Binder.restoreCallingIdentity(12_345L << Integer.SIZE);
            Binder.setCallingWorkSourceUid(5);
            if (number % 5 == 0) {
                throw new IllegalStateException("expected");
            }
            return 0;
        })));
        teller.tell(GATED, 1);
        for (int i = 0; i < 20; i++) {
            teller.tell(0, i);
        }

        server.open("go");
        until("all have run", () -> server.ask(Stage::pendingEvents).size() == 21);
        assertThat(server.ask(Stage::pendingEvents)).containsOnly(Binder.getCallingUid() + " -1");
    }

    @Test
    void aCallThatIsBegunAndNotSentLeavesNoTrace() throws Exception {
        Actor server = world.server();
        Teller teller = reporterIn(server);
        SlotCall call = StubSupport.beginOneway(TellerStub.asBinder(teller), Teller.DESCRIPTOR, Teller.TELL, 12);
        call.arguments().putLong(4, 1);
        assertThatThrownBy(() -> call.arguments().putLong(8, 1)).isInstanceOf(IndexOutOfBoundsException.class);
        call.end();
        assertThatThrownBy(() -> call.arguments().putInt(0, 1)).isInstanceOf(IndexOutOfBoundsException.class);

        teller.tell(0, 2);
        assertThat(server.nextEvent()).isEqualTo(2L);
    }

    @Test
    void aCallOfVaryingSizeArrivesWholeFromTheRingOrPastIt() throws Exception {
        Actor server = world.server();
        Teller teller = reporterIn(server);
        SlotCall unsent = StubSupport.beginInertOneway(TellerStub.asBinder(teller), Teller.DESCRIPTOR, Teller.TELL);
        unsent.arguments().writeString("left in the ring".repeat(20));
        unsent.end();

        // Around the largest payload that the ring takes, and several times round it.
        for (int size = 800; size < 1100; size++) {
            teller.post(new Teller.Slip(size, "text", new byte[size]));
        }

        for (long size = 800; size < 1100; size++) {
            assertThat(server.nextEvent()).isEqualTo(size);
        }
    }

    private static Object sendAll(IBinder target, int sender) throws Exception {
        Teller teller = TellerStub.asInterface(target);
        Random random = new Random(sender);
        for (int i = 0; i < CALLS_EACH; i++) {
            long number = (long) i * SENDERS + sender;
            switch (random.nextInt(50)) {
                case 0 -> teller.post(new Teller.Slip(number, "", new byte[random.nextInt(2000)]));
                case 1 ->
                    Calls.oneway(target, Teller.TELL, data -> {
                        data.writeInterfaceToken(Teller.DESCRIPTOR);
                        data.writeInt(0);
                        data.writeLong(number);
                    });
                default -> teller.tell(0, number);
            }
        }
        return null;
    }

    private static Teller reporterIn(Actor server) throws Exception {
        return TellerStub.asInterface(server.share(stage -> Tellers.serve((what, number) -> {
            stage.report(number);
            if (what == GATED) {
                stage.waitAt("go");
            }
            return 0;
        })));
    }
}
