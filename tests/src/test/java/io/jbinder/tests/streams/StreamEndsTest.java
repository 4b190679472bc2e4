package io.jbinder.tests.streams;

import static io.jbinder.tests.harness.Await.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.parcel.DeadObjectException;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.JvmActor;
import io.jbinder.tests.harness.World;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What becomes of a stream when one end is slow, stops, closes or dies. */
class StreamEndsTest extends OnBothDrivers {
    private final CompletableFuture<Void> gate = new CompletableFuture<>();

    @AfterEach
    void openGate() {
        gate.complete(null);
    }

    @Test
    void blockedSubscribersHoldUpNobodyElse() throws Exception {
        Actor server = world.server();
        Streamer streamer = StreamerService.in(server, stage -> Sequence.endless(index -> new byte[MIB]));
        for (int i = 0; i < 12; i++) {
            Probe.blocked(streamer.blobs(), gate).awaitItems(1);
        }

        assertThat(Probe.all(streamer.range(50_000)).awaitAll()).hasSize(50_000);

        assertThat(emittedIn(server)).isBetween(12L, 24L);
    }

    @Test
    void aStoppedSubscriberIsSentOneWindowAndLosesNothing() throws Exception {
        assumeTrue(kind == World.Kind.SHARED, "only a JVM can be stopped");
        Actor server = world.server();
        Streamer streamer = StreamerService.in(
                server,
                stage -> new Sequence<>(50_000, index -> {
                    stage.waitAt("go");
                    return index;
                }));
        JvmActor subscriber = (JvmActor) subscriberTo(streamer);
        until(
                "it has asked",
                () -> server.ask(stage -> Sequence.of(stage).requested.get()) > 0);
        subscriber.signal("STOP");
        server.open("go");
        until("the window fills", () -> emittedIn(server) > 2000);

        assertThat(Probe.all(streamer.range(50_000)).awaitAll()).hasSize(50_000);

        assertThat(emittedIn(server)).isLessThan(15_000);
        subscriber.signal("CONT");
        assertThat(subscriber.<List<Long>>ask(
                        stage -> stage.<Probe<Long>>get("probe").awaitAll()))
                .isEqualTo(upTo(50_000));
    }

    @Test
    void atTheLimitOfObjectsANewSubscriberIsToldAndAnOldOneCanCancel() throws Exception {
        Actor server = world.actor(config -> config.withMaxReferencesPerPeer(2)).withPool();
        Streamer streamer = StreamerService.in(server, stage -> Sequence.endless(index -> index));
        Flow.Publisher<Long> numbers = streamer.numbers();
        Probe<Long> first = Probe.of(numbers, 1).awaitItems(1);
        Probe.of(numbers, 1).awaitItems(1);

        assertThat(Probe.of(numbers, 1).awaitError()).hasMessageContaining("refused the subscription");
        until("the log says why", () -> server.warnings().toString().contains("maxReferencesPerPeer"));

        first.subscription().cancel();
        awaitCancelled(server, 1);
    }

    @Test
    void whatWaitsForOneProcessIsLimited() throws Exception {
        Actor server = world.server();
        Streamer streamer = StreamerService.in(server, stage -> {
            byte[] large = new byte[4 * MIB - 4];
            // Small items are requested in steps of 1, 2, 8 and 32, so 32 large ones come together.
            return Sequence.endless(index -> index < 43 ? new byte[0] : large);
        });
        List<Probe<byte[]>> probes = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            Probe<byte[]> probe = new Probe<>(Long.MAX_VALUE) {
                @Override
                public void onNext(byte[] item) {
                    if (item.length > 0) {
                        gate.join();
                    }
                }
            };
            probes.add(probe.on(streamer.blobs()));
        }

        until(
                "a stream is cut",
                () -> server.ask(stage -> Sequence.of(stage).cancelled.get()) > 0);
        gate.complete(null);

