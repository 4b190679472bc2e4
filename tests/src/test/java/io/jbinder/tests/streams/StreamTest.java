package io.jbinder.tests.streams;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Deadline;
import io.jbinder.engine.StubSupport;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.ParcelFileDescriptor;
import io.jbinder.parcel.ServiceSpecificException;
import io.jbinder.parcel.TransactionTooLargeException;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Warnings;
import io.jbinder.tests.streams.Streamer.Bundle;
import java.io.FileDescriptor;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Flow;
import java.util.concurrent.SubmissionPublisher;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Items, demand and errors cross processes. */
class StreamTest extends OnBothDrivers {
    @Test
    void eachSubscriberGetsEveryItemInOrder() throws Exception {
        Flow.Publisher<Long> numbers = StreamerService.in(world.server()).range(30_000);

        List<Probe<Long>> probes = List.of(Probe.all(numbers), Probe.all(numbers), Probe.of(numbers, 30_000));

        for (Probe<Long> probe : probes) {
            assertThat(probe.awaitAll()).isEqualTo(upTo(30_000));
        }
        assertThat(Probe.all(numbers).awaitAll()).as("a late one").isEqualTo(upTo(30_000));
    }

    @Test
    void thePublisherIsAskedForNoMoreThanTheSubscriberWants() throws Exception {
        Actor server = world.server();
        Streamer streamer = StreamerService.in(server, stage -> Sequence.numbers(1000));
        Probe<Long> probe = Probe.of(streamer.numbers(), 3).awaitItems(3);

        for (int i = 0; i < 200; i++) {
            probe.subscription().request(1);
        }
        probe.awaitItems(203).subscription().cancel();

        awaitCancelled(server, 1);
        assertThat(server.<Long>ask(stage -> Sequence.of(stage).requested.get()))
                .isEqualTo(203);
        assertThat(probe.items).containsExactlyElementsOf(upTo(203));
        assertThat(probe.end).isNotDone();
    }

    @Test
    void aCallerWithNoPoolPublishesAndSubscribes() throws Exception {
        Streamer streamer = StreamerService.in(world.server());
        assertThat(world.me().snapshot().threads().max()).isZero();

        assertThat(streamer.sum(Sequence.numbers(1001))).isEqualTo(500_500);
        assertThat(Probe.all(streamer.echo(Sequence.numbers(5000))).awaitAll()).isEqualTo(upTo(5000));
    }

    @Test
    void oneThreadOnEachSideIsEnough() throws Exception {
        world.me(config -> config.withMaxThreads(0));
        Streamer streamer = StreamerService.in(
                world.actor(config -> config.withMaxThreads(0)).withPool());

        assertThat(Probe.all(streamer.echo(Sequence.numbers(20_000))).awaitAll())
                .isEqualTo(upTo(20_000));
    }

    @Test
    void aPublisherWithThreadsOfItsOwnLosesNothingAfterOnSubscribe() throws Exception {
        Actor server = world.server();
        Streamer streamer = StreamerService.in(server, stage -> new SubmissionPublisher<Long>());
        Probe<Long> first = Probe.all(streamer.numbers());
        Probe<Long> second = Probe.all(streamer.numbers());
        first.subscription();
        second.subscription();

        server.run(stage -> {
            try (SubmissionPublisher<Long> publisher = stage.get(StreamerService.PUBLISHER)) {
                upTo(2000).forEach(publisher::submit);
            }
        });

        assertThat(first.awaitAll()).isEqualTo(upTo(2000));
        assertThat(second.awaitAll()).isEqualTo(upTo(2000));
    }

    @ParameterizedTest
    @ValueSource(ints = {8, 100_000})
    void whatWasEmittedAndACancellationPassAPublisherThatBlocks(int size) throws Exception {
        Actor server = world.server();
        Streamer streamer = StreamerService.in(
                server,
                stage -> Sequence.endless(index -> {
                    if (index == 100) {
                        stage.waitAt("never");
                    }
                    return bytes(size);
                }));

        Probe.all(streamer.blobs()).awaitItems(100).subscription().cancel();

        awaitCancelled(server, 1);
    }

