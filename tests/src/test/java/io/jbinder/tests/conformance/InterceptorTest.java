package io.jbinder.tests.conformance;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.askInt;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.within;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.CallContext;
import io.jbinder.engine.Interceptor;
import io.jbinder.engine.ProcessConfig;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.servicemanager.Endpoint;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Promiser;
import io.jbinder.tests.harness.PromiserStub;
import io.jbinder.tests.harness.Stage;
import io.jbinder.tests.harness.Teller;
import io.jbinder.tests.harness.TellerStub;
import io.jbinder.tests.harness.Tellers;
import io.jbinder.tests.harness.World;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class InterceptorTest extends Conformance {
    private final List<String> seen = new CopyOnWriteArrayList<>();

    @ParameterizedTest
    @EnumSource(ProcessConfig.Dispatch.class)
    void bothSidesSeeTheMethodThePeerAndTheOutcome(ProcessConfig.Dispatch dispatch) throws Exception {
        world.me(config -> config.withOutgoingInterceptor(call -> {
            call.putMetadata("trace", "7");
            call.onEnd(failure -> noteIfTyped(call, failure));
        }));
        Actor server = world.actor(config -> config.withDispatch(dispatch).withIncomingInterceptor(call -> {
                    call.putMetadata("user", call.peerPid() + " " + describe(call, null));
                }))
                .withPool();
        Teller teller = TellerStub.asInterface(server.share(stage -> Tellers.serve((what, number) -> {
            stage.report(CallContext.metadata().toString());
            return what == 0 ? number : Long.parseLong("none");
        })));
        String from = "{trace=7, user=" + ProcessHandle.current().pid();

        assertThat(within(Duration.ofHours(1), () -> teller.ask(0, 5))).isEqualTo(5);
        assertThat(server.nextEvent()).isEqualTo(from + " test.Teller.ask timed}");
        assertThatThrownBy(() -> teller.ask(1, 0)).isInstanceOf(IllegalArgumentException.class);
        assertThat(server.nextEvent()).isEqualTo(from + " test.Teller.ask}");
        teller.tell(0, 0);
        assertThat(server.nextEvent()).isEqualTo(from + " test.Teller.tell oneway}");
        server.kill();
        assertThatThrownBy(() -> teller.ask(0, 0)).isInstanceOf(DeadObjectException.class);

        assertThat(seen)
                .containsExactly(
                        "test.Teller.ask timed",
                        "test.Teller.ask IllegalArgumentException",
                        "test.Teller.tell oneway",
                        "test.Teller.ask DeadObjectException");
    }

    @Test
    void noCallPassesAnInterceptorThatRefusesIt() throws Exception {
        Actor server = world.actor(config -> config.withIncomingInterceptor(call -> {
                    if (!call.metadata().containsKey("key")) {
                        throw new SecurityException("No key for " + call.method());
                    }
                }))
                .withPool();
        Teller teller = TellerStub.asInterface(server.share(stage -> Tellers.serve((what, number) -> {
            stage.report(number);
            return 0;
        })));

        // Enough for a spinning looper to take some.
        for (int i = 0; i < 2000; i++) {
            assertThatThrownBy(() -> teller.ask(0, 1))
                    .isInstanceOf(SecurityException.class)
                    .hasMessage("No key for ask");
        }
        teller.tell(0, 2);
        try (CallContext key = CallContext.attach("key", "")) {
            teller.tell(0, 3);
        }

        assertThat(server.nextEvent()).isEqualTo(3L);
    }

    @Test
    void theInterfaceQueryIsNoWayRoundThem() throws Exception {
        Actor server = world.actor(config -> config.withIncomingInterceptor(call -> {
                    throw new SecurityException("closed");
                }))
                .withPool();
        IBinder service = server.share(InterceptorTest::ignoringItsCodes);

        assertThat(service.getInterfaceDescriptor()).isEqualTo("test.IOne");
        assertThat(server.ask(Stage::pendingEvents)).isEmpty();
    }

    @Test
    void theEndsRunInReverseEvenIfOneThrowsOrALaterInterceptorRefuses() throws Exception {
        Interceptor.Call[] kept = new Interceptor.Call[1];
        Actor server = world.server();
        world.me(config -> config.withOutgoingInterceptor(call -> {
                    if (call.method().equals("ask")) {
                        kept[0] = call;
                        call.onEnd(failure -> seen.add("outer end: " + failure.getMessage()));
                        call.closeOnReturn(() -> seen.add("outer scope"));
                        call.onEnd(failure -> Integer.parseInt("a bug"));
                        call.closeOnReturn(() -> seen.add("inner scope"));
                    }
                })
                .withOutgoingInterceptor(call -> {
                    if (call.method().equals("ask")) {
                        throw new IllegalStateException("not now");
                    }
                }));
        Teller teller = TellerStub.asInterface(server.share(stage -> Tellers.serve((what, number) -> {
            stage.report(number);
            return 0;
        })));

        assertThatThrownBy(() -> teller.ask(0, 1)).hasMessage("not now");
        teller.tell(0, 2);

        assertThat(server.nextEvent()).isEqualTo(2L);
        assertThat(seen).containsExactly("inner scope", "outer scope", "outer end: not now");
        assertThatThrownBy(() -> kept[0].putMetadata("too", "late")).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void aFuturesCallEndsWhenTheFutureDoes() throws Exception {
        BinderProcess server = world.driver().open(ProcessConfig.defaults().withIncomingInterceptor(noting("served")));
        CompletableFuture<byte[]> result = new CompletableFuture<>();
        server.becomeContextManager((Binder) Promiser.serve(size -> result));
        server.startThreadPool();
        BinderProcess client = world.driver()
                .open(ProcessConfig.defaults()
                        .withOutgoingInterceptor(noting("made"))
                        .withIncomingInterceptor(noting("the library's own")));

        CompletableFuture<byte[]> future =
                PromiserStub.asInterface(client.getContextObject()).fetch(1);
        assertThat(seen).containsExactly("served fetch returned", "made fetch returned");
        seen.clear();
        result.completeExceptionally(new IllegalStateException("sold out"));

        assertThatThrownBy(() -> Await.get(future)).hasMessage("sold out");
        until("both have ended", () -> seen.size() >= 2);
        assertThat(seen).containsExactlyInAnyOrder("served fetch ended: sold out", "made fetch ended: sold out");
    }

    @Test
    void theLibrarysOwnCallsAreNotIntercepted() throws Exception {
        ProcessConfig config = ProcessConfig.defaults()
                .withOutgoingInterceptor(call -> seen.add("made " + call.method()))
                .withIncomingInterceptor(call -> seen.add("served " + call.method()));
        try (Endpoint server = Endpoint.open(world.driver(), config);
                Endpoint client = Endpoint.open(world.driver(), config)) {
            server.serve("teller", Teller.class, new Tellers((what, number) -> number));
            Teller teller = client.connect("teller", Teller.class);

            assertThat(teller.ask(0, 3)).isEqualTo(3);
            assertThat(TellerStub.asBinder(teller).pingBinder()).isTrue();
        }
        assertThat(seen).containsExactly("made ask", "served ask");
    }

    @Test
    void aTestSetsTheCallersUidInAnEmbeddedWorldAlone() throws Exception {
        ProcessConfig stranger = ProcessConfig.defaults().withTestUid(4321);
        if (kind == World.Kind.SHARED) {
            assertThatThrownBy(() -> world.driver().open(stranger)).hasMessageContaining("Driver.embedded()");
            return;
        }
        world.me(config -> stranger);
        IBinder service =
                world.service(stage -> binderOf((code, data, reply) -> reply.writeInt(Binder.getCallingUid())));

        assertThat(askInt(service, 1)).isEqualTo(4321);
    }

    private static IBinder ignoringItsCodes(Stage stage) {
        return new Binder("test.IOne") {
            @Override
            protected boolean onTransact(int code, Parcel data, Parcel reply, int flags) {
                stage.report(code);
                return true;
            }
        };
    }

    private Interceptor noting(String side) {
        return call -> {
            String name = side + " " + call.method();
            call.closeOnReturn(() -> seen.add(name + " returned"));
            call.onEnd(failure -> seen.add(name + " ended: " + (failure == null ? "well" : failure.getMessage())));
        };
    }

    /** The harness makes hand-written calls of its own. */
    private void noteIfTyped(Interceptor.Call call, Throwable failure) {
        if (!call.interfaceName().isEmpty()) {
            seen.add(describe(call, failure));
        }
    }

    private static String describe(Interceptor.Call call, Throwable failure) {
        return call.interfaceName() + "." + call.method() + (call.isOneway() ? " oneway" : "")
                + (call.timeLeft().isPresent() ? " timed" : "")
                + (failure == null ? "" : " " + failure.getClass().getSimpleName());
    }
}
