package io.jbinder.tests.conformance;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Await.untilCollected;
import static io.jbinder.tests.harness.Calls.askBinder;
import static io.jbinder.tests.harness.Calls.askInt;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;
import static io.jbinder.tests.harness.Calls.oneway;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.WeakBinder;
import io.jbinder.engine.internal.wire.Command;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.ObjectTableLayout;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.IInterface;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.platform.internal.memory.Memory;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Calls;
import io.jbinder.tests.harness.Forger;
import io.jbinder.tests.harness.Stage;
import io.jbinder.tests.harness.Warnings;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ObjectTest extends Conformance {
    @Row("OBJ-1")
    void oneObjectHasOneProxyByAnyRoute() throws Exception {
        IBinder factory = world.service(stage -> {
            Binder only = new Binder();
            return binderOf((code, data, reply) -> reply.writeStrongBinder(only));
        });
        IBinder echo = world.service(stage -> Calls.echo());
        IBinder object = askBinder(factory, 1);
        assertThat(askBinder(factory, 1)).isSameAs(object);
        assertThat(bounce(echo, object)).isSameAs(object);
    }

    @Row("OBJ-2")
    void anObjectThatComesHomeIsItself() throws Exception {
        IBinder echo = world.service(stage -> Calls.echo());
        Binder local = new Binder();
        IInterface face = () -> local;
        local.attachInterface(face, "demo.IFace");
        assertThat(bounce(echo, local).queryLocalInterface("demo.IFace")).isSameAs(face);
        assertThat(echo.queryLocalInterface("test.IService")).isNull();
    }

    @Row("OBJ-3")
    void aThirdProcessCallsTheOwnerDirectly() throws Exception {
        IBinder service =
                world.service(stage -> binderOf((code, data, reply) -> reply.writeInt(Binder.getCallingPid())));
        Actor third = world.actor();
        third.give("service", service);
        third.run(stage -> call(stage.get("service"), 1));
        world.me().close();
        assertThat(third.<Integer>ask(stage -> askInt(stage.get("service"), 1))).isEqualTo(third.pid());
    }

    @Row("OBJ-4")
    void handlesAreTheLowestUnused() throws Exception {
        IBinder factory = world.service(ObjectTest::factory);
        List<BinderProxy> made = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            made.add((BinderProxy) askBinder(factory, 1));
        }
        assertThat(made).extracting(ObjectTest::handleInParcel).containsExactly(2L, 3L, 4L);
        made.get(1).release();
        assertThat(handleInParcel(askBinder(factory, 1))).isEqualTo(3);
        Reference.reachabilityFence(made);
        assertThat(handleInParcel(factory)).isEqualTo(1);
    }

    @Row("OBJ-5")
    void handleZeroIsTheContextManager() throws Exception {
        assertThatThrownBy(world.me()::getContextObject)
                .isInstanceOf(DeadObjectException.class)
                .hasMessageContainingAll("service manager", "ServiceManager.host");
        Actor manager = world.server();
        manager.run(stage -> stage.process().becomeContextManager(Calls.echo()));
        IBinder zero = world.me().getContextObject();
        assertThat(handleInParcel(zero)).isZero();
        assertThat(bounce(zero, zero)).isSameAs(zero);
        assertFailedTransaction(() -> manager.run(stage -> stage.process().getContextObject()), "handle 0");
        manager.kill();
        assertThatThrownBy(() -> call(zero, 1)).isInstanceOf(DeadObjectException.class);
        assertThatThrownBy(world.me()::getContextObject)
                .isInstanceOf(DeadObjectException.class)
                .hasMessageContaining("ServiceManager.host");
    }

    @Row("OBJ-6")
    void thereIsOneContextManagerAtATime() throws Exception {
        Actor manager = world.actor();
        manager.run(stage -> stage.process().becomeContextManager(new Binder()));
        assertThatThrownBy(() -> world.me().becomeContextManager(new Binder()))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("already");
        manager.kill();
        world.me().becomeContextManager(new Binder("successor"));
        world.me().startThreadPool();
        assertThat(world.driver().open().getContextObject().getInterfaceDescriptor())
                .isEqualTo("successor");
    }

    @Row("OBJ-7")
    void aHandleThatTheSenderDoesNotHoldIsRefused() throws Exception {
        Actor server = world.server();
        IBinder service = server.share(Conformance::gated);
        BinderProxy released = server.share(Conformance::gated);
        released.release();
        IBinder anotherProcesses = world.driver().open().getContextObject();
        assertFailedTransaction(() -> call(released, 2), "released");
        assertFailedTransaction(() -> call(service, 2, data -> data.writeStrongBinder(released)), "released");
        assertFailedTransaction(
                () -> call(service, 2, data -> data.writeBinderList(List.of(new Binder(), anotherProcesses))),
                "does not hold");
        assertThat(server.ask(Stage::pendingEvents)).isEmpty();
        assertThat(world.me().snapshot().nodes()).isEmpty();
    }

    @Row("OBJ-8")
    void aWeakReferenceCanBePromotedOnlyWhileTheObjectLives() throws Exception {
        Actor server = world.server();
        BinderProxy strong = server.share(stage -> stage.keep("strong", tracked(stage)));
        WeakBinder weak = strong.weak();
        assertThat(weak.promote()).isSameAs(strong);
        strong.release();
        server.run(stage -> until(
                "nobody holds it", () -> stage.process().snapshot().nodes().isEmpty()));
        BinderProxy promoted = weak.promote();
        assertThat(promoted.pingBinder()).isTrue();
        promoted.release();
        server.run(stage -> stage.forget("strong"));
        server.run(ObjectTest::awaitCollection);
        assertThat(weak.promote()).isNull();
    }

    @Row("OBJ-9")
    void theOwnerLetsGoWhenTheLastHolderReleasesIsCollectedOrDies() throws Exception {
        Actor server = world.server();
        BinderProxy object = server.share(ObjectTest::tracked);
        Actor collected = world.actor();
        Actor killed = world.actor();
        collected.give("object", object);
        killed.give("object", object);
        object.release();
        collected.run(stage -> {
            stage.forget("object");
            untilCollected(
                    "the proxy is collected",
                    () -> stage.process().snapshot().references().stream()
                            .allMatch(reference -> reference.handle() == 0));
        });
        server.run(stage -> System.gc());
        assertThat(killed.<Boolean>ask(stage -> stage.<IBinder>get("object").pingBinder()))
                .isTrue();
        killed.kill();
        server.run(ObjectTest::awaitCollection);
    }

    @Row("OBJ-9")
    void aBufferThatTargetsOrCarriesAnObjectKeepsIt() throws Exception {
        Actor server = world.server();
        BinderProxy target = server.share(Conformance::gated);
        oneway(target, 1);
        oneway(target, 2);
        target.release();
        server.run(stage -> until(
                "nobody holds it", () -> stage.process().snapshot().nodes().isEmpty()));
        server.run(stage -> System.gc());
        server.open("go");
        assertThat(List.of(server.nextEvent(), server.nextEvent())).containsExactly(1, 2);

        BinderProxy carried = server.share(ObjectTest::tracked);
        try (Parcel parcel = Parcel.obtain()) {
            parcel.writeStrongBinder(carried);
            carried.release();
            server.run(stage -> System.gc());
            parcel.setDataPosition(0);
            BinderProxy again = (BinderProxy) parcel.readStrongBinder();
            assertThat(again.pingBinder()).isTrue();
            again.release();
        }
        server.run(ObjectTest::awaitCollection);
    }

    @Row({"OBJ-10", "ALC-6"})
    void givingBackWhatOneDoesNotHaveIsLoggedAndIgnored() throws Exception {
        Actor server = world.server();
        IBinder echo = server.share(stage -> Calls.echo());
        Forger forger = new Forger(echo);
        forger.command(Command.RELEASE, 999, 1);
        forger.command(Command.RELEASE, forger.header().target, 5);
        forger.command(Command.FREE_BUFFER, 0, 0);
        server.run(stage -> until("three warnings", () -> Warnings.count("Ignored BC_") == 3));
        assertThat(Calls.echoed(echo, Calls.bytes(5000))).isEqualTo(Calls.bytes(5000));
    }

    @Row({"OBJ-11", "OBJ-12"})
    void aMalformedObjectTableDeliversNothingAndLeavesNoReference() throws Exception {
        Actor server = world.server();
        int ours = ObjectTableLayout.SENDERS;
        int weakType = 0x77622a85;
        List<long[]> secondEntries = List.of(
                Forger.entry(34, ours, 2),
                Forger.entry(4, ours, 2),
                Forger.entry(-32, ours, 2),
                Forger.entry(80, ours, 2),
                Forger.entry(32, weakType, 2),
                Forger.entry(32, ObjectTableLayout.RECEIVERS, 999));
        for (long[] second : secondEntries) {
            IBinder service = server.share(Conformance::gated);
            Forger forger = new Forger(service);
            Header header = forger.header();
            header.place = 0;
            header.size = 96;
            header.objects = 2;
            forger.send(
                    Command.TRANSACTION,
                    header,
                    LongStream.concat(Arrays.stream(Forger.entry(0, ours, 1)), Arrays.stream(second))
                            .toArray());
            until("the channel is lost", () -> !service.pingBinder());
        }
        assertThat(server.ask(Stage::pendingEvents)).isEmpty();
        server.run(stage -> until(
                "no reference is left",
                () -> stage.process().snapshot().references().stream().allMatch(reference -> reference.handle() == 0)));
    }

    @Row("OBJ-13")
    void bytesThatImitateAnObjectReadAsNull() throws Exception {
        IBinder service = world.service(
                stage -> binderOf((code, data, reply) -> reply.writeBoolean(data.readStrongBinder() == null)));
        assertThat(call(
                        service,
                        1,
                        data -> IntStream.of(0x73682a85, 0x13, 1, 0, 0, 0, 12).forEach(data::writeInt),
                        Parcel::readBoolean))
                .isTrue();
        assertThat(call(service, 1, data -> data.writeStrongBinder(null), Parcel::readBoolean))
                .isTrue();
        assertThat(call(service, 1, data -> data.writeStrongBinder(service), Parcel::readBoolean))
                .isFalse();
    }

    @Test
    void releasesThatCrossNewArrivalsLoseNoObject() throws Exception {
        Actor server = world.server();
        IBinder source = server.share(stage -> {
            Binder only = new Binder();
            return binderOf((code, data, reply) -> reply.writeStrongBinder(only));
        });
        Callable<Integer> churn = () -> {
            for (int i = 0; i < 2000; i++) {
                BinderProxy proxy = (BinderProxy) askBinder(source, 1);
                proxy.pingBinder();
                proxy.release();
            }
            return 0;
        };
        for (Future<Integer> thread :
                List.of(Await.inBackground(churn), Await.inBackground(churn), Await.inBackground(churn))) {
            Await.get(thread);
        }
        server.run(stage -> until(
                "only the source is held",
                () -> stage.process().snapshot().nodes().size() == 1));
        assertThat(server.warnings()).isEmpty();
        assertThat(source.pingBinder()).isTrue();
    }

    private static IBinder bounce(IBinder echo, IBinder object) throws Exception {
        return call(echo, 1, data -> data.writeStrongBinder(object), Parcel::readStrongBinder);
    }

    private static IBinder factory(Stage stage) {
        return binderOf((code, data, reply) -> reply.writeStrongBinder(new Binder()));
    }

    private static Binder tracked(Stage stage) {
        Binder object = new Binder();
        stage.keep("weak", new WeakReference<>(object));
        return object;
    }

    private static void awaitCollection(Stage stage) throws Exception {
        untilCollected(
                "the object is collected",
                () -> stage.<WeakReference<?>>get("weak").get() == null);
    }

    /** The 64-bit value of the flat object, whose cookie must be 0. */
    private static long handleInParcel(IBinder proxy) {
        try (Parcel parcel = Parcel.obtain()) {
            parcel.writeStrongBinder(proxy);
            assertThat(Memory.getLong(ParcelBuffer.of(parcel).address() + 16)).isZero();
            return Memory.getLong(ParcelBuffer.of(parcel).address() + 8);
        }
    }
}
