package io.jbinder.tests.conformance;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.askInt;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;
import static io.jbinder.tests.harness.Calls.oneway;
import static io.jbinder.tests.harness.Calls.within;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.Binder;
import io.jbinder.engine.CallContext;
import io.jbinder.engine.CallInterruptedException;
import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.Deadline;
import io.jbinder.engine.ProcessConfig;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Calls;
import io.jbinder.tests.harness.Teller;
import io.jbinder.tests.harness.TellerStub;
import io.jbinder.tests.harness.Tellers;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A caller's deadline and metadata reach the handler, and so does the news that it has gone. */
class CallContextTest extends Conformance {
    private static final Duration HOUR = Duration.ofHours(1);

    /** Enough for a spinning looper to take some. */
    private static final int REPEATS = 2000;

    @ParameterizedTest
    @EnumSource(ProcessConfig.Dispatch.class)
    void aHandlerSeesTheTimeLeftOfItsOwnCallAlone(ProcessConfig.Dispatch dispatch) throws Exception {
        Actor server = world.actor(config -> config.withDispatch(dispatch)).withPool();
        Teller teller = TellerStub.asInterface(server.share(stage -> Tellers.serve((what, number) -> minutesLeft())));
        IBinder plain = server.share(stage -> binderOf((code, data, reply) -> reply.writeInt(minutesLeft())));

        for (int i = 0; i < REPEATS; i++) {
            assertThat(within(HOUR, () -> teller.ask(0, 0))).isEqualTo(59);
            assertThat(teller.ask(0, 0)).isEqualTo(-1);
        }
        for (Calls.Writer request : List.<Calls.Writer>of(
                data -> {}, data -> data.setDataSize(MIB), data -> data.writeStrongBinder(new Binder()))) {
            assertThat(within(HOUR, () -> call(plain, 1, request, Parcel::readInt)))
                    .isEqualTo(59);
            assertThat(call(plain, 1, request, Parcel::readInt)).isEqualTo(-1);
        }
    }

    @Test
    void aHandlersCallsInheritTheDeadlineButNotPastItsOwnTimeout() throws Exception {
        world.me(config -> config.withCallTimeout(HOUR));
        IBinder last = world.service(stage -> binderOf((code, data, reply) -> reply.writeInt(minutesLeft())));
        Actor middle = world.actor(config -> config.withCallTimeout(Duration.ofHours(2)))
                .withPool();
        middle.give("last", last);
        IBinder relay = middle.share(stage -> binderOf((code, data, reply) -> {
            if (code == 2) {
                CallContext.ignoreDeadline();
            }
            reply.writeInt(askInt(stage.get("last"), 1));
        }));

        assertThat(askInt(relay, 1)).isEqualTo(59);
        assertThat(askInt(relay, 2)).isEqualTo(119);
        assertThat(within(Duration.ofDays(1), () -> askInt(relay, 1))).isEqualTo(119);
    }

    @Test
    void aLateHandlersCallsFailButItsOnewayCallsArrive() throws Exception {
        Actor end = world.server();
        Actor middle = world.server();
        middle.give("last", end.share(Conformance::gated));
        IBinder relay = middle.share(stage -> binderOf((code, data, reply) -> {
            try {
                askInt(stage.get("last"), code);
            } catch (CallTimeoutException late) {
                oneway(stage.get("last"), 3);
                throw late;
            }
        }));
        call(relay, 2);

        assertThatThrownBy(() -> within(Duration.ofMillis(500), () -> askInt(relay, 1)))
                .isInstanceOf(CallTimeoutException.class);

        assertThat(List.of(end.nextEvent(), end.nextEvent(), end.nextEvent())).containsExactly(2, 1, 3);
    }

    @Test
    void aHandlerHearsThatItsCallerWasInterrupted() throws Exception {
        Actor server = world.server();
        IBinder service = server.share(stage -> binderOf((code, data, reply) -> {
            stage.report(CallContext.callerHasGone());
            until("the caller has gone", CallContext::callerHasGone);
            stage.report("gone");
        }));

        // The first takes a slot, and the second the ring.
        for (Calls.Writer request : List.<Calls.Writer>of(data -> {}, data -> data.writeStrongBinder(new Binder()))) {
            Thread caller = Thread.currentThread();
            Future<Object> atFirst = Await.inBackground(() -> {
                Object event = server.nextEvent();
                caller.interrupt();
                return event;
            });
            assertThatThrownBy(() -> call(service, 1, request)).isInstanceOf(CallInterruptedException.class);
            Thread.interrupted();
            assertThat(Await.get(atFirst)).isEqualTo(false);
            assertThat(server.nextEvent()).isEqualTo("gone");
        }
    }

