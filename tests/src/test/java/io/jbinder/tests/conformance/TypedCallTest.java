package io.jbinder.tests.conformance;

import static io.jbinder.tests.harness.Await.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.CallInterruptedException;
import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.Deadline;
import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.engine.SlotCall;
import io.jbinder.engine.StubSupport;
import io.jbinder.engine.internal.wire.InterfaceNames;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.ServiceSpecificException;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Calls;
import io.jbinder.tests.harness.Stage;
import io.jbinder.tests.harness.Teller;
import io.jbinder.tests.harness.TellerStub;
import io.jbinder.tests.harness.Tellers;
import io.jbinder.tests.harness.World;
import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Two-way calls that are written and read in their slots keep every promise that calls with parcels make. */
class TypedCallTest extends Conformance {
    private static final int GATED = 1;

    /** Enough for a spinning looper to take some, which is another way through the callee than a woken one's. */
    private static final int REPEATS = 2000;

    @Test
    void smallCallsSkipOnTransactAndSeeTheirCaller() throws Exception {
        Teller teller = tellerIn(world.server(), (what, number) -> switch (what) {
            case 0 -> isInPlace() ? number : -1;
            case 1 -> Binder.getCallingPid();
            case 2 -> Binder.clearCallingIdentity();
            default -> Binder.getCallingWorkSourceUid();
        });
        for (int i = 0; i < REPEATS; i++) {
            assertThat(teller.ask(0, i)).isEqualTo(i);
            teller.ask(2, 0);
            assertThat(teller.ask(1, 0)).isEqualTo(ProcessHandle.current().pid());
        }

        long earlier = Binder.setCallingWorkSourceUid(77);
        assertThat(teller.ask(3, 0)).isEqualTo(77);
        Binder.restoreCallingWorkSource(earlier);
        assertThat(teller.ask(3, 0)).isEqualTo(-1);
    }

    @Test
    void exceptionsArriveAsTheyDoThroughParcels() throws Exception {
        Teller teller = tellerIn(world.server(), (what, number) -> {
            throw what == 0 ? new ServiceSpecificException(7, "no") : new ArithmeticException("sums");
        });
        for (int i = 0; i < REPEATS; i++) {
            assertThatThrownBy(() -> teller.ask(0, 0))
                    .isInstanceOfSatisfying(
                            ServiceSpecificException.class,
                            e -> assertThat(e.errorCode).isEqualTo(7));
        }
        assertThatThrownBy(() -> teller.ask(1, 0))
                .isInstanceOf(RemoteException.class)
                .hasMessageContaining("ArithmeticException: sums");
    }

    @Test
    void argumentsAndResultsOfEverySizeAroundASlotsArrive() throws Exception {
        Teller teller = tellerIn(world.server(), (what, number) -> 0);
        for (int size = 0; size < 2 * SegmentLayout.INLINE_CAPACITY; size++) {
            Teller.Slip slip = teller.echo(new Teller.Slip(size, "text", Calls.bytes(size)));
            assertThat(slip.number() + slip.text()).isEqualTo(size + "text");
            assertThat(slip.bytes()).isEqualTo(Calls.bytes(size));
            assertThat(teller.fetch(size)).isEqualTo(Calls.bytes(size));
        }
        assertThat(teller.fetch(MIB - 1)).isEqualTo(Calls.bytes(MIB - 1));
    }

    @Test
    void anOverriddenOnTransactSeesEveryCallWithItsToken() throws Exception {
        Actor server = world.server();
        IAdder adder = IAdder.Stub.asInterface(server.share(TypedCallTest::audited));
        for (int i = 0; i < REPEATS; i++) {
            assertThat(adder.add(i, 1)).isEqualTo(i + 1);
        }

        assertThat(server.ask(Stage::pendingEvents)).hasSize(REPEATS);
    }

    @Test
    void aCallOfAnotherInterfaceOrAnUnknownMethodIsRefused() throws Exception {
        IBinder teller = world.service(stage -> Tellers.serve((what, number) -> 0));
        for (int i = 0; i < REPEATS; i++) {
            assertThatThrownBy(() -> IAdder.Stub.asInterface(teller).add(1, 2))
                    .isInstanceOf(SecurityException.class)
                    .hasMessageContainingAll(Teller.DESCRIPTOR, IAdder.DESCRIPTOR);
            SlotCall unknown = StubSupport.beginCall(teller, Teller.DESCRIPTOR, 99);
            assertThat(unknown.transact()).isFalse();
            unknown.end();
        }
    }

