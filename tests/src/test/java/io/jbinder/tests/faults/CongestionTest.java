package io.jbinder.tests.faults;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;
import static io.jbinder.tests.harness.Calls.oneway;
import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.engine.internal.wire.Limits;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Calls;
import io.jbinder.tests.harness.Script;
import io.jbinder.tests.harness.Stage;
import io.jbinder.tests.harness.World;
import java.io.FileDescriptor;
import java.io.Serializable;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

/** Far more traffic than a region holds. Every thread must finish its share, so none is lost, stuck or starved. */
@ParameterizedClass
@CsvSource({"EMBEDDED, ADAPTIVE", "SHARED, ADAPTIVE", "SHARED, BLOCK"})
class CongestionTest extends Faults {
    private static final int REGION = 64 * KIB;

    @Parameter(0)
    World.Kind kind;

    @Parameter(1)
    ProcessConfig.WaitMode mode;

    @Override
    protected World.Kind kind() {
        return kind;
    }

    @Test
    void manyCallersWithLargeRepliesAllGetThrough() throws Exception {
        Actor client = cramped();
        client.give("service", cramped().share(stage -> Stamped.service()));
        client.run(stage -> exchangeAtRandom(stage.get("service"), 48, 50));
        client.run(stage -> until("all is free", () -> total(stage.process(), ProcessSnapshot.Peer::bytesInUse) == 0));
    }

    @Test
    void aReplyAsLargeAsTheRegionGetsPastAStreamOfSmallOnes() throws Exception {
        Actor client = cramped();
        client.give("service", cramped().share(stage -> Stamped.service()));
        client.run(stage -> {
            AtomicInteger roles = new AtomicInteger();
            AtomicBoolean done = new AtomicBoolean();
            together(17, () -> {
                boolean large = roles.incrementAndGet() == 17;
                for (int i = 0; large ? i < 10 : !done.get(); i++) {
                    int size = large ? REGION - 8 : 1000;
                    Stamped.exchange(stage.get("service"), i, size, size);
                }
                return done.getAndSet(true);
            });
        });
    }

    @Test
    void bothSidesCallEachOtherAtRandom() throws Exception {
        List<Actor> pair = introduce(stage -> Stamped.service());
        onBoth(pair, stage -> exchangeAtRandom(stage.get("other"), 8, 100));
    }

    @Test
    void repliesDoNotWaitForTheRoomThatCallsHold() throws Exception {
        exchangeOnceBothCallsAreIn(data -> data.setDataSize(REGION));
    }

    @Test
    void norForTheirDescriptors() throws Exception {
        exchangeOnceBothCallsAreIn(data ->
                IntStream.range(0, Limits.DESCRIPTORS).forEach(i -> data.writeFileDescriptor(FileDescriptor.err)));
    }

    @Test
    void handlersThatAnswerOnewayCallsWithOnewayCallsKeepMovingAndKeepTheOrder() throws Exception {
        int calls = 300;
        List<Actor> pair = introduce(stage -> binderOf((code, data, reply) -> {
            int stamp = Stamped.read(data);
            if (code == 1) {
                oneway(stage.get("other"), 2, back -> Stamped.write(back, stamp, 30 * KIB));
            } else {
                stage.report(stamp);
            }
        }));
        onBoth(pair, stage -> {
            for (int i = 0; i < calls; i++) {
                int stamp = i;
                oneway(stage.get("other"), 1, data -> Stamped.write(data, stamp, 30 * KIB));
            }
            for (int i = 0; i < calls; i++) {
                assertThat(stage.nextEvent()).isEqualTo(i);
            }
        });
    }

    @Test
    void aReplyParcelThatIsUsedAgainDoesNotBlockItsOwnNextReply() throws Exception {
        Actor client = cramped();
        client.give("service", cramped().share(stage -> Stamped.service()));
        client.run(stage -> {
            try (Parcel data = Parcel.obtain();
                    Parcel reply = Parcel.obtain()) {
                Stamped.write(data, 7, 8);
                for (int i = 0; i < 3; i++) {
                    stage.<IBinder>get("service").transact(48 * KIB, data, reply, 0);
                    assertThat(Stamped.read(reply)).isEqualTo(7);
                }
            }
        });
    }

    private interface Filler extends Calls.Writer, Serializable {}

    private void exchangeOnceBothCallsAreIn(Filler filler) throws Exception {
        List<Actor> pair = introduce(stage -> binderOf((code, data, reply) -> {
            stage.report("in");
            stage.waitAt("go");
            filler.write(reply);
        }));
        Script<Boolean> exchange = stage -> call(stage.get("other"), 1, filler, reply -> reply.dataSize() > 0);
        List<Future<Boolean>> calls =
                pair.stream().map(actor -> actor.start(exchange)).toList();
        onBoth(pair, Stage::nextEvent);
        onBoth(pair, stage -> stage.open("go"));
        for (Future<Boolean> each : calls) {
            assertThat(Await.get(each)).isTrue();
        }
    }

    private Actor cramped() throws Exception {
        ProcessConfig.WaitMode waiting = mode;
        return world.actor(config ->
                        config.withRegionSize(REGION).withMaxThreads(2).withWaitMode(waiting))
                .withPool();
    }

    /** Two processes, each of which keeps the other's object as "other". */
    private List<Actor> introduce(Script<IBinder> maker) throws Exception {
        List<Actor> pair = List.of(cramped(), cramped());
        pair.get(0).give("other", pair.get(1).share(maker));
        pair.get(1).give("other", pair.get(0).share(maker));
        return pair;
    }

    private static void onBoth(List<Actor> pair, Script.Action action) throws Exception {
        AtomicInteger next = new AtomicInteger();
        together(2, () -> {
            pair.get(next.getAndIncrement()).run(action);
            return null;
        });
    }

    private static void exchangeAtRandom(IBinder service, int threads, int calls) throws Exception {
        AtomicInteger seeds = new AtomicInteger();
        together(threads, () -> {
            Random random = new Random(seeds.incrementAndGet());
            for (int i = 0; i < calls; i++) {
                Stamped.exchange(service, random.nextInt(), anySize(random), anySize(random));
            }
            return null;
        });
    }

    /** Half are in the region's upper half; the rest go down to a slot's size. */
    private static int anySize(Random random) {
        return random.nextInt(REGION / 2, REGION - 8) >> (random.nextBoolean() ? 0 : random.nextInt(1, 9));
    }
}
