package io.jbinder.tests.endpoint;

import static io.jbinder.tests.harness.Await.inBackground;
import static io.jbinder.tests.harness.Await.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.jbinder.aidl.released.Booth;
import io.jbinder.aidl.released.IGate;
import io.jbinder.aidl.released.Ticket;
import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.CallInterruptedException;
import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.Deadline;
import io.jbinder.engine.OnewayCall;
import io.jbinder.engine.UncheckedRemoteException;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.servicemanager.Endpoint;
import io.jbinder.tests.conformance.IAdder;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.InWorld;
import io.jbinder.tests.harness.Stage;
import io.jbinder.tests.harness.World;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/** What does not depend on the driver. */
class EndpointTest extends InWorld {
    @BinderInterface
    interface Doubler {
        int twice(int number);
    }

    @Override
    protected World.Kind kind() {
        return World.Kind.EMBEDDED;
    }

    @Test
    void aNestedInterfaceIsCalledFromAnotherEndpointAndFromItsOwn() {
        try (Endpoint server = open();
                Endpoint client = open()) {
            Doubler early = client.connect("twice", Doubler.class);
            server.serve("twice", Doubler.class, number -> 2 * number);

            assertThat(early.twice(4)).isEqualTo(8);
            assertThat(server.connect("twice", Doubler.class).twice(5)).isEqualTo(10);
        }
    }

    @Test
    void anAidlInterface() throws Exception {
        open().serve("adder", IAdder.class, new IAdder.Stub() {
            @Override
            public int add(int a, int b) {
                return a + b;
            }
        });

        assertThat(open().connect("adder", IAdder.class).add(2, 3)).isEqualTo(5);
    }

    @Test
    void codeThatTheLastReleaseGeneratedSurvivesARestart() throws Exception {
        Endpoint client = open();
        Booth booth = client.connect("booth", Booth.class);
        IGate gate = client.connect("gate", IGate.class);

        for (int run = 1; run <= 2; run++) {
            try (Endpoint server = open()) {
                int zones = run;
                server.serve("booth", Booth.class, (paid, currency) -> new Booth.Fare(paid.cents() - 1, zones));
                server.serve("gate", IGate.class, new IGate.Stub() {
                    @Override
                    public Ticket stamp(Ticket ticket) {
                        ticket.number = zones;
                        return ticket;
                    }

                    @Override
                    public void count(long number, int times) {}
                });

                assertThat(booth.change(new Booth.Fare(10, 0), "EUR")).isEqualTo(new Booth.Fare(9, run));
                assertThat(gate.stamp(new Ticket()).number).isEqualTo(run);
            }
        }
    }

    @Test
    void everyKindOfCallGivesUpAtItsDeadline() {
        Till till = open().connect("absent", Till.class);

        for (Way way : Way.values()) {
            Deadline deadline = Deadline.after(Duration.ofMillis(20));
            try (deadline) {
                assertThatThrownBy(() -> way.send(till, 1))
                        .isInstanceOf(CallTimeoutException.class)
                        .hasMessageContainingAll("'absent'", "did not run");
            }
        }
    }

    @Test
    void withoutADeadlineACallGivesUpAfterTheStatedTime() throws Exception {
        Doubler doubler = with("jbinder.serviceWaitMs", "30", this::open).connect("absent", Doubler.class);

        assertThatThrownBy(() -> doubler.twice(1))
                .isInstanceOf(UncheckedRemoteException.class)
                .cause()
                .isInstanceOf(CallTimeoutException.class)
                .hasMessageContainingAll("30 ms", "jbinder.serviceWaitMs", "'absent'");
    }

    @Test
    void anInterruptOrACloseEndsTheWait() throws Exception {
        Endpoint client = open();
        Till till = client.connect("absent", Till.class);
        Thread.currentThread().interrupt();
        assertThatThrownBy(till::who).isInstanceOf(CallInterruptedException.class);
        assertThat(Thread.interrupted()).isTrue();

        Future<String> waiting = inBackground(till::who);
        client.close();

        assertThatThrownBy(() -> Await.get(waiting))
                .isInstanceOf(DeadObjectException.class)
                .hasMessageContaining("closed");
        assertThatIllegalStateException().isThrownBy(() -> client.connect("absent", Till.class));
        assertThatIllegalStateException().isThrownBy(() -> client.serve("twice", Doubler.class, number -> 0));
    }

