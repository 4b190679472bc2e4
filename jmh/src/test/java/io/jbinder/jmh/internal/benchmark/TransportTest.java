package io.jbinder.jmh.internal.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.jmh.internal.rig.Echo;
import io.jbinder.jmh.internal.rig.Feed;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.jmh.internal.rig.Tally;
import io.jbinder.jmh.internal.rig.Tap;
import io.jbinder.jmh.internal.rig.Words;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

@EnabledOnOs(OS.LINUX)
class TransportTest {
    /** More than Aeron's largest frame, and than a call slot. */
    private static final int LARGE_BYTES = 128 << 10;

    @ParameterizedTest
    @EnumSource
    void answersRightAndLeavesNothing(Transport transport) throws Exception {
        Rig.Folders folders;
        try (Rig rig = new Rig()) {
            folders = rig.folders();
            Echo echo = transport.open(rig, LARGE_BYTES).newCaller();
            for (long seed = Words.next(0), calls = 0; calls < 5; seed = Words.next(seed), calls++) {
                echo.call(seed);
            }
        }
        assertThat(folders.files()).doesNotExist();
        assertThat(folders.memory()).doesNotExist();
        assertThat(ProcessHandle.current().children()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"JBINDER", "RECORDS", "AERON"})
    void aStreamCountsItsMessagesAndNoticesALostOne(Transport transport) throws Exception {
        try (Rig rig = new Rig()) {
            Feed feed = transport.openFeed(rig);
            feed.send(Words.next(0));
            assertThat(nextCount(feed, 0)).isEqualTo(1);
            feed.send(Words.next(Words.next(Words.next(0))));
            assertThat(nextCount(feed, 1)).isEqualTo(-1);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"JBINDER", "GRPC"})
    void aStreamedAnswerArrivesWhole(Transport transport) throws Exception {
        try (Rig rig = new Rig()) {
            Tap tap = transport.openTap(rig);

            assertThatNoException().isThrownBy(() -> tap.drain(7, 5000));
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "0, 2"})
    void aTallyNoticesAWrongWordAndAMissingMessage(long wrongBits, int expected) {
        Tally tally = new Tally(0);
        tally.add(wrongBits);
        tally.complete();

        assertThatThrownBy(() -> tally.await(expected)).hasMessageContaining("wrong");
    }

    @Test
    void namesWhatIsWrongWithAParameter() {
        assertThatThrownBy(() -> Transport.named("pigeon")).hasMessageContainingAll("pigeon", "grpc-in-process");
        assertThatThrownBy(() -> Transport.SOCKET.open(new Rig(), 12)).hasMessageContaining("multiple of 8, not 12");
    }

    private static long nextCount(Feed feed, long last) throws Exception {
        long count = feed.received();
        while (count == last) {
            Thread.sleep(1);
            count = feed.received();
        }
        return count;
    }
}