    @Test
    void aCancellationPassesAPoolThatIsFull() throws Exception {
        Actor server = world.actor(config -> config.withMaxThreads(0)).withPool();
        Streamer streamer = StreamerService.in(
                server,
                stage -> Sequence.endless(index -> {
                    stage.report("blocks");
                    stage.waitAt("never");
                    return index;
                }));
        Probe<Long> probe = Probe.all(streamer.numbers());
        server.nextEvent();

        probe.subscription().cancel();

        awaitCancelled(server, 1);
    }

    @ParameterizedTest
    @ValueSource(ints = {64 * KIB, 4 * MIB})
    void anItemMayBeAsLargeAsAReply(int region) throws Exception {
        world.me(config -> config.withRegionSize(region));
        Actor server = world.server();
        Random random = new Random(region);
        int[] sizes = IntStream.concat(
                        random.ints(150, 0, 17).map(bits -> random.nextInt(1 << bits) % (region - 4)),
                        IntStream.of(region - 4, 0, region - 4, region))
                .toArray();
        Streamer streamer = StreamerService.in(
                server, stage -> Sequence.endless(index -> bytes(sizes[(int) index % sizes.length])));

        Probe<byte[]> probe = Probe.all(streamer.blobs());

        assertThat(probe.awaitError())
                .isInstanceOf(TransactionTooLargeException.class)
                .hasMessageContainingAll((region + 4) + " bytes", "jbinder.regionSize");
        for (int i = 0; i < sizes.length - 1; i++) {
            assertThat(Arrays.equals(probe.items.poll(), bytes(sizes[i])))
                    .as("item " + i)
                    .isTrue();
        }
        assertThat(probe.items).isEmpty();
        awaitCancelled(server, 1);
    }

    @Test
    void itemsCarryObjectsAndDescriptors() throws Exception {
        Streamer streamer = StreamerService.in(world.server(), stage -> {
            int[] objects = {1, 3000, 0, 0};
            int[] files = {1, 0, 253, 254};
            return new Sequence<>(
                    4,
                    index -> new Bundle(
                            Stream.<IBinder>generate(Binder::new)
                                    .limit(objects[(int) index])
                                    .toList(),
                            openFiles(files[(int) index])));
        });

        Probe<Bundle> probe = Probe.all(streamer.bundles());

        assertThat(probe.awaitError()).hasMessageContaining("253 descriptors");
        assertThat(probe.items)
                .extracting(each -> Set.copyOf(each.objects()).size())
                .containsExactly(1, 3000, 0);
        assertThat(probe.items).extracting(each -> each.files().size()).containsExactly(1, 0, 253);
        for (Bundle bundle : probe.items) {
            assertThat(bundle.objects()).allMatch(IBinder::pingBinder);
            for (ParcelFileDescriptor file : bundle.files()) {
                assertThat(file.getFileDescriptor().valid()).isTrue();
                file.close();
            }
        }
    }

    @Test
    void anErrorFollowsTheItemsBeforeIt() throws Exception {
        Streamer streamer = StreamerService.in(
                world.server(),
                stage -> Sequence.endless(index -> {
                    if (index == 20_000) {
                        throw new ServiceSpecificException(7, "The market has closed");
                    }
                    return index;
                }));

        Probe<Long> probe = Probe.all(streamer.numbers());

        assertThat(probe.awaitError())
                .hasMessage("The market has closed")
                .isInstanceOfSatisfying(
                        ServiceSpecificException.class,
                        e -> assertThat(e.errorCode).isEqualTo(7));
        assertThat(probe.awaitError()).hasStackTraceContaining("Sequence$Run.emitOne");
        assertThat(List.copyOf(probe.items)).isEqualTo(upTo(20_000));
    }

    @Test
    void aPublisherThatBreaksTheRulesFailsItsStream() throws Exception {
        Streamer streamer = StreamerService.in(world.server());
        Flow.Publisher<Long> throwing = subscriber -> {
            throw new IllegalArgumentException("No such symbol");
        };
        Flow.Publisher<Long> pushy = subscriber -> {
            Sequence.numbers(1).subscribe(subscriber);
            for (int i = 0; i < 2; i++) {
                subscriber.onNext(1L);
            }
        };
        Flow.Publisher<Long> wordy = Sequence.endless(index -> {
            throw new IllegalStateException("long ".repeat(MIB));
        });

        assertThat(Probe.all(streamer.echo(throwing)).awaitError())
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessage("No such symbol");
        assertThat(Probe.of(streamer.echo(pushy), 0).awaitError())
                .hasMessageContaining("more items than were requested");
        assertThat(Probe.all(streamer.echo(Sequence.endless(index -> null))).awaitError())
                .isInstanceOf(NullPointerException.class);
        assertThat(Probe.all(streamer.echo(wordy)).awaitError()).hasMessageContaining("long long");
    }

