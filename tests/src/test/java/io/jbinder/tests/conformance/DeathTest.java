package io.jbinder.tests.conformance;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.askInt;
import static io.jbinder.tests.harness.Calls.call;
import static io.jbinder.tests.harness.Calls.oneway;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.RemoteCallbackList;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.IInterface;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Warnings;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class DeathTest extends Conformance {
    private final BlockingQueue<String> heard = new LinkedBlockingQueue<>();
    private Actor server;
    private BinderProxy service;

    @BeforeEach
    void startServer() throws Exception {
        server = world.actor(config -> config.withMaxThreads(0)).withPool();
        service = server.share(Conformance::gated);
    }

    @Row({"DTH-1", "DTH-3"})
    void eachLinkFiresOnceInOrderOnAPoolThread() throws Exception {
        world.me().startThreadPool();
        service.linkToDeath(recipient("first"), 0);
        service.linkToDeath(() -> heard.add(Thread.currentThread().getName().substring(0, 7)), 0);
        service.linkToDeath(recipient("last"), 0);
        server.kill();
        assertHeard("first", "binder:", "last");
        assertThatThrownBy(() -> service.linkToDeath(recipient("late"), 0)).isInstanceOf(DeadObjectException.class);
    }

    @Row("DTH-2")
    void aLinkToADeadObjectIsAnsweredThroughTheQueue() throws Exception {
        server.kill();
        assertThat(service.pingBinder()).isFalse();
        service.linkToDeath(recipient("late"), 0);
        assertThat(heard).isEmpty();
        world.me().startThreadPool();
        assertHeard("late");
    }

    @Row("DTH-4")
    void unlinking() throws Exception {
        world.me().startThreadPool();
        IBinder.DeathRecipient unlinked = recipient("unlinked");
        IBinder.DeathRecipient linked = recipient("linked");
        service.linkToDeath(unlinked, 0);
        service.linkToDeath(linked, 0);
        assertThat(service.unlinkToDeath(unlinked, 0)).isTrue();
        assertThatThrownBy(() -> service.unlinkToDeath(unlinked, 0)).isInstanceOf(NoSuchElementException.class);
        server.kill();
        assertHeard("linked");
        assertThat(service.unlinkToDeath(linked, 0)).isTrue();
    }

    @Row("DTH-5")
    void doubleNullAndThrowingRecipients() throws Exception {
        world.me().startThreadPool();
        IBinder.DeathRecipient twice = recipient("twice");
        service.linkToDeath(twice, 0);
        service.linkToDeath(
                () -> {
                    throw new IllegalStateException("clumsy");
                },
                0);
        service.linkToDeath(twice, 0);
        assertThatThrownBy(() -> service.linkToDeath(null, 0)).isInstanceOf(NullPointerException.class);
        server.kill();
        assertHeard("twice", "twice");
        assertThat(Warnings.count("clumsy")).isOne();
    }

    @Row("DTH-6")
    void aLinkToALocalObjectDoesNothing() {
        Binder local = new Binder();
        local.linkToDeath(recipient("never"), 0);
        world.me().close();
        assertThat(local.unlinkToDeath(recipient("unknown"), 0)).isTrue();
        assertThat(heard).isEmpty();
    }

    @Row("DTH-7")
    void runningAndQueuedCallsFailAndTheDeadHoldNothing() throws Exception {
        server.give("held", new Binder());
        List<Future<Integer>> calls = IntStream.range(0, 40)
                .mapToObj(i -> askInBackground(service, 1))
                .toList();
        server.run(stage -> until(
                "the calls are queued",
                () -> stage.process().snapshot().threads().queued() == 39));
        oneway(service, 2);
        server.kill();
        calls.forEach(each -> assertThatThrownBy(() -> Await.get(each)).isInstanceOf(DeadObjectException.class));
        until("its references are dropped", () -> world.me().snapshot().nodes().isEmpty());
    }

    @Row({"DTH-8", "ID-2"})
    void theHandlerOfADeadCallerFinishesAndItsOnewayCallsStillRun() throws Exception {
        Actor caller = world.actor();
        caller.give("service", service);
        caller.start(stage -> askInt(stage.get("service"), 1));
        assertThat(server.nextEvent()).isEqualTo(1);
        caller.run(stage -> oneway(stage.get("service"), 2));
        caller.kill();
        server.run(stage -> until(
                "the caller is gone", () -> stage.process().snapshot().peers().size() == 2));
        server.open("go");
        assertThat(server.nextEvent()).isEqualTo(2);
        assertThat(askInt(service, 3)).isEqualTo(3);
        assertThat(server.warnings()).allMatch(warning -> warning.contains("starved"));
    }

    @Row("DTH-9")
    void isBinderAliveIsALocalFlag() throws Exception {
        call(service, 2);
        server.kill();
        until("the death is known", () -> world.me().snapshot().peers().size() == 1);
        assertThat(service.isBinderAlive()).isTrue();
        assertThatThrownBy(() -> call(service, 2))
                .isInstanceOf(DeadObjectException.class)
                .hasMessageContaining("pid " + server.pid());
        assertThat(service.isBinderAlive()).isFalse();
        assertThat(world.service(Conformance::gated)).isNotSameAs(service);
        assertThatThrownBy(() -> call(service, 2)).isInstanceOf(DeadObjectException.class);
    }

    @Row("DTH-10")
    void linksGoWithTheProxyAndNeedAPool() throws Exception {
        IBinder kept = server.share(stage -> new Binder());
        service.linkToDeath(recipient("released"), 0);
        kept.linkToDeath(recipient("kept"), 0);
        assertThat(Warnings.count("no thread pool")).isEqualTo(2);
        service.release();
        server.kill();
        until("the notice is queued", () -> world.me().snapshot().threads().queued() == 1);
        assertThat(heard).isEmpty();
        world.me().startThreadPool();
        assertHeard("kept");
        assertThat(kept.isBinderAlive()).isFalse();
    }

    @Row("DTH-11")
    void remoteCallbackList() throws Exception {
        world.me().startThreadPool();
        RemoteCallbackList<IInterface> list = new RemoteCallbackList<>() {
            @Override
            public void onCallbackDied(IInterface callback, Object cookie) {
                heard.add(cookie + " left " + getRegisteredCallbackCount());
            }
        };
        IBinder remote = service;
        Binder local = new Binder();
        assertThat(list.register(() -> remote, "old")).isTrue();
        assertThat(list.register(() -> remote, "new")).isTrue();
        assertThat(list.register(() -> local)).isTrue();
        assertThat(list.beginBroadcast()).isEqualTo(2);
        assertThatThrownBy(list::beginBroadcast).isInstanceOf(IllegalStateException.class);
        server.kill();
        assertHeard("new left 1");
        assertThat(list.getBroadcastItem(0).asBinder()).isSameAs(remote);
        list.finishBroadcast();
        assertThatThrownBy(list::finishBroadcast).isInstanceOf(IllegalStateException.class);
        assertThat(list.register(() -> remote)).isFalse();
        list.kill();
        assertThat(list.register(() -> local)).isFalse();
        assertThat(list.getRegisteredCallbackCount()).isZero();
    }

    @Test
    void closingAProcessFailsItsOwnCalls() throws Exception {
        Future<Integer> waiting = askInBackground(service, 1);
        server.nextEvent();
        world.me().close();
        assertThatThrownBy(() -> Await.get(waiting))
                .isInstanceOf(DeadObjectException.class)
                .hasMessageContaining("closed");
        assertThatThrownBy(() -> oneway(service, 2)).isInstanceOf(DeadObjectException.class);
    }

    private IBinder.DeathRecipient recipient(String name) {
        return () -> heard.add(name);
    }

    private void assertHeard(String... names) throws Exception {
        until(
                "the notices have run",
                () -> heard.size() >= names.length
                        && world.me().snapshot().threads().busy() == 0);
        assertThat(heard).containsExactly(names);
    }
}
