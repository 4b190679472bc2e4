package io.jbinder.tests.conformance;

import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;
import static io.jbinder.tests.harness.Calls.oneway;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.ProcessConfig;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.TransactionTooLargeException;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Calls;
import io.jbinder.tests.harness.InWorld;
import io.jbinder.tests.harness.Script;
import io.jbinder.tests.harness.World;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class DirectDispatchTest extends InWorld {
    private static final Script.Setup DIRECT = config -> config.withDispatch(ProcessConfig.Dispatch.DIRECT);

    @Override
    protected World.Kind kind() {
        return World.Kind.EMBEDDED;
    }

    @Test
    void aTwoWayCallRunsOnTheCallerAndAOnewayCallOnThePool() throws Exception {
        Actor server = world.actor(DIRECT);
        IBinder service = server.share(stage -> binderOf((code, data, reply) ->
                stage.report(List.of(Thread.currentThread().getName(), Binder.isDirectlyHandlingTransaction()))));
        call(service, 1);
        assertThat(server.nextEvent()).isEqualTo(List.of(Thread.currentThread().getName(), true));
        assertThat(Binder.isDirectlyHandlingTransaction()).isFalse();
        oneway(service, 1);
        assertThat(server.withPool().nextEvent().toString()).startsWith("[binder:");
    }

    @Test
    void parcelsObjectsAndFailuresAreAsEver() throws Exception {
        Actor server = world.actor(DIRECT);
        IBinder echo = server.share(stage -> Calls.echo());
        IBinder checking = server.share(stage -> binderOf((code, data, reply) -> {
            throw new ArithmeticException("proxy: " + (data.readStrongBinder() instanceof BinderProxy));
        }));
        Binder local = new Binder();
        assertThat(Calls.echoed(echo, Calls.bytes(100_000))).isEqualTo(Calls.bytes(100_000));
        assertThat(call(echo, 1, data -> data.writeBinderList(List.of(local, checking)), Parcel::createBinderArrayList))
                .containsExactly(local, checking);
        assertThatThrownBy(() -> call(checking, 1, data -> data.writeStrongBinder(local)))
                .isExactlyInstanceOf(RemoteException.class)
                .hasMessageEndingWith("proxy: true");
        assertThatThrownBy(() -> Calls.echoed(echo, new byte[5 << 20]))
                .isInstanceOf(TransactionTooLargeException.class);
        server.kill();
        assertThatThrownBy(() -> call(echo, 1)).isInstanceOf(DeadObjectException.class);
    }

    @Test
    void nestedCallsFindTheirThreadAndEndAtTheStatedDepth() throws Exception {
        IBinder direct = world.actor(DIRECT).share(NestedCallTest::relay);
        IBinder pooled = world.service(NestedCallTest::relay);
        Set<Thread> ranOn = new HashSet<>();
        Binder callback = binderOf((code, data, reply) -> ranOn.add(Thread.currentThread()));
        call(direct, 1, data -> data.writeBinderList(List.of(pooled, direct, callback)));
        assertThat(ranOn).containsExactly(Thread.currentThread());

        IBinder endless = world.actor(DIRECT).share(stage -> NestedCallTest.pingPong(new AtomicInteger()));
        Conformance.assertFailedTransaction(
                () -> call(endless, 1, data -> data.writeStrongBinder(NestedCallTest.pingPong(new AtomicInteger()))),
                "128 deep");
    }
}