    @Test
    void aSubscriberThatThrowsIsCancelledAndLogged() throws Exception {
        Actor server = world.server();
        Streamer streamer = StreamerService.in(server, stage -> Sequence.endless(index -> index));

        Probe<Long> probe = new Probe<Long>(100) {
            @Override
            public void onNext(Long item) {
                super.onNext(item);
                throw new IllegalStateException("A bug");
            }
        }.on(streamer.numbers());

        awaitCancelled(server, 1);
        Warnings.await("A subscriber threw");
        assertThat(probe.items).containsExactly(0L);
    }

    @Test
    void noThreadsDeadlineOrInterruptBindsAStream() throws Exception {
        Streamer streamer = StreamerService.in(world.server());
        Flow.Publisher<Long> numbers = streamer.echo(new Sequence<>(3000, index -> index));
        Probe<Long> probe = Probe.of(numbers, 0);
        Flow.Subscription subscription = probe.subscription();

        Deadline over = Deadline.after(Duration.ZERO);
        Probe<Long> late;
        try (over) {
            Thread.currentThread().interrupt();
            subscription.request(3000);
            late = Probe.all(numbers);
            assertThat(Thread.interrupted()).isTrue();
        }

        assertThat(probe.awaitAll()).isEqualTo(upTo(3000));
        assertThat(late.awaitAll()).isEqualTo(upTo(3000));
    }

    @Test
    void aPublisherSeesItsSubscriberAsTheCaller() throws Exception {
        Streamer streamer = StreamerService.in(
                world.server(),
                stage -> new Sequence<>(
                        1, index -> Binder.isDirectlyHandlingTransaction() ? (long) Binder.getCallingPid() : -1));

        assertThat(Probe.all(streamer.numbers()).awaitAll())
                .containsExactly(ProcessHandle.current().pid());
    }

    @Test
    void aPublisherIsReadInTheProcessThatWroteIt() throws Exception {
        try (Parcel parcel = Parcel.obtain()) {
            StubSupport.writePublisher(parcel, Sequence.numbers(3), Parcel::writeLong);
            StubSupport.writePublisher(parcel, null, Parcel::writeLong);
            parcel.setDataPosition(0);

            assertThat(Probe.all(StubSupport.readPublisher(parcel, item -> "#" + item.readLong()))
                            .awaitAll())
                    .containsExactly("#0", "#1", "#2");
            assertThat(StubSupport.readPublisher(parcel, Parcel::readLong)).isNull();
        }
    }

    @Test
    void streamsThatHaveEndedLeaveNoObjects() throws Exception {
        Actor server = world.server();
        Streamer streamer = StreamerService.in(server, stage -> Sequence.numbers(3));
        AtomicReference<Flow.Publisher<Long>> publisher = new AtomicReference<>(streamer.numbers());

        for (int i = 0; i < 50; i++) {
            Probe.all(publisher.get()).awaitAll();
            Probe.of(publisher.get(), 1).awaitItems(1).subscription().cancel();
            Probe.of(publisher.get(), 0).subscription().request(-1);
        }

        awaitCancelled(server, 100);
        until("the subscriber's objects are let go", () -> streamObjects(world.me()) == 0);
        until("only the publisher is held", () -> server.ask(stage -> streamObjects(stage.process())) == 1);
        publisher.set(null);
        Await.untilCollected("the publisher is let go", () -> server.ask(stage -> streamObjects(stage.process())) == 0);
    }

    /** Like those of a result, they are closed when they have been written. */
    private static List<ParcelFileDescriptor> openFiles(int count) throws IOException {
        List<ParcelFileDescriptor> files = new ArrayList<>();
        while (files.size() < count) {
            files.add(ParcelFileDescriptor.dup(FileDescriptor.in));
        }
        return files;
    }

    private static long streamObjects(BinderProcess process) {
        return process.snapshot().nodes().stream()
                .filter(node -> node.descriptor().equals("io.jbinder.IStream"))
                .count();
    }
}
