package io.jbinder.aidl.plain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.aidl.support.Jvm;
import io.jbinder.aidl.support.TwoProcesses;
import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.Driver;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.ServiceSpecificException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.assertj.core.api.AbstractThrowableAssert;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class FutureTest {
    @BinderInterface
    interface Mailbox {
        CompletableFuture<String> await(int slot);

        CompletionStage<Void> put(int slot, String letter);
    }

    @BinderInterface
    interface Courier {
        CompletableFuture<Unwritable> fetch();
    }

    record Unwritable(int weight) {
        @Override
        public int weight() {
            throw new AssertionError("torn");
        }
    }

    static final class Slots implements Mailbox {
        private final Map<Integer, CompletableFuture<String>> slots = new ConcurrentHashMap<>();

        public static void main(String[] args) throws IOException {
            try (Driver driver = Driver.at(Path.of(args[0]))) {
                BinderProcess process = driver.open();
                process.becomeContextManager((Binder) FutureTest_MailboxStub.asBinder(new Slots()));
                process.startThreadPool();
                System.out.println("serving");
                System.in.read();
            }
        }

        CompletableFuture<String> slot(int slot) {
            return slots.computeIfAbsent(slot, unused -> new CompletableFuture<>());
        }

        @Override
        public CompletableFuture<String> await(int slot) {
            if (slot < 0) {
                throw new IllegalArgumentException("no such slot");
            }
            return slot(slot).thenApply(letter -> letter);
        }

        @Override
        public CompletionStage<Void> put(int slot, String letter) {
            slot(slot).complete(letter);
            return CompletableFuture.completedStage(null);
        }
    }

    @AutoClose
    private final TwoProcesses processes = new TwoProcesses();

    private final Slots slots = new Slots();
    private Mailbox mailbox;

    @BeforeEach
    void connect() throws RemoteException {
        processes.server.setThreadPoolMaxThreadCount(0);
        mailbox = FutureTest_MailboxStub.asInterface(processes.serve(FutureTest_MailboxStub.asBinder(slots)));
    }

    @Test
    void oneThreadOnEachSideHoldsManyOpenCalls() {
        List<CompletableFuture<String>> open =
                IntStream.range(0, 500).mapToObj(mailbox::await).toList();
        assertThat(open).noneMatch(CompletableFuture::isDone);
        System.gc();

        for (int i = open.size() - 1; i >= 0; i--) {
            assertThat(mailbox.put(i, "letter " + i).toCompletableFuture().join())
                    .isNull();
            assertThat(open.get(i).join()).isEqualTo("letter " + i);
        }
    }

    @Test
    void everyFailureOfTheServiceEndsTheFuture() {
        slots.slot(1).completeExceptionally(new ServiceSpecificException(7, "lost"));
        slots.slot(2).completeExceptionally(new IOException("burnt"));
        slots.slot(3).complete("x".repeat(processes.client.config().regionSize()));

        failureOf(mailbox.await(-1))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessage("no such slot");
        failureOf(mailbox.await(1))
                .isInstanceOf(ServiceSpecificException.class)
                .hasFieldOrPropertyWithValue("errorCode", 7);
        failureOf(mailbox.await(2)).isInstanceOf(RemoteException.class).hasMessage("java.io.IOException: burnt");
        failureOf(mailbox.await(3)).hasMessageContaining("TransactionTooLargeException");
    }

    @Test
    void aFailureTooLongToSendArrivesCutShort() {
        String endless = "x".repeat(processes.client.config().regionSize());
        slots.slot(1).completeExceptionally(new IllegalStateException(endless));
        slots.slot(2).completeExceptionally(new IOException(endless));

        failureOf(mailbox.await(1))
                .isInstanceOf(RemoteException.class)
                .hasMessageStartingWith("java.lang.IllegalStateException: xxx");
        failureOf(mailbox.await(2)).hasMessageStartingWith("java.io.IOException: xxx");
    }

    @Test
    void anErrorWhileTheResultIsWrittenEndsTheFuture() throws RemoteException {
        try (TwoProcesses others = new TwoProcesses()) {
            IBinder remote = others.serve(
                    FutureTest_CourierStub.asBinder(() -> CompletableFuture.completedFuture(new Unwritable(1))));

            failureOf(FutureTest_CourierStub.asInterface(remote).fetch())
                    .isInstanceOf(RemoteException.class)
                    .hasMessage("java.lang.AssertionError: torn");
        }
    }

    @Test
    void aResultAfterCancellingIsDropped() {
        assertThat(mailbox.await(1).cancel(true)).isTrue();
        mailbox.put(1, "late").toCompletableFuture().join();
        assertThat(mailbox.await(1).join()).isEqualTo("late");
    }

    @Test
    void aProcessThatPollsGetsItsResultsOnItsOwnThread() throws IOException {
        processes.client.setupPolling();
        CompletableFuture<Thread> completedOn = mailbox.await(1).thenApply(letter -> Thread.currentThread());
        slots.slot(1).complete("letter");
        while (!completedOn.isDone()) {
            processes.client.handlePolledCommands();
        }
        assertThat(completedOn).isCompletedWithValue(Thread.currentThread());
    }

    @Test
    void aCallerCannotMakeTheServiceLetGoOfAThirdPartysObject() throws RemoteException {
        try (Driver driver = Driver.embedded();
                Parcel data = Parcel.obtain();
                Parcel reply = Parcel.obtain()) {
            BinderProcess third = driver.open();
            Binder thirdPartys = new Binder() {
                private IBinder kept;

                @Override
                protected boolean onTransact(int code, Parcel request, Parcel answer, int flags) {
                    if (code == LAST_CALL_TRANSACTION) {
                        answer.writeStrongBinder(kept);
                        kept = request.readStrongBinder();
                    }
                    return true;
                }
            };
            third.becomeContextManager(thirdPartys);
            third.startThreadPool();
            BinderProcess server = driver.open();
            server.startThreadPool();
            IBinder heldByServer = server.getContextObject();
            IBinder heldByClient = driver.open().getContextObject();
            swap(heldByServer, FutureTest_MailboxStub.asBinder(slots));
            slots.slot(1).complete("letter");

            data.writeInterfaceToken(FutureTest_MailboxStub.DESCRIPTOR);
            data.writeInt(1);
            data.writeStrongBinder(heldByClient);
            swap(heldByClient, null).transact(FutureTest_MailboxStub.TRANSACTION_await, data, reply, 0);
            reply.readException();

            assertThat(heldByServer.pingBinder()).isTrue();
        }
    }

    @Test
    void closingTheCallerEndsItsFutures() {
        CompletableFuture<String> open = mailbox.await(1);
        processes.client.close();
        failureOf(open).isInstanceOf(DeadObjectException.class);
    }

    @Test
    void releasingTheProxyEndsItsFutures() {
        CompletableFuture<String> open = mailbox.await(1);
        ((BinderProxy) FutureTest_MailboxStub.asBinder(mailbox)).release();
        failureOf(open).hasMessageContaining("released");
    }

    @Test
    @EnabledOnOs(value = OS.LINUX, disabledReason = "calls between JVMs need Linux")
    void killingTheServersJvmEndsItsFutures(@TempDir Path directory) throws Exception {
        try (Jvm server = new Jvm(directory, Slots.class, directory.toString());
                Driver driver = Driver.at(directory)) {
            server.awaitLine("serving");
            Mailbox remote = FutureTest_MailboxStub.asInterface(driver.open().getContextObject());
            CompletableFuture<String> answered = remote.await(1);
            CompletableFuture<String> open = remote.await(2);
            remote.put(1, "hello");
            assertThat(answered.get()).isEqualTo("hello");

            server.kill();

            failureOf(open).isInstanceOf(DeadObjectException.class);
            failureOf(remote.await(3)).isInstanceOf(DeadObjectException.class);
        }
    }

    private static IBinder swap(IBinder keeper, IBinder given) throws RemoteException {
        try (Parcel data = Parcel.obtain();
                Parcel reply = Parcel.obtain()) {
            data.writeStrongBinder(given);
            keeper.transact(IBinder.LAST_CALL_TRANSACTION, data, reply, 0);
            return reply.readStrongBinder();
        }
    }

    private static AbstractThrowableAssert<?, ?> failureOf(CompletableFuture<?> future) {
        return assertThatThrownBy(future::get).cause();
    }
}
