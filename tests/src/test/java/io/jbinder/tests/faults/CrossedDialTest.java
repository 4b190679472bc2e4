package io.jbinder.tests.faults;

import static io.jbinder.tests.harness.Calls.call;
import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.objects.NodeKey;
import io.jbinder.engine.internal.process.LocalProcess;
import io.jbinder.engine.internal.transport.unix.Greeting;
import io.jbinder.parcel.IBinder;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Stage;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two processes that dial each other at once get one channel, whichever has the lower id. */
class CrossedDialTest extends Faults {
    private static final int PROCESSES = 12;

    @Test
    void everyProcessOfOneJvmDialsEveryProcessOfAnotherThatDialsIt() throws Exception {
        Actor left = world.actor();
        Actor right = world.actor();
        long[] lefts = left.ask(CrossedDialTest::openMany);
        long[] rights = right.ask(CrossedDialTest::openMany);
        Usage before = Usage.of(left);

        long start = System.currentTimeMillis() + 300;
        Future<?> dialling = right.start(stage -> dialAll(stage, lefts, start));
        left.ask(stage -> dialAll(stage, rights, start));
        Await.get(dialling);

        int channels = PROCESSES * PROCESSES;
        new Usage(before.descriptors() + channels, before.mappings() + 2 * channels).awaitIn(left);
        assertThat(left.warnings()).isEmpty();
        assertThat(right.warnings()).isEmpty();
    }

    /** The test plays the other side, so that the two dials are sure to cross. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theLowerIdsConnectionWins(boolean oursIsLower) throws Exception {
        LocalProcess process = LocalProcess.of(world.me());
        try (Listener rival = new Listener(world.directory(), oursIsLower ? Long.MAX_VALUE : Long.MIN_VALUE + 1)) {
            Peer peer = process.peers().find(rival.id);
            try (Wire ours = rival.accept();
                    Wire theirs = Wire.to(world.directory(), process.id())) {
                assertThat(ours.receive().type()).isEqualTo(Greeting.HELLO);
                theirs.send(new Greeting(Greeting.HELLO, rival.id, MIB).encode());

                assertThat(theirs.receive().type()).isEqualTo(oursIsLower ? Greeting.REFUSED : Greeting.HELLO);
                (oursIsLower ? theirs : ours).awaitHangUp();
                assertThat((oursIsLower ? ours : theirs).isHungUp()).isFalse();
                assertThat(peer.isDead()).isFalse();
            }
        }
    }

    private static long[] openMany(Stage stage) {
        List<LocalProcess> processes = Stream.generate(
                        () -> LocalProcess.of(stage.driver().open()))
                .limit(PROCESSES)
                .toList();
        return stage.keep("processes", processes).stream()
                .mapToLong(LocalProcess::id)
                .toArray();
    }

    private static Object dialAll(Stage stage, long[] ids, long startMs) throws Exception {
        Thread.sleep(Math.max(0, startMs - System.currentTimeMillis()));
        Map<Peer, LocalProcess> peers = new LinkedHashMap<>();
        for (LocalProcess process : stage.<List<LocalProcess>>get("processes")) {
            Arrays.stream(ids).forEach(id -> peers.put(process.peers().find(id), process));
        }
        for (Peer peer : peers.keySet()) {
            // Its refusal of handle 0 has come through the channel.
            IBinder root =
                    peers.get(peer).refs().claim(peer, NodeKey.ROOT, null).proxy();
            assertDead(() -> call(root, 1), "not the context manager");
        }
        return null;
    }
}
