package io.jbinder.tests.conformance;

import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;
import static io.jbinder.tests.harness.Calls.oneway;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.security.auth.module.UnixSystem;
import io.jbinder.engine.Binder;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.platform.internal.os.Linux;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Stage;
import io.jbinder.tests.harness.World;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

class IdentityTest extends Conformance {
    private static final int OWN_PID = (int) ProcessHandle.current().pid();
    private static final long OWN_UID = new UnixSystem().getUid();

    @Row({"ID-1", "ID-2"})
    void theCallerIsTheDirectSenderAlsoWhenOneway() throws Exception {
        Actor server = world.server();
        IBinder service = server.share(stage -> binderOf(
                (code, data, reply) -> stage.report(Binder.getCallingPid() + " " + Binder.getCallingUidOrThrow())));
        Actor middle = world.server();
        IBinder relay = middle.share(NestedCallTest::relay);
        call(service, 1);
        assertThat(server.nextEvent()).isEqualTo(OWN_PID + " " + OWN_UID);
        oneway(service, 1);
        assertThat(server.nextEvent()).isEqualTo(OWN_PID + " " + OWN_UID);
        call(relay, 1, data -> data.writeBinderList(List.of(service)));
        assertThat(server.nextEvent()).isEqualTo(middle.pid() + " " + OWN_UID);
    }

    @Row("ID-1")
    void theSecurityLabelIsTheKernels() throws Exception {
        IBinder service = world.service(stage -> binderOf((code, data, reply) -> {
            reply.writeString(Binder.getCallingSid());
            Binder.clearCallingIdentity();
            reply.writeString(Binder.getCallingSid());
        }));
        String own = kind == World.Kind.SHARED ? ownLabel() : null;
        List<String> labels =
                call(service, 1, data -> {}, reply -> Arrays.asList(reply.readString(), reply.readString()));
        assertThat(labels).containsExactly(own, null);
    }

    @Row("ID-3")
    void outsideACallItIsTheProcessItself() {
        assertThat(Binder.getCallingPid()).isEqualTo(OWN_PID);
        assertThat(Binder.getCallingUid()).isEqualTo(OWN_UID);
        assertThatThrownBy(Binder::getCallingUidOrThrow).isInstanceOf(IllegalStateException.class);
        long token = Binder.clearCallingIdentity();
        assertThat(Binder.getCallingUidOrThrow()).isEqualTo(OWN_UID);
        Binder.restoreCallingIdentity(token);
        assertThatThrownBy(Binder::getCallingUidOrThrow).isInstanceOf(IllegalStateException.class);
    }

    @Row("ID-4")
    void clearAndRestore() throws Exception {
        Actor server = world.server();
        IBinder service = server.share(stage -> binderOf((code, data, reply) -> {
            long token = Binder.clearCallingIdentity();
            long second = Binder.clearCallingIdentity();
            int cleared = Binder.getCallingPid();
            Binder.restoreCallingIdentity(token);
            reply.writeLongArray(new long[] {token, second, cleared, Binder.getCallingPid(), Binder.getCallingUid()});
        }));
        long token = Binder.clearCallingIdentity();
        Binder.restoreCallingIdentity(1234L << 32 | 77);
        assertThat(List.of(Binder.getCallingUid(), Binder.getCallingPid())).containsExactly(1234, 77);
        assertThat(call(service, 1, data -> {}, Parcel::createLongArray))
                .containsExactly(
                        OWN_UID << 32 | OWN_PID,
                        OWN_UID << 32 | 1 << 30 | server.pid(),
                        server.pid(),
                        OWN_PID,
                        OWN_UID);
        Binder.restoreCallingIdentity(token);
    }

    @Row("ID-5")
    void aHandlerLeavesTheIdentityAsItFoundIt() throws Exception {
        Actor server = world.server();
        IBinder relay = server.share(NestedCallTest::relay);
        AtomicInteger seen = new AtomicInteger();
        Binder forgetful = binderOf((code, data, reply) -> {
            seen.set(Binder.getCallingPid());
            Binder.restoreCallingIdentity(5);
        });
        Binder.restoreCallingIdentity(77);
        call(relay, 1, data -> data.writeBinderList(List.of(forgetful)));
        assertThat(seen).hasValue(server.pid());
        assertThat(Binder.getCallingPid()).isEqualTo(77);
    }

    @Row("ID-6")
    void theWorkSourceRidesInTheTokenForOneHop() throws Exception {
        IBinder last = world.service(IdentityTest::workSources);
        IBinder first = world.service(IdentityTest::workSources);
        assertThat(askWorkSources(first, last)).isEqualTo("-1 -1");
        long token = Binder.setCallingWorkSourceUid(100);
        assertThat(askWorkSources(first, last)).isEqualTo("100 -1");
        Binder.restoreCallingWorkSource(token);
        assertThat(askWorkSources(first, last)).isEqualTo("-1 -1");
    }

    private static IBinder workSources(Stage stage) {
        return binderOf((code, data, reply) -> {
            data.enforceInterface("test.IService");
            IBinder next = data.readStrongBinder();
            reply.writeString(
                    Binder.getCallingWorkSourceUid() + (next == null ? "" : " " + askWorkSources(next, null)));
        });
    }

    private static String askWorkSources(IBinder target, IBinder next) throws Exception {
        return call(
                target,
                1,
                data -> {
                    data.writeInterfaceToken("test.IService");
                    data.writeStrongBinder(next);
                },
                Parcel::readString);
    }

    /** As a socket of this process reports it to itself. */
    private static String ownLabel() throws IOException {
        int[] pair = Linux.socketPair();
        try {
            return Linux.peerCredentials(pair[0]).securityLabel();
        } finally {
            Arrays.stream(pair).forEach(Linux::close);
        }
    }
}