    @Test
    void aTriedCallNeverWaitsAndConnectsInTheBackground() throws Exception {
        Till till = open().connect("till", Till.class);
        assertThat(OnewayCall.trySend(till, each -> each.note(1))).isFalse();

        Actor server = world.actor();
        server.run(stage -> Endpoint.open(stage.driver()).serve("till", Till.class, new TillService("", stage)));

        until("a call is accepted", () -> OnewayCall.trySend(till, each -> each.note(2)));
        assertThat(server.nextEvent()).isEqualTo(2L);
    }

    @Test
    void aLateHandlersOnewayCallStillFindsItsService() throws Exception {
        Actor listener = world.actor();
        listener.run(stage -> Endpoint.open(stage.driver()).serve("till", Till.class, new TillService("", stage)));
        Endpoint server = open();
        Till till = server.connect("till", Till.class);
        server.serve("twice", Doubler.class, number -> {
            while (Deadline.timeLeft().orElseThrow().toNanos() > 0) {
                LockSupport.parkNanos(1_000_000);
            }
            assertThatNoException().isThrownBy(() -> till.note(number));
            return 2 * number;
        });
        Doubler doubler = open().connect("twice", Doubler.class);

        // A call that times out before it has begun is dropped, so one try may not do.
        until("the note has come", () -> {
            Deadline deadline = Deadline.after(Duration.ofMillis(50));
            try (deadline) {
                catchThrowable(() -> doubler.twice(7));
            }
            return listener.<List<Object>>ask(Stage::pendingEvents).contains(7L);
        });
    }

    @Test
    void closingFinishesTheCallsThatWereTaken() throws Exception {
        Actor server = world.actor();
        Endpoint serving = open();
        server.run(stage -> serving.serve("till", Till.class, new TillService("", stage)));
        Till till = open().connect("till", Till.class);
        Future<?> held = inBackground(() -> {
            till.hold(1);
            return null;
        });
        server.nextEvent();

        Future<?> closing = inBackground(() -> {
            serving.close();
            return null;
        });
        until("new calls wait for a successor", () -> {
            Deadline deadline = Deadline.after(Duration.ofMillis(20));
            try (deadline) {
                return !TillStub.asBinder(till).pingBinder();
            }
        });
        assertThat(closing).isNotDone();
        server.open("hold");

        Await.get(held);
        Await.get(closing);
        assertThat(server.<List<Object>>ask(Stage::pendingEvents)).isEmpty();
    }

    @Test
    void aHandlerCanCloseItsOwnEndpointAndStillReply() throws Exception {
        Endpoint server = open();
        server.serve("twice", Doubler.class, number -> {
            server.close();
            return 2 * number;
        });
        Endpoint client = open();

        assertThat(client.connect("twice", Doubler.class).twice(1)).isEqualTo(2);
        until("it has gone", () -> client.process().snapshot().peers().isEmpty());
    }

    @Test
    void anEndpointCanBeKeptFromBecomingTheManager() throws Exception {
        Callable<Endpoint> modest = () -> with("jbinder.becomeManager", "false", this::open);

        assertThatIllegalStateException()
                .isThrownBy(() -> with("jbinder.managerWaitMs", "10", modest))
                .withMessageContaining("no service manager");
        open().serve("twice", Doubler.class, number -> 2 * number);
        assertThat(modest.call().connect("twice", Doubler.class).twice(1)).isEqualTo(2);
    }

    @Test
    void mistakesAreNamed() {
        Endpoint endpoint = open();

        assertThatIllegalArgumentException()
                .isThrownBy(() -> endpoint.connect("task", Runnable.class))
                .withMessageContainingAll("java.lang.Runnable", "@BinderInterface", "annotation processor");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> endpoint.connect("till", TillService.class))
                .withMessageContaining("not an interface");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> endpoint.connect("two words", Till.class))
                .withMessageContaining("Invalid name");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> endpoint.serve("adder", IAdder.class, new IAdder.Default()))
                .withMessageContaining("IAdder.Stub");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> with("jbinder.becomeManager", "no", this::open))
                .withMessageContaining("true or false");
        assertThatIllegalStateException()
                .isThrownBy(() -> endpoint.spawn(Till.class, TillService.class))
                .withMessageContaining("embedded");

        endpoint.serve("twice", Doubler.class, number -> 2 * number);
        assertThatThrownBy(() -> open().connect("twice", Till.class).who()).hasMessageContainingAll("Doubler", "Till");
    }

    private Endpoint open() {
        return Endpoint.open(world.driver());
    }

    private static <T> T with(String property, String value, Callable<T> action) throws Exception {
        System.setProperty(property, value);
        try {
            return action.call();
        } finally {
            System.clearProperty(property);
        }
    }
}