    @Test
    void aHandlerHearsThatItsCallerDied() throws Exception {
        Actor server = world.server();
        Actor client = world.actor();
        client.give(
                "service",
                server.share(stage -> Tellers.serve((what, number) -> {
                    stage.report(CallContext.callerHasGone());
                    until("the caller has gone", CallContext::callerHasGone);
                    stage.report("gone");
                    return 0;
                })));
        client.start(stage -> TellerStub.asInterface(stage.get("service")).ask(0, 0));
        assertThat(server.nextEvent()).isEqualTo(false);

        client.kill();

        assertThat(server.nextEvent()).isEqualTo("gone");
    }

    @ParameterizedTest
    @EnumSource(ProcessConfig.Dispatch.class)
    void metadataTravelsWithEveryKindOfCallAndTheRequestStaysAsItWas(ProcessConfig.Dispatch dispatch) throws Exception {
        Actor server = world.actor(config -> config.withDispatch(dispatch)).withPool();
        Teller teller = TellerStub.asInterface(server.share(stage -> Tellers.serve((what, number) -> {
            stage.report(number + "" + CallContext.metadata());
            return number;
        })));
        IBinder echo = server.share(stage -> Calls.echo());
        Binder object = new Binder();

        teller.ask(0, 1);
        try (CallContext tenant = CallContext.attach("tenant", "acme")) {
            try (CallContext user = CallContext.attach("user", "\u00e5sa")) {
                teller.ask(0, 2);
            }
            assertThat(Calls.echoed(echo, Calls.bytes(MIB))).isEqualTo(Calls.bytes(MIB));
            assertThat(call(echo, 1, data -> data.writeStrongBinder(object), Parcel::readStrongBinder))
                    .isSameAs(object);
            assertThat(call(echo, 1, data -> data.writeInt(7), Parcel::dataSize))
                    .isEqualTo(4);
            teller.tell(0, 3);
        }
        teller.tell(0, 4);

        assertThat(List.of(server.nextEvent(), server.nextEvent(), server.nextEvent(), server.nextEvent()))
                .containsExactly("1{}", "2{tenant=acme, user=\u00e5sa}", "3{tenant=acme}", "4{}");
    }

    @Test
    void metadataReachesNeitherTheNextCallNorTheCallsOfANestedHandler() throws Exception {
        IBinder service = world.service(stage -> binderOf((code, data, reply) -> {
            reply.writeInt(code == 1 ? askInt(data.readStrongBinder(), 1) : 0);
            reply.writeInt(CallContext.metadata().size());
        }));
        Binder callback = binderOf((code, data, reply) ->
                reply.writeInt(CallContext.metadata().size()
                        + call(service, 2, request -> {}, answer -> answer.readInt() + answer.readInt())));

        try (CallContext tenant = CallContext.attach("tenant", "acme")) {
            List<Integer> seen = call(
                    service,
                    1,
                    data -> data.writeStrongBinder(callback),
                    reply -> List.of(reply.readInt(), reply.readInt()));

            assertThat(seen).containsExactly(0, 1);
        }
    }

    @ParameterizedTest
    @EnumSource(ProcessConfig.Dispatch.class)
    void aHandlerHasNoScopesButItsOwn(ProcessConfig.Dispatch dispatch) throws Exception {
        IBinder counter = world.service(stage -> binderOf(
                (code, data, reply) -> reply.writeInt(CallContext.metadata().size())));
        Actor server = world.actor(config -> config.withDispatch(dispatch).withMaxThreads(0))
                .withPool();
        server.give("counter", counter);
        IBinder careless = server.share(stage -> binderOf((code, data, reply) -> {
            CallContext.ignoreDeadline();
            stage.report(minutesLeft() + " " + askInt(stage.get("counter"), 1));
            Deadline.after(HOUR);
            CallContext.attach("left", "open");
        }));

        for (int i = 0; i < 3; i++) {
            within(HOUR, () -> call(careless, 1, data -> {}, reply -> 0));
            oneway(careless, 1);
            oneway(careless, 1);
        }

        for (int i = 0; i < 9; i++) {
            assertThat(server.nextEvent()).isEqualTo("-1 0");
        }
        assertThat(minutesLeft() + " " + askInt(counter, 1)).isEqualTo("-1 0");
    }

    /** Less what two hops may round up, so that a whole number of minutes is not on the edge. */
    private static int minutesLeft() {
        return Deadline.timeLeft()
                .map(left -> (int) left.minusSeconds(20).toMinutes())
                .orElse(-1);
    }
}
