package io.jbinder.aidl.plain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.aidl.support.TwoProcesses;
import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.StubSupport;
import io.jbinder.engine.UncheckedRemoteException;
import io.jbinder.engine.internal.objects.MethodNames;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Failures between code of different ages. */
class MixedVersionsTest {
    @BinderInterface(descriptor = "files")
    interface Newest {
        CompletableFuture<Integer> later() throws IOException;

        void open() throws IOException, FileNotFoundException;
    }

    @BinderInterface(descriptor = "files")
    interface Older {
        CompletableFuture<Integer> later();

        void open() throws IOException;
    }

    @BinderInterface(descriptor = "files")
    interface Oldest {
        CompletableFuture<Integer> later();

        void open();
    }

    /** As stubs were generated before they registered their names. */
    @SuppressWarnings("unused")
    private static final class OldStub extends Binder {
        static final int TRANSACTION_FETCH_0 = 1;
        static final int TRANSACTION_FETCH_1 = 2;
        static final int TRANSACTION_STEP_2 = 3;

        final CompletableFuture<Integer> result = new CompletableFuture<>();

        @Override
        protected boolean onTransact(int code, Parcel data, Parcel reply, int flags) {
            data.enforceInterface("files");
            StubSupport.answerWhenDone(result, data.readStrongBinder(), Parcel::writeInt);
            reply.writeNoException();
            return true;
        }
    }

    private static final class Missing implements Newest {
        @Override
        public CompletableFuture<Integer> later() {
            return CompletableFuture.failedFuture(new IOException("burnt"));
        }

        @Override
        public void open() throws FileNotFoundException {
            throw new FileNotFoundException("gone");
        }
    }

    @AutoClose
    private final TwoProcesses processes = new TwoProcesses();

    @Test
    void aCallerGetsTheClosestClassThatItDeclares() throws RemoteException {
        IBinder service = processes.serve(MixedVersionsTest_NewestStub.asBinder(new Missing()));

        assertThatThrownBy(MixedVersionsTest_OlderStub.asInterface(service)::open)
                .isExactlyInstanceOf(IOException.class)
                .hasMessage("gone");
        assertThatThrownBy(MixedVersionsTest_OldestStub.asInterface(service)::open)
                .isExactlyInstanceOf(UncheckedRemoteException.class)
                .hasMessageContaining("java.io.FileNotFoundException: gone");
    }

    @Test
    void anOldProxysFutureFailsWithTheText() throws RemoteException {
        IBinder service = processes.serve(MixedVersionsTest_NewestStub.asBinder(new Missing()));

        CompletableFuture<Integer> result =
                StubSupport.callAsync(service, 1, "later", data -> data.writeInterfaceToken("files"), Parcel::readInt);

        assertThatThrownBy(result::get)
                .cause()
                .isExactlyInstanceOf(RemoteException.class)
                .hasMessage("java.io.IOException: burnt");
    }

    @Test
    void anOldStubsFutureIsCancelled() throws RemoteException {
        OldStub stub = new OldStub();

        MixedVersionsTest_OlderStub.asInterface(processes.serve(stub)).later().cancel(false);

        assertThatThrownBy(stub.result::get).isInstanceOf(CancellationException.class);
    }

    @Test
    void anOldStubsMethodsAreNamedByItsConstants() {
        Binder stub = new OldStub();

        assertThat(new String[] {
                    MethodNames.methodOf(stub, 1),
                    MethodNames.methodOf(stub, 2),
                    MethodNames.methodOf(stub, 3),
                    MethodNames.methodOf(stub, 4)
                })
                .containsExactly("FETCH", "FETCH", "STEP_2", "call 4");
    }
}
