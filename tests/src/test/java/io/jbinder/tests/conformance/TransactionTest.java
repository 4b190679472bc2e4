package io.jbinder.tests.conformance;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.askInt;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;
import static io.jbinder.tests.harness.Calls.oneway;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.jbinder.engine.Binder;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.engine.TransactionStatusException;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.ServiceSpecificException;
import io.jbinder.parcel.TransactionTooLargeException;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Calls;
import io.jbinder.tests.harness.Forger;
import io.jbinder.tests.harness.Stage;
import io.jbinder.tests.harness.Warnings;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;

class TransactionTest extends Conformance {
    @Row("TXN-1")
    void pingIsAnsweredWithoutTheHandler() throws Exception {
        Actor server = world.server();
        IBinder service = server.share(TransactionTest::reportingEveryCode);
        assertThat(service.pingBinder()).isTrue();
        assertThat(call(service, IBinder.PING_TRANSACTION, data -> {}, Parcel::dataSize))
                .isZero();
        assertThat(server.ask(Stage::pendingEvents)).isEmpty();
        server.kill();
        assertThat(service.pingBinder()).isFalse();
    }

    @Row("TXN-2")
    void theDescriptorIsOneStringAndIsRemembered() throws Exception {
        Actor server = world.server();
        IBinder asked = server.share(stage -> new Binder("demo.IAsked"));
        IBinder unasked = server.share(stage -> new Binder("demo.IUnasked"));
        assertThat(call(asked, IBinder.INTERFACE_TRANSACTION, data -> {}, Parcel::readString))
                .isEqualTo("demo.IAsked");
        assertThat(asked.getInterfaceDescriptor()).isEqualTo("demo.IAsked");
        server.kill();
        assertThat(asked.getInterfaceDescriptor()).isEqualTo("demo.IAsked");
        assertThat(unasked.getInterfaceDescriptor()).isEmpty();
    }

    @Row("TXN-3")
    void extensionAndPidAreAnsweredWithoutTheHandler() throws Exception {
        Actor server = world.server();
        IBinder service = server.share(stage -> {
            Binder binder = reportingEveryCode(stage);
            binder.setExtension(new Binder("demo.IExtension"));
            return binder;
        });
        assertThat(service.getExtension().getInterfaceDescriptor()).isEqualTo("demo.IExtension");
        assertThat(service.getExtension().getExtension()).isNull();
        assertThat(askInt(service, IBinder.DEBUG_PID_TRANSACTION)).isEqualTo(server.pid());
        assertThat(server.ask(Stage::pendingEvents)).isEmpty();
    }

    @Row("TXN-4")
    void anUnknownCodeReturnsFalse() throws Exception {
        IBinder service = world.service(stage -> new Binder());
        try (Parcel data = Parcel.obtain();
                Parcel reply = Parcel.obtain()) {
            assertThat(service.transact(7, data, reply, 0)).isFalse();
            assertThat(reply.dataSize()).isZero();
        }
    }

    @Row({"TXN-8", "TXN-13"})
    void aStatusTravelsAloneAndMapsToItsException() throws Exception {
        IBinder service = world.service(stage -> binderOf((code, data, reply) -> {
            throw new TransactionStatusException(data.readInt(), "why");
        }));
        Map<Class<?>, List<Integer>> mapping = Map.of(
                DeadObjectException.class,
                List.of(-32),
                IllegalArgumentException.class,
                List.of(-22, 0x80000001),
                SecurityException.class,
                List.of(-1),
                UnsupportedOperationException.class,
                List.of(-38),
                NoSuchElementException.class,
                List.of(-2),
                NullPointerException.class,
                List.of(0x80000008),
                OutOfMemoryError.class,
                List.of(-12),
                RuntimeException.class,
                List.of(0x80000000, 0x80000007));
        mapping.forEach((type, statuses) -> statuses.forEach(status -> assertThat(
                        catchThrowable(() -> call(service, 1, data -> data.writeInt(status)))
                                .getClass())
                .isEqualTo(type)));
        for (int status : new int[] {-123, 123}) {
            assertThatThrownBy(() -> call(service, 1, data -> data.writeInt(status)))
                    .isInstanceOfSatisfying(
                            TransactionStatusException.class,
                            e -> assertThat(e.status()).isEqualTo(status));
        }
        assertThat(service.isBinderAlive()).isTrue();
    }

