package io.jbinder.tests.faults;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.BinderProcess;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.ParcelView;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Stage;
import io.jbinder.tests.harness.World;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** A parcel or a view that outlives the process whose memory it points into. */
@ParameterizedClass
@EnumSource(World.Kind.class)
class HeldMemoryTest extends Faults {
    @Parameter
    World.Kind kind;

    @Override
    protected World.Kind kind() {
        return kind;
    }

    @Test
    void aCallerKeepsItsReplyAndItsUnsentParcelWhenBothProcessesHaveEnded() throws Exception {
        Actor server = world.server();
        IBinder service = server.share(stage -> Stamped.service());
        ParcelView received;
        ParcelView unsent;
        try (Parcel data = Parcel.obtain(service);
                Parcel reply = Parcel.obtain();
                Parcel next = Parcel.obtain(service)) {
            Stamped.write(data, 7, 8);
            service.transact(MIB, data, reply, 0);
            reply.readInt();
            received = reply.readView();
            unsent = next.writeView(MIB);
            assertThat(ParcelBuffer.of(reply).lease()).as("read in place").isNotNull();

            server.kill();
            until("the death is known", () -> !service.pingBinder());
            world.me().close();
            System.gc();

            Stamped.check(received, 7);
            unsent.fill(0, MIB, (byte) 8);
            next.writeView(3 * MIB);
            Stamped.check(unsent, 8);
            assertThatThrownBy(() -> service.transact(1, next, null, 0)).isInstanceOf(DeadObjectException.class);
        }
        assertThatIllegalStateException().isThrownBy(() -> received.getInt(0));
        assertThatIllegalStateException().isThrownBy(() -> unsent.putInt(0, 1));
    }

    @Test
    void aHandlerKeepsItsCallAndItsReplyWhenBothProcessesHaveEnded() throws Exception {
        Actor server = world.server();
        Actor client = world.actor();
        client.give(
                "service",
                server.share(stage -> binderOf((code, data, reply) -> {
                    data.readInt();
                    ParcelView request = stage.keep("leaked", data.readView());
                    ParcelView answer = reply.writeView(MIB);
                    stage.report("started");
                    stage.waitAt("go");
                    System.gc();
                    Stamped.check(request, 7);
                    answer.putBytes(0, request, 0, MIB);
                    Stamped.check(answer, 7);
                    stage.report("intact");
                })));
        client.start(stage -> call(stage.get("service"), 1, data -> Stamped.write(data, 7, MIB), reply -> null));
        server.nextEvent();

        client.kill();
        server.run(stage -> stage.process().close());
        server.open("go");

        assertThat(server.nextEvent()).isEqualTo("intact");
        server.run(stage -> {
            until(
                    "the handler has returned",
                    () -> stage.process().snapshot().threads().total() == 0);
            assertThatIllegalStateException()
                    .isThrownBy(() -> stage.<ParcelView>get("leaked").getInt(0));
        });
    }

    @Test
    void closingEitherSideUnderFullLoadGivesDataOrDeadObjectException() throws Exception {
        world.actor().run(stage -> {
            for (int round = 0; round < 40; round++) {
                closeUnderLoad(stage, round);
            }
        });
    }

    private static void closeUnderLoad(Stage stage, int round) throws Exception {
        try (BinderProcess server = stage.driver().open();
                BinderProcess client = stage.driver().open()) {
            server.becomeContextManager(Stamped.service());
            server.startThreadPool();
            IBinder service = client.getContextObject();
            AtomicInteger calls = new AtomicInteger();
            together(4, () -> {
                assertDead(
                        () -> {
                            while (true) {
                                int stamp = calls.incrementAndGet();
                                if (stamp == 20 + round) {
                                    (round % 2 == 0 ? server : client).close();
                                }
                                Stamped.exchange(service, stamp, 64 << stamp % 13, 64 << stamp % 11);
                            }
                        },
                        "Cannot reach");
                return null;
            });
        }
    }
}
