package io.jbinder.tests.faults;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.askInt;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.bytes;
import static io.jbinder.tests.harness.Calls.call;
import static io.jbinder.tests.harness.Calls.echo;
import static io.jbinder.tests.harness.Calls.echoed;
import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.engine.BinderProxy;
import io.jbinder.parcel.IBinder;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.JvmActor;
import io.jbinder.tests.harness.Stage;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Future;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A reference on its way from its owner, through a middleman, to a receiver, while one of the three stalls or dies. */
class HandOverTest extends Faults {
    private JvmActor owner;
    private JvmActor middleman;
    private JvmActor receiver;

    @BeforeEach
    void introduceThem() throws Exception {
        owner = stoppable(config -> config);
        middleman = stoppable(config -> config);
        receiver = stoppable(config -> config);
        BinderProxy object = owner.share(stage -> stage.keep("object", echo()));
        middleman.give("object", object);
        middleman.give(
                "inbox",
                receiver.share(stage -> binderOf((code, data, reply) -> {
                    stage.keep("object", data.readStrongBinder());
                    stage.report("received");
                })));
        middleman.run(stage -> {
            assertEchoes(stage.get("object"));
            assertThat(stage.<IBinder>get("inbox").pingBinder()).isTrue();
        });
        object.release();
        awaitHolders(middleman.pid());
    }

    @Test
    void nobodyWaitsForAStalledOwner() throws Exception {
        owner.signal("STOP");
        passOn(0);
        IBinder passedFurther = receiver.share(stage -> stage.get("object"));
        Future<byte[]> call = Await.inBackground(() -> echoed(passedFurther, bytes(8)));
        owner.signal("CONT");

        assertThat(Await.get(call)).isEqualTo(bytes(8));
        awaitHolders(receiver.pid(), (int) ProcessHandle.current().pid());
    }

    @Test
    void nobodyWaitsForAStalledReceiverOrMiddleman() throws Exception {
        receiver.signal("STOP");
        passOn(IBinder.FLAG_ONEWAY);
        middleman.signal("STOP");
        awaitHolders(middleman.pid());
        receiver.signal("CONT");

        receiver.nextEvent();
        receiver.run(stage -> assertEchoes(stage.get("object")));
        middleman.signal("CONT");
        awaitHolders(receiver.pid());
    }

    @Test
    void theObjectSurvivesAKilledMiddleman() throws Exception {
        owner.signal("STOP");
        passOn(0);
        middleman.kill();
        owner.signal("CONT");

        receiver.run(stage -> assertEchoes(stage.get("object")));
        awaitHolders(receiver.pid());
    }

    @Test
    void aKilledReceiversLoanIsReturned() throws Exception {
        receiver.signal("STOP");
        passOn(IBinder.FLAG_ONEWAY);
        receiver.kill();

        awaitHolders();
    }

    @Test
    void aKilledOwnerIsMournedByAReceiverThatNeverReachedIt() throws Exception {
        owner.signal("STOP");
        passOn(0);
        receiver.nextEvent();
        receiver.run(stage -> stage.<IBinder>get("object").linkToDeath(() -> stage.report("died"), 0));
        Future<Integer> call = receiver.start(stage -> askInt(stage.get("object"), 1));
        owner.kill();

        assertDead(() -> Await.get(call), "it has ended");
        assertThat(receiver.nextEvent()).isEqualTo("died");
        middleman.run(stage -> until("only the inbox is left", () -> referencesHeld(stage.process()) == 1));
        assertThat(receiver.ask(Stage::pendingEvents)).isEmpty();
    }

    /** The middleman sends the object, and lets go of it at once. */
    private void passOn(int flags) throws Exception {
        middleman.run(stage -> {
            BinderProxy object = stage.get("object");
            call(stage.get("inbox"), 1, flags, data -> data.writeStrongBinder(object), reply -> null);
            object.release();
        });
    }

    private void awaitHolders(int... pids) throws Exception {
        List<Integer> expected = Arrays.stream(pids).sorted().boxed().toList();
        owner.run(stage -> until(
                "the holders are " + expected,
                () -> stage.process().snapshot().nodes().stream()
                        .flatMap(node -> node.holderPids().stream())
                        .toList()
                        .equals(expected)));
    }
}