    @Row("TXN-9")
    void echoesOfEverySizeComeBackWhole() throws Exception {
        IBinder echo = world.service(stage -> Calls.echo());
        for (int round = 0; round < 10; round++) {
            for (int size : new int[] {0, 1, 63, 955, 956, 957, 961, 4096, 950_000, 4 * MIB - 4}) {
                assertThat(Calls.echoed(echo, Calls.bytes(size))).isEqualTo(Calls.bytes(size));
            }
        }
    }

    @Row({"TXN-10", "TXN-12"})
    void aRequestOverTheRegionNamesBothSizesAndTheProxyLives() throws Exception {
        IBinder echo = world.service(stage -> Calls.echo());
        assertThatThrownBy(() -> Calls.echoed(echo, new byte[5 * MIB - 4]))
                .isInstanceOf(TransactionTooLargeException.class)
                .hasMessageContainingAll("" + 5 * MIB, "" + 4 * MIB);
        assertThatThrownBy(() -> oneway(echo, 1, data -> data.writeByteArray(new byte[3 * MIB])))
                .isInstanceOf(TransactionTooLargeException.class)
                .hasMessageContaining("" + 2 * MIB);
        assertThat(Calls.echoed(echo, Calls.bytes(1_050_000))).hasSize(1_050_000);
    }

    @Row("TXN-10")
    void aRequestThatFindsNoRoomWaitsForIt() throws Exception {
        Actor server = world.server();
        IBinder service = server.share(Conformance::gated);
        Calls.Writer large = data -> data.writeByteArray(new byte[3 * MIB]);
        Future<Integer> first = Await.inBackground(() -> call(service, 1, large, Parcel::readInt));
        server.nextEvent();
        Future<Integer> second = Await.inBackground(() -> call(service, 2, large, Parcel::readInt));
        until("the second waits", () -> total(world.me(), ProcessSnapshot.Peer::waiting) == 1);
        assertThat(askInt(service, 3)).isEqualTo(3);
        server.open("go");
        assertThat(List.of(Await.get(first), Await.get(second))).containsExactly(1, 2);
    }

    @Row({"TXN-11", "TXN-12"})
    void aReplyOverTheCallersRegionIsTooLarge() throws Exception {
        world.me(config -> config.withRegionSize(64 * KIB));
        IBinder echo = world.service(stage -> Calls.echo());
        assertThatThrownBy(() -> Calls.echoed(echo, new byte[100_000 - 4]))
                .isInstanceOf(TransactionTooLargeException.class)
                .hasMessageContainingAll("reply", "100000", "65536");
        assertThat(echo.pingBinder()).isTrue();
    }

    @Row("TXN-14")
    void aOnewayCallReturnsOnceQueuedAndItsFailureIsOnlyLogged() throws Exception {
        Actor server = world.server();
        IBinder service = server.share(stage -> binderOf((code, data, reply) -> {
            stage.waitAt("go");
            throw new IllegalStateException("nobody hears this");
        }));
        oneway(service, 1);
        server.open("go");
        server.run(stage -> Warnings.await("nobody hears this"));
        server.kill();
        assertThat(service.pingBinder()).isFalse();
        assertThatThrownBy(() -> oneway(service, 1)).isInstanceOf(DeadObjectException.class);
    }

    @Row("TXN-16")
    void onewayCallsToOneObjectRunSinglyAndInOrder() throws Exception {
        Actor server = world.server();
        int calls = 50_000;
        IBinder service = server.share(stage -> {
            AtomicInteger expected = new AtomicInteger();
            return binderOf((code, data, reply) -> {
                int number = data.readInt();
                if (number != expected.get() || number == calls - 1) {
                    stage.report(number + " after " + expected.get());
                }
                expected.set(number + 1);
            });
        });
        for (int i = 0; i < calls; i++) {
            int number = i;
            oneway(service, 1, data -> {
                data.writeInt(number);
                data.writeByteArray(new byte[number % 97 == 0 ? 5000 : number % 300]);
            });
        }
        assertThat(server.nextEvent()).isEqualTo("49999 after 49999");
    }

    @Row({"TXN-16", "TXN-17"})
    void otherObjectsAndTwoWayCallsPassABlockedOnewayCall() throws Exception {
        Actor server = world.server();
        IBinder blocked = server.share(Conformance::gated);
        IBinder other = server.share(Conformance::gated);
        oneway(blocked, 1);
        oneway(blocked, 2);
        assertThat(server.nextEvent()).isEqualTo(1);
        oneway(other, 3);
        assertThat(server.nextEvent()).isEqualTo(3);
        call(blocked, 4);
        assertThat(server.ask(Stage::pendingEvents)).containsExactly(4);
        server.open("go");
        assertThat(List.of(server.nextEvent(), server.nextEvent())).containsExactly(4, 2);
    }