    @Test
    void interfacesPastTheTableOfNamesCarryTheirTokens() throws Exception {
        IBinder echo = world.service(stage -> Calls.binderOf((code, data, reply) -> {
            data.setDataPosition(3 * Integer.BYTES);
            reply.writeString(data.readString());
        }));
        for (int i = 0; i < InterfaceNames.COUNT + 50; i++) {
            String descriptor = "i".repeat(i % 10 == 0 ? InterfaceNames.MAX_LENGTH - 2 : 1) + i;
            SlotCall call = StubSupport.beginCall(echo, descriptor, 1);
            assertThat(call.transact()).isTrue();
            assertThat(call.reply().readString()).isEqualTo(descriptor);
            call.end();
        }
    }

    @Test
    void aNestedCallRunsOnTheWaitingThread() throws Exception {
        Actor server = world.server();
        Thread caller = Thread.currentThread();
        Teller teller = tellerIn(
                server,
                (stage, what, number) -> what == 0
                        ? number
                        : TellerStub.asInterface(stage.get("back")).ask(what - 1, number));
        server.give(
                "back",
                Tellers.serve((what, number) -> Thread.currentThread() == caller ? teller.ask(what, number + 1) : -1));
        for (int i = 0; i < REPEATS; i++) {
            assertThat(teller.ask(i % 4, 10)).isEqualTo(10 + i % 4);
        }
    }

    @Test
    void aLateReplyIsDroppedAndItsSlotUsedAgain() throws Exception {
        Actor server = world.server();
        Teller teller = gatedIn(server);
        assertThatThrownBy(() -> {
                    try (Deadline deadline = Deadline.after(Duration.ofMillis(100))) {
                        teller.ask(GATED, 1);
                    }
                })
                .isInstanceOf(CallTimeoutException.class);
        assertThat(teller.ask(0, 2)).isEqualTo(2);

        server.open("go");
        for (int i = 0; i < REPEATS; i++) {
            assertThat(teller.ask(0, i)).isEqualTo(i);
        }
    }

    @Test
    void anInterruptedOrRestrictedCallerSendsNothing() throws Exception {
        Actor server = world.server();
        Teller teller = gatedIn(server);
        Actor restricted =
                world.actor(config -> config.withCallRestriction(ProcessConfig.CallRestriction.ERROR_IF_NOT_ONEWAY));
        restricted.give("teller", TellerStub.asBinder(teller));
        int warnings = restricted.warnings().size();
        restricted.run(stage -> TellerStub.asInterface(stage.get("teller")).ask(0, 0));
        assertThat(restricted.warnings()).hasSize(warnings + 1);

        Thread.currentThread().interrupt();
        assertThatThrownBy(() -> teller.ask(GATED, 0)).isInstanceOf(CallInterruptedException.class);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(server.ask(Stage::pendingEvents)).isEmpty();
    }

    @Test
    void aReleaseWaitsForTheCallsUnderWay() throws Exception {
        Actor server = world.server();
        Teller teller = gatedIn(server);
        Teller other = gatedIn(server);
        Future<Long> call = Await.inBackground(() -> teller.ask(GATED, 5));
        server.nextEvent();
        until("only the test holds them", () -> heldIn(server) == 2);

        ((BinderProxy) TellerStub.asBinder(teller)).release();
        ((BinderProxy) TellerStub.asBinder(other)).release();
        assertFailedTransaction(() -> teller.ask(0, 0), "released");
        assertFailedTransaction(() -> teller.tell(0, 0), "released");
        until("the idle object is let go", () -> heldIn(server) < 2);
        assertThat(heldIn(server)).isOne();

        server.open("go");
        assertThat(Await.get(call)).isEqualTo(5);
        until("the other is let go", () -> heldIn(server) == 0);
    }

    @Test
    void moreCallersThanSlotsAllHearOfADeath() throws Exception {
        Actor server = world.actor(config -> config.withMaxThreads(2 * SegmentLayout.SLOT_COUNT))
                .withPool();
        Teller teller = gatedIn(server);
        List<Future<Long>> calls = IntStream.range(0, SegmentLayout.SLOT_COUNT + 4)
                .mapToObj(i -> Await.inBackground(() -> teller.ask(GATED, i)))
                .toList();
        for (int i = 0; i < calls.size(); i++) {
            server.nextEvent();
        }

        server.kill();
        for (Future<Long> call : calls) {
            assertThatThrownBy(() -> Await.get(call)).isInstanceOf(DeadObjectException.class);
        }
        assertThatThrownBy(() -> teller.ask(0, 0)).isInstanceOf(DeadObjectException.class);
        assertThatThrownBy(() -> teller.tell(0, 0)).isInstanceOf(DeadObjectException.class);
        assertThat(TellerStub.asBinder(teller).isBinderAlive()).isFalse();
    }

