package io.jbinder.engine.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class SignalsTest {
    @Test
    void aOnewayCallThatIsReadAfterTheSealIsInDoubt() {
        List<Segment> out = Segment.allocate(SegmentLayout.MIN_REGION_SIZE);
        List<Segment> back = Segment.allocate(SegmentLayout.MIN_REGION_SIZE);
        try {
            Signals sender = new Channel(out.get(0), back.get(1), null).signals();
            Signals receiver = new Channel(back.get(0), out.get(1), null).signals();
            receiver.setRingHead(64);
            receiver.setDeparture(Departure.SEALED);
            receiver.setRingHead(128);
            receiver.setDeparture(Departure.DONE);

            assertThat(sender.peerMayMiss(64, true)).isFalse();
            assertThat(sender.peerMayMiss(128, false)).isTrue();
        } finally {
            out.forEach(Segment::release);
            back.forEach(Segment::release);
        }
    }
}