    @Row("TXN-20")
    void clearBufLeavesNoTraceOfRequestOrReply() throws Exception {
        IBinder echo = world.service(stage -> Calls.echo());
        Forger inside = new Forger(echo);
        for (int size : new int[] {32, 20_000}) {
            byte[] secret =
                    "the password is swordfish ".concat("!".repeat(size)).getBytes(StandardCharsets.ISO_8859_1);
            assertThat(call(
                            echo,
                            1,
                            IBinder.FLAG_CLEAR_BUF,
                            data -> data.writeByteArray(secret),
                            Parcel::createByteArray))
                    .isEqualTo(secret);
            until(
                    "both buffers are zeroed",
                    () -> !holds(inside.memory(), "swordfish") && !holds(inside.peerMemory(), "swordfish"));
        }
        Calls.echoed(echo, "swordfish".getBytes(StandardCharsets.ISO_8859_1));
        assertThat(holds(inside.memory(), "swordfish")).as("without the flag").isTrue();
    }

    @Row("TXN-21")
    void aSupportedExceptionReplacesThePartialReply() throws Exception {
        IBinder service = world.service(stage -> binderOf((code, data, reply) -> {
            reply.writeByteArray(new byte[5000]);
            throw code == 1 ? new NumberFormatException("not a number") : new ServiceSpecificException(8, "specific");
        }));
        Calls.Reader<Throwable> thrown = reply -> catchThrowable(reply::readException);
        assertThat(call(service, 1, data -> {}, thrown))
                .isExactlyInstanceOf(IllegalArgumentException.class)
                .hasMessage("not a number");
        assertThat(((ServiceSpecificException) call(service, 2, data -> {}, thrown)).errorCode)
                .isEqualTo(8);
    }

    @Row({"TXN-22", "TXN-23"})
    void anyOtherThrowableReachesTheCallerAndTheServerLives() throws Exception {
        IBinder service = world.service(stage -> binderOf((code, data, reply) -> {
            switch (code) {
                case 1 -> throw new ArithmeticException("odd");
                case 2 -> throw new DeadObjectException("further down");
                default -> throw new StackOverflowError("deep");
            }
        }));
        assertThatThrownBy(() -> call(service, 1))
                .isExactlyInstanceOf(RemoteException.class)
                .hasMessage("java.lang.ArithmeticException: odd");
        assertThatThrownBy(() -> call(service, 2))
                .isExactlyInstanceOf(RemoteException.class)
                .hasMessageContaining("DeadObjectException: further down");
        assertThatThrownBy(() -> call(service, 3))
                .isExactlyInstanceOf(RemoteException.class)
                .hasMessage("java.lang.StackOverflowError: deep");
        assertThat(service.pingBinder()).isTrue();
    }

    @Row("TXN-24")
    void aLocalObjectIsCalledAsItIs() throws Exception {
        Thread caller = Thread.currentThread();
        Binder local = binderOf((code, data, reply) -> {
            assertThat(Thread.currentThread()).isSameAs(caller);
            assertThat(Binder.isDirectlyHandlingTransaction()).isFalse();
            reply.writeInt(100 / data.readInt());
        });
        assertThat(call(local, 1, IBinder.FLAG_ONEWAY, data -> data.writeInt(4), Parcel::readInt))
                .isEqualTo(25);
        assertThatThrownBy(() -> call(local, 1, data -> data.writeInt(0))).isInstanceOf(ArithmeticException.class);
    }

    @Row("TXN-25")
    void aRequestsRoomIsFreeOnceItsReplyHasCome() throws Exception {
        IBinder service = world.service(stage -> binderOf((code, data, reply) -> reply.writeInt(data.dataSize())));
        try (Parcel kept = Parcel.obtain(service);
                Parcel next = Parcel.obtain(service)) {
            for (Parcel data : List.of(kept, next, kept)) {
                data.setDataSize(3 * MIB);
                assertThat(service.transact(1, data, null, 0)).isTrue();
                assertThat(total(world.me(), ProcessSnapshot.Peer::bytesInUse)).isZero();
            }
        }
    }

    private static Binder reportingEveryCode(Stage stage) {
        return new Binder() {
            @Override
            protected boolean onTransact(int code, Parcel data, Parcel reply, int flags) {
                stage.report(code);
                return true;
            }
        };
    }

    private static boolean holds(byte[] memory, String text) {
        return new String(memory, StandardCharsets.ISO_8859_1).contains(text);
    }
}