    @Test
    void aCallCanBeMadeWhileAnotherIsWrittenOrRead() throws Exception {
        Teller teller = tellerIn(world.server(), (what, number) -> number);
        SlotCall outer = StubSupport.beginCall(TellerStub.asBinder(teller), Teller.DESCRIPTOR, Teller.ASK);
        outer.arguments().writeInt(0);
        outer.arguments().writeLong(teller.ask(0, 6) + 1);
        outer.transact();
        outer.reply().readException();
        assertThat(teller.ask(0, 8)).isEqualTo(8);
        assertThat(outer.reply().readLong()).isEqualTo(7);

        outer.end();
        assertThatThrownBy(() -> outer.reply().readInt()).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(() -> outer.arguments().writeInt(0)).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(outer::transact).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void bothSidesCountAndLogTheCalls() throws Exception {
        Actor server = world.server();
        Teller teller = tellerIn(server, (what, number) -> number);
        long sent = world.me().snapshot().commands().get("BC_TRANSACTION");
        long received =
                server.ask(stage -> stage.process().snapshot().commands().get("BR_TRANSACTION"));
        for (int i = 0; i < REPEATS; i++) {
            teller.tell(0, i);
            teller.ask(0, i);
        }

        ProcessSnapshot snapshot = world.me().snapshot();
        assertThat(snapshot.commands()).containsEntry("BC_TRANSACTION", sent + 2 * REPEATS);
        assertThat(snapshot.recent())
                .extracting(ProcessSnapshot.Transaction::code)
                .endsWith(Teller.TELL, Teller.ASK);
        for (int last = 0; last < 40; last++) {
            teller.tell(0, 0);
        }
        teller.post(null);
        assertThat(world.me().snapshot().recent())
                .extracting(ProcessSnapshot.Transaction::code)
                .endsWith(Teller.TELL, Teller.TELL + 1)
                .containsOnlyOnce(Teller.TELL + 1)
                .doesNotContain(Teller.ASK);
        until(
                "all are counted",
                () -> server.ask(stage -> stage.process().snapshot().commands().get("BR_TRANSACTION"))
                        == received + 2 * REPEATS + 41);
    }

    @Test
    void directDispatchRunsTheSameCodeOnTheCallersThread() throws Exception {
        assumeTrue(kind == World.Kind.EMBEDDED, "only the embedded driver dispatches directly");
        Actor server = world.actor(config -> config.withDispatch(ProcessConfig.Dispatch.DIRECT))
                .withPool();
        Teller teller = tellerIn(server, (what, number) -> {
            if (what < 0) {
                throw new IllegalStateException("refused");
            }
            return isInPlace() ? Thread.currentThread().getId() : -1;
        });

        assertThat(teller.ask(0, 0)).isEqualTo(Thread.currentThread().getId());
        assertThatThrownBy(() -> teller.ask(-1, 0)).isInstanceOf(IllegalStateException.class);
        assertThat(teller.fetch(5000)).isEqualTo(Calls.bytes(5000));
        assertThat(teller.echo(new Teller.Slip(1, null, Calls.bytes(5000))).bytes())
                .isEqualTo(Calls.bytes(5000));
    }

    private interface Body extends Serializable {
        long handle(int what, long number) throws Exception;
    }

    private interface StagedBody extends Serializable {
        long handle(Stage stage, int what, long number) throws Exception;
    }

    private static Teller tellerIn(Actor server, Body body) throws Exception {
        return tellerIn(server, (stage, what, number) -> body.handle(what, number));
    }

    private static Teller tellerIn(Actor server, StagedBody body) throws Exception {
        IBinder teller = server.share(stage -> Tellers.serve((what, number) -> body.handle(stage, what, number)));
        // Until the owner has counted this process, calls take parcels.
        teller.pingBinder();
        return TellerStub.asInterface(teller);
    }

    private static Teller gatedIn(Actor server) throws Exception {
        return tellerIn(server, (stage, what, number) -> {
            if (what == GATED) {
                stage.report(number);
                stage.waitAt("go");
            }
            return number;
        });
    }

    private static int heldIn(Actor server) throws Exception {
        return server.ask(stage -> stage.process().snapshot().nodes().stream()
                .mapToInt(node -> node.holderPids().size())
                .sum());
    }

    /** The override is not the last class's. */
    private static IBinder audited(Stage stage) {
        return new Audited(stage) {};
    }

    private static boolean isInPlace() {
        return StackWalker.getInstance()
                .walk(frames -> frames.anyMatch(frame -> frame.getMethodName().equals("onSlotTransact")));
    }

    private static class Audited extends IAdder.Stub {
        private final Stage stage;

        Audited(Stage stage) {
            this.stage = stage;
        }

        @Override
        public boolean onTransact(int code, Parcel data, Parcel reply, int flags) throws RemoteException {
            data.enforceInterface(DESCRIPTOR);
            data.setDataPosition(0);
            stage.report(code);
            return super.onTransact(code, data, reply, flags);
        }

        @Override
        public int add(int a, int b) {
            return a + b;
        }
    }
}
