package io.jbinder.tests.conformance;

import static io.jbinder.tests.harness.Calls.call;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.Binder;
import io.jbinder.parcel.BadParcelableException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Stage;
import java.util.Arrays;

class GeneratedCodeTest extends Conformance {
    @Row("TXN-5")
    void anUnknownMethodThrows() throws Exception {
        IAdder adder = IAdder.Stub.asInterface(world.service(stage -> new Binder()));
        assertThatThrownBy(() -> adder.add(1, 2))
                .isInstanceOf(RemoteException.class)
                .hasMessageContaining("add");
    }

    @Row("TXN-6")
    void aWrongTokenIsASecurityException() throws Exception {
        IBinder adder = world.service(GeneratedCodeTest::adder);
        assertThat(IAdder.Stub.asInterface(adder).add(1, 2)).isEqualTo(3);
        for (int code : new int[] {1, 99}) {
            assertThatThrownBy(() -> send(adder, code, "other.IFace", 1, 2)).isInstanceOf(SecurityException.class);
        }
    }

    @Row("TXN-7")
    void bytesLeftOverAreRefusedBeforeTheMethodRuns() throws Exception {
        Actor server = world.server();
        IBinder adder = server.share(GeneratedCodeTest::adder);
        assertThatThrownBy(() -> send(adder, 1, IAdder.DESCRIPTOR, 1, 2, 3)).isInstanceOf(BadParcelableException.class);
        assertThat(server.ask(Stage::pendingEvents)).isEmpty();
    }

    private static void send(IBinder target, int code, String descriptor, int... arguments) throws Exception {
        call(
                target,
                code,
                data -> {
                    data.writeInterfaceToken(descriptor);
                    Arrays.stream(arguments).forEach(data::writeInt);
                },
                reply -> {
                    reply.readException();
                    return null;
                });
    }

    private static IBinder adder(Stage stage) {
        return new IAdder.Stub() {
            @Override
            public int add(int a, int b) {
                stage.report("ran");
                return a + b;
            }
        };
    }
}
