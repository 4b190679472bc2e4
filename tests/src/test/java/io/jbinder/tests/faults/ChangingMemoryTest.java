package io.jbinder.tests.faults;

import static io.jbinder.tests.harness.Await.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.engine.internal.wire.BriefLayout;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.engine.internal.wire.Slots;
import io.jbinder.parcel.IBinder;
import io.jbinder.platform.internal.memory.Memory;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.InWorld;
import io.jbinder.tests.harness.Teller;
import io.jbinder.tests.harness.TellerStub;
import io.jbinder.tests.harness.Tellers;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A peer changes a typed call while it is read. A length that was believed would end the victim's small heap. */
class ChangingMemoryTest extends InWorld {
    private static final int SLIP_BYTES = 400;
    private static final int[] LIES = {Integer.MAX_VALUE, Integer.MIN_VALUE, 1 << 28, -2, -1, 0, 1, 961};

    /** A slip: present, its size, a number, an empty text, and bytes. */
    private static final int[] SLIP = {1, 24 + SLIP_BYTES, 0, 0, 0, 0, SLIP_BYTES};

    private static final int SIZE = SLIP.length * Integer.BYTES + SLIP_BYTES;

    private final Random random = new Random(1);
    private Actor victim;
    private IBinder teller;

    @BeforeEach
    void startVictim() throws Exception {
        victim = world.actorIn(Confined.withOptions("-Xmx32m", "-XX:+ExitOnOutOfMemoryError"), config -> config)
                .withPool();
        teller = victim.share(stage -> Tellers.serve((what, number) -> number));
    }

    @AfterEach
    void theVictimServesOn() throws Exception {
        assertThat(TellerStub.asInterface(teller).ask(0, 3)).isEqualTo(3);
        assertThat(victim.warnings()).noneMatch(warning -> warning.matches("(?s).*(engine|met an error|Closed the).*"));
    }

    @Test
    void countsThatChangeInASlotGetAnAnswerOrAnException() throws Exception {
        int answers = 0;
        int exceptions = 0;
        try (BrokenPeer peer = BrokenPeer.holding(world.directory(), teller)) {
            Header header = peer.oneway(Teller.ECHO);
            header.name = peer.nameFor(Teller.DESCRIPTOR);
            header.size = SIZE;
            long payload = Slots.payload(peer.at(SegmentLayout.callHeader(0)));
            for (int call = 1; call <= 500 || answers == 0 || exceptions == 0; call++) {
                writeSlip(payload);
                header.callId = Header.slotCallId(0, call);
                peer.callInSlot(0, header);
                for (int turn = 0; Slots.publishedId(peer.replySlot()) != header.callId; turn++) {
                    int field = random.nextInt(SLIP.length);
                    Memory.putIntVolatile(payload + field * Integer.BYTES, anyLie());
                    Memory.putIntVolatile(payload + field * Integer.BYTES, SLIP[field]);
                    if (turn % 1000 == 0) {
                        peer.ring();
                        // On one core, only a lie that stays can be seen.
                        Memory.putIntVolatile(payload + 6 * Integer.BYTES, call % 9 == 0 ? -2 : SLIP_BYTES);
                        Thread.yield();
                    }
                }
                int status = Memory.getInt(Slots.payload(peer.replySlot()));
                assertThat(status).as("none, or BadParcelableException").isIn(0, -2);
                answers += status == 0 ? 1 : 0;
                exceptions += status == 0 ? 0 : 1;
            }
            assertThat(peer.wire().isHungUp()).isFalse();
        }
    }

    @Test
    void lengthsThatChangeInTheRingCostTheChannel() throws Exception {
        for (int round = 0; round < 10; round++) {
            try (BrokenPeer peer = BrokenPeer.holding(world.directory(), teller)) {
                long method = BriefLayout.method(Teller.TELL, peer.nameFor(Teller.DESCRIPTOR));
                until("the channel is lost", () -> {
                    for (int turn = 0; turn < 200; turn++) {
                        changeOneOf(peer.briefs(100, method, 12), peer);
                    }
                    return peer.wire().isHungUp();
                });
            }
        }
    }

    private void changeOneOf(long[] records, BrokenPeer peer) throws Exception {
        peer.ring();
        for (int turn = 0; turn < 500 && records.length > 0; turn++) {
            long record = records[random.nextInt(records.length)];
            // 0 and -1 would only make the reader wait.
            Memory.putIntVolatile(record, turn % 2 == 0 ? 961 : Integer.MAX_VALUE);
            Memory.putIntVolatile(record, BriefLayout.PAYLOAD + 12);
        }
    }

    private int anyLie() {
        return LIES[random.nextInt(LIES.length)];
    }

    private static void writeSlip(long payload) {
        for (int i = 0; i < SLIP.length; i++) {
            Memory.putInt(payload + (long) i * Integer.BYTES, SLIP[i]);
        }
    }
}
