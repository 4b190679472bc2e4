package io.jbinder.tests.conformance;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.askInt;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;
import static io.jbinder.tests.harness.Calls.oneway;
import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.engine.Binder;
import io.jbinder.parcel.IBinder;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Stage;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class NestedCallTest extends Conformance {
    @Row("TXN-18")
    void aCallbackRunsOnTheWaitingThreadThroughAThirdProcess() throws Exception {
        IBinder last = world.service(NestedCallTest::relay);
        IBinder first = world.service(NestedCallTest::relay);
        Set<Thread> ranOn = new HashSet<>();
        Binder callback = binderOf((code, data, reply) -> ranOn.add(Thread.currentThread()));
        for (int round = 0; round < 200; round++) {
            call(first, 1, data -> data.writeBinderList(List.of(callback)));
            call(first, 1, data -> data.writeBinderList(List.of(last, callback)));
        }
        assertThat(ranOn).containsExactly(Thread.currentThread());
        assertThat(world.me().snapshot().threads().total()).isZero();
    }

    @Row("TXN-18")
    void eachOfManyWaitingThreadsGetsItsOwnCallbacks() throws Exception {
        IBinder relay = world.service(NestedCallTest::relay);
        List<Future<Boolean>> callers = IntStream.range(0, 100)
                .mapToObj(i -> Await.inBackground(() -> {
                    Set<Thread> ranOn = ConcurrentHashMap.newKeySet();
                    Binder callback = binderOf((code, data, reply) -> ranOn.add(Thread.currentThread()));
                    for (int round = 0; round < 10; round++) {
                        call(relay, 1, data -> data.writeBinderList(List.of(callback)));
                    }
                    return ranOn.equals(Set.of(Thread.currentThread()));
                }))
                .toList();
        for (Future<Boolean> caller : callers) {
            assertThat(Await.get(caller)).isTrue();
        }
    }

    @Row("TXN-19")
    void otherCallbacksWaitForThePool() throws Exception {
        Actor server = world.server();
        IBinder service = server.share(stage -> binderOf((code, data, reply) -> {
            IBinder callback = data.readStrongBinder();
            switch (code) {
                case 1 -> oneway(callback, 1);
                case 2 -> Await.inBackground(() -> askInt(callback, 2));
                case 3 -> call(callback, 3);
                default -> stage.waitAt("go");
            }
        }));
        BlockingQueue<String> ranOn = new LinkedBlockingQueue<>();
        Binder callback =
                binderOf((code, data, reply) -> ranOn.add(Thread.currentThread().getName()));
        call(service, 1, data -> data.writeStrongBinder(callback));
        call(service, 2, data -> data.writeStrongBinder(callback));
        oneway(service, 3, data -> data.writeStrongBinder(callback));
        Future<?> waiting =
                Await.inBackground(() -> call(service, 4, data -> data.writeStrongBinder(null), reply -> 0));
        until("all three are queued", () -> world.me().snapshot().threads().queued() == 3);
        assertThat(ranOn).isEmpty();
        world.me().startThreadPool();
        until("all three have run", () -> ranOn.size() == 3);
        assertThat(ranOn).allMatch(name -> name.startsWith("binder:"));
        server.open("go");
        Await.get(waiting);
    }

    @Test
    void endlessRecursionEndsAtTheStatedDepth() throws Exception {
        IBinder remote = world.service(stage -> pingPong(new AtomicInteger()));
        AtomicInteger levelsHere = new AtomicInteger();
        Binder local = pingPong(levelsHere);
        assertFailedTransaction(
                () -> call(remote, 1, data -> data.writeStrongBinder(local)), "nested more than 128 deep");
        assertThat(levelsHere).hasValue(64);
        assertThat(remote.pingBinder()).isTrue();
    }

    /** Calls the first of a list of objects with the rest. */
    static IBinder relay(Stage stage) {
        return binderOf((code, data, reply) -> {
            List<IBinder> route = data.createBinderArrayList();
            call(route.remove(0), 1, onward -> onward.writeBinderList(route));
        });
    }

    static Binder pingPong(AtomicInteger levels) {
        AtomicReference<Binder> self = new AtomicReference<>();
        self.set(binderOf((code, data, reply) -> {
            levels.incrementAndGet();
            call(data.readStrongBinder(), 1, onward -> onward.writeStrongBinder(self.get()));
        }));
        return self.get();
    }
}
