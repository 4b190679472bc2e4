package io.jbinder.engine.internal.calls.callee;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.objects.NodeKey;
import io.jbinder.engine.internal.wire.BriefLayout;
import io.jbinder.engine.internal.wire.Limits;
import io.jbinder.parcel.IBinder;
import io.jbinder.tests.races.Pair;
import java.nio.ByteBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A peer can change a record between the reader's count and its copy, which no test could time. */
class OnewayBatchTest {
    private static final int CALLS = 3;

    @ParameterizedTest
    @CsvSource({"0, 3", "8, 1", "24, 1", "960, 1", "961, 1", "-1, 1", "-24, 1"})
    void aSecondRecordThatHasChangedItsSizeEndsTheChannelBeforeItRuns(int size, int runs) {
        UnsafeBuffer records = new UnsafeBuffer(ByteBuffer.allocateDirect(CALLS * BriefLayout.PAYLOAD));
        for (int i = 0; i < CALLS; i++) {
            records.putLong(i * BriefLayout.PAYLOAD, BriefLayout.firstWord(i == 1 ? size : 0));
            records.putLong(i * BriefLayout.PAYLOAD + BriefLayout.METHOD, IBinder.FIRST_CALL_TRANSACTION);
        }
        Pair pair = new Pair();
        try {
            OnewayBatch batch = pair.toClient.inbox().messages().forBatch();
            batch.fill(records.addressOffset(), records.capacity(), CALLS * Limits.inlineOnewayCharge(0));
            pair.toClient.channel().retainAgain();
            long root = NodeKey.ROOT.id();
            batch.accept(root, pair.toClient.inbox().directTarget(root)).run(BinderThread.current());

            assertThat(pair.rest()).isEqualTo(runs);
            assertThat(pair.toClient.peer().isDead()).isEqualTo(runs < CALLS);
        } finally {
            pair.client.process.close();
            pair.server.process.close();
        }
    }
}