        until("its subscriber hears", () -> probes.stream().anyMatch(probe -> probe.end.isDone()));
        assertThat(probes.stream()
                        .filter(probe -> probe.end.isDone())
                        .findAny()
                        .orElseThrow()
                        .awaitError())
                .hasMessageContaining("256 MiB");
    }

    @Test
    void thePublishersDeathFailsItsSubscribers() throws Exception {
        Actor server = world.server();
        Flow.Publisher<Long> numbers = StreamerService.in(server).range(Long.MAX_VALUE);
        Probe<Long> idle = Probe.of(numbers, 1).awaitItems(1);
        Probe<Long> busy = Probe.blocked(numbers, gate).awaitItems(1);

        server.kill();

        assertThat(idle.awaitError()).isInstanceOf(DeadObjectException.class);
        assertThat(busy.end).as("signals never overlap").isNotDone();
        gate.complete(null);
        assertThat(busy.awaitError()).isInstanceOf(DeadObjectException.class);
        assertThat(Probe.all(numbers).awaitError()).isInstanceOf(DeadObjectException.class);
    }

    @Test
    void aStreamThatEndedBeforeTheDeathArrivesWhole() throws Exception {
        Actor server = world.server();
        Probe<Long> probe =
                Probe.blocked(StreamerService.in(server).range(1000), gate).awaitItems(1);

        assertThat(server.<Boolean>ask(stage -> {
                    until(
                            "the publisher is done",
                            () -> stage.process().snapshot().threads().busy() == 0);
                    return stage.process().shutdown(Await.WATCHDOG);
                }))
                .isTrue();
        gate.complete(null);

        assertThat(probe.awaitAll()).isEqualTo(upTo(1000));
    }

    @Test
    void theSubscribersDeathCancelsThePublisher() throws Exception {
        Actor server = world.server();
        Actor subscriber = subscriberTo(StreamerService.in(server, stage -> Sequence.endless(index -> index)));

        subscriber.kill();

        awaitCancelled(server, 1);
    }

    @Test
    void closingEndsTheStreamsInBothDirections() throws Exception {
        Sequence<Long> mine = Sequence.endless(index -> index);
        Flow.Publisher<Long> echoed = StreamerService.in(world.server()).echo(mine);
        Probe<Long> probe = Probe.of(echoed, 1).awaitItems(1);

        world.me().close();

        assertThat(probe.awaitError()).isInstanceOf(DeadObjectException.class);
        until("it is cancelled", () -> mine.cancelled.get() == 1);
        assertThat(Probe.all(echoed).awaitError()).hasMessageContaining("closed");
    }

    @Test
    void aShutdownDeliversWhatWasEmittedAndThenSaysSo() throws Exception {
        Actor server = world.server();
        Streamer streamer = StreamerService.in(server, stage -> Sequence.endless(index -> new byte[MIB]));
        Probe<byte[]> probe = Probe.blocked(streamer.blobs(), gate).awaitItems(1);
        until("the next item waits", () -> emittedIn(server) == 2);
        until(
                "the publisher rests",
                () -> server.ask(stage -> stage.process().snapshot().threads().busy()) == 0);

        var done = server.start(stage -> stage.process().shutdown(Await.WATCHDOG));
        awaitCancelled(server, 1);
        assertThat(done).isNotDone();
        gate.complete(null);

        assertThat(probe.awaitError()).isInstanceOf(DeadObjectException.class).hasMessageContaining("shutting down");
        assertThat(probe.items).hasSize(2);
        assertThat(Await.get(done)).isTrue();
    }

    /** Another process, which has subscribed to 50,000 of the service's numbers. */
    private Actor subscriberTo(Streamer streamer) throws Exception {
        Actor subscriber = world.actor();
        subscriber.give("streamer", StreamerStub.asBinder(streamer));
        subscriber.run(stage -> {
            Streamer service = StreamerStub.asInterface(stage.get("streamer"));
            stage.keep("probe", Probe.of(service.numbers(), 50_000)).subscription();
        });
        return subscriber;
    }
}
