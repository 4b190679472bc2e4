package io.jbinder.tests.conformance;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;
import static io.jbinder.tests.harness.Calls.oneway;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.ProcessConfig.CallRestriction;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Calls;
import io.jbinder.tests.harness.Stage;
import io.jbinder.tests.harness.Warnings;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import org.agrona.concurrent.AgentRunner;
import org.agrona.concurrent.YieldingIdleStrategy;
import org.junit.jupiter.api.Test;

class ThreadPoolTest extends Conformance {
    @Row({"THR-1", "THR-2"})
    void thePoolStartsWithOneThreadAndKeepsOneIdle() throws Exception {
        Actor server = world.server().withPool();
        awaitThreads(server, 1);
        IBinder service = server.share(stage -> binderOf((code, data, reply) -> {
            stage.report(Thread.currentThread().getName());
            stage.waitAt("go");
        }));
        for (int busy = 1; busy <= 3; busy++) {
            askInBackground(service, 1);
            assertThat((String) server.nextEvent()).matches("binder:" + server.pid() + "_[1-9A-F][0-9A-F]*");
            awaitThreads(server, busy + 1);
        }
        server.open("go");
        server.run(stage ->
                until("all are idle", () -> stage.process().snapshot().threads().busy() == 0));
        awaitThreads(server, 4);
    }

    @Row("THR-3")
    void theMaximumLeavesOutTheFirstThreadAndThoseThatJoin() throws Exception {
        assertThat(world.me().config().maxThreads()).isEqualTo(15);
        Actor server = world.actor();
        server.run(stage -> stage.process().setThreadPoolMaxThreadCount(17));
        server.withPool().start(ThreadPoolTest::join);
        IBinder service = server.share(Conformance::gated);
        IntStream.range(0, 25).forEach(i -> askInBackground(service, 1));
        server.run(stage -> until(
                "19 run and 6 wait",
                () -> stage.process().snapshot().threads().equals(new ProcessSnapshot.Threads(19, 19, 19, 6))));
        assertThatThrownBy(() -> server.run(stage -> stage.process().setThreadPoolMaxThreadCount(3)))
                .isInstanceOf(IllegalStateException.class);
    }

    @Row("THR-4")
    void theMostRecentlyIdleThreadGetsTheWork() throws Exception {
        Actor server = world.actor(config -> config.withWaitMode(ProcessConfig.WaitMode.BLOCK))
                .withPool();
        IBinder service = server.share(stage -> binderOf((code, data, reply) -> {
            stage.report(code);
            stage.waitAt("gate " + code);
            reply.writeString(Thread.currentThread().getName());
        }));
        List<Future<String>> calls = new ArrayList<>();
        for (int code : new int[] {0, 1, 2}) {
            calls.add(Await.inBackground(() -> call(service, code, data -> {}, Parcel::readString)));
            server.nextEvent();
        }
        for (int code : new int[] {2, 0, 1}) {
            server.open("gate " + code);
            String name = Await.get(calls.get(code));
            server.run(stage -> until("it sleeps", () -> isAsleep(name)));
        }
        assertThat(call(service, 0, data -> {}, Parcel::readString)).isEqualTo(Await.get(calls.get(1)));
    }

    @Row({"THR-5", "THR-6"})
    void callsWaitInOrderWhileEveryThreadIsBusy() throws Exception {
        Actor server = world.actor(config -> config.withMaxThreads(0)).withPool();
        IBinder service = server.share(Conformance::gated);
        askInBackground(service, 1);
        server.nextEvent();
        Future<Integer> available = server.start(stage -> {
            stage.process().blockUntilThreadAvailable();
            return stage.pendingEvents().size();
        });
        for (int code = 2; code <= 5; code++) {
            int queued = code - 1;
            askInBackground(service, code);
            server.run(stage -> until(
                    "it is queued", () -> stage.process().snapshot().threads().queued() == queued));
        }
        // Makes the spell long enough to count as starvation.
        Thread.sleep(150);
        assertThat(available).isNotDone();
        assertThat(server.<Long>ask(stage -> Warnings.count("starved"))).isZero();
        server.open("go");
        Await.get(available);
        server.run(stage -> until("all have run", () -> stage.pendingEvents().size() == 4));
        assertThat(server.ask(Stage::pendingEvents)).containsExactly(2, 3, 4, 5);
        server.run(stage -> Warnings.await("starved"));
    }

    @Test
    void aClosedProcessReportsNoStarvation() throws Exception {
        Actor server = world.actor(config -> config.withMaxThreads(0)).withPool();
        askInBackground(server.share(Conformance::gated), 1);
        server.nextEvent();
        // Makes the spell long enough to count as starvation.
        Thread.sleep(150);
        server.run(stage -> {
            stage.process().close();
            stage.open("go");
            until(
                    "the thread has left",
                    () -> stage.process().snapshot().threads().total() == 0);
            assertThat(Warnings.count("starved")).isZero();
        });
    }

    @Row("THR-7")
    void callRestrictions() throws Exception {
        world.server().run(stage -> stage.process().becomeContextManager(Calls.echo()));
        IBinder logged = restricted(CallRestriction.ERROR_IF_NOT_ONEWAY);
        IBinder refused = restricted(CallRestriction.FATAL_IF_NOT_ONEWAY);
        oneway(logged, 1);
        oneway(refused, 1);
        assertThat(Warnings.all()).isEmpty();
        call(logged, 1);
        assertThat(Warnings.count("restricted to oneway")).isOne();
        assertThatThrownBy(() -> call(refused, 1)).isInstanceOf(IllegalStateException.class);
    }

    @Row("THR-8")
    void pollingWithASelector() throws Exception {
        BlockingQueue<Thread> ranOn = new LinkedBlockingQueue<>();
        Actor client = world.actor();
        client.give("service", binderOf((code, data, reply) -> ranOn.add(Thread.currentThread())));
        try (Selector selector = Selector.open()) {
            world.me().setupPolling().register(selector, SelectionKey.OP_READ);
            for (int round = 0; round < 3; round++) {
                assertThat(selector.selectNow(key -> {})).isZero();
                assertThat(world.me().handlePolledCommands()).isZero();
                Future<Boolean> done = client.start(stage -> call(stage.get("service"), 1, data -> {}, reply -> true));
                assertThat(selector.select(key -> {}, Await.WATCHDOG.toMillis()))
                        .isOne();
                assertThat(world.me().handlePolledCommands()).isOne();
                assertThat(Await.get(done)).isTrue();
            }
        }
        assertThat(ranOn).hasSize(3).containsOnly(Thread.currentThread());
    }

    @Row("THR-8")
    void pollingWithAnAgent() throws Exception {
        Actor server = world.actor();
        IBinder service = server.share(stage -> binderOf(
                (code, data, reply) -> reply.writeString(Thread.currentThread().getName())));
        server.run(stage -> AgentRunner.startOnThread(stage.keep(
                "runner",
                new AgentRunner(
                        new YieldingIdleStrategy(),
                        stage::report,
                        null,
                        stage.process().asAgent()))));
        try {
            for (int round = 0; round < 1000; round++) {
                oneway(service, 1);
                assertThat(call(service, 1, data -> {}, Parcel::readString)).endsWith("_agent");
            }
        } finally {
            server.run(stage -> stage.<AutoCloseable>get("runner").close());
        }
    }

    @Test
    void aSlowHandlerDelaysNoOtherCallInAnyWaitMode() throws Exception {
        for (ProcessConfig.WaitMode mode : ProcessConfig.WaitMode.values()) {
            Actor server = world.actor(config -> config.withWaitMode(mode)).withPool();
            IBinder service = server.share(Conformance::gated);
            for (int round = 0; round < 5; round++) {
                call(service, 2);
                askInBackground(service, 1);
                oneway(service, 3);
                assertThat(Set.of(server.nextEvent(), server.nextEvent(), server.nextEvent()))
                        .hasSize(3);
            }
            server.run(stage -> stage.process().close());
        }
    }

    @Test
    void aJoinedThreadReturnsWhenInterruptedOrClosed() throws Exception {
        BinderProcess me = world.me();
        Thread interrupted = new Thread(me::joinThreadPool);
        Thread closed = new Thread(me::joinThreadPool);
        interrupted.start();
        closed.start();
        until("both have joined", () -> me.snapshot().threads().total() == 2);
        interrupted.interrupt();
        interrupted.join();
        assertThat(me.getThreadPoolMaxTotalThreadCount()).isOne();
        me.close();
        closed.join();
    }

    private IBinder restricted(CallRestriction restriction) throws RemoteException {
        return world.driver()
                .open(ProcessConfig.defaults().withCallRestriction(restriction))
                .getContextObject();
    }

    private static Object join(Stage stage) {
        stage.process().joinThreadPool();
        return null;
    }

    private static void awaitThreads(Actor server, int threads) throws Exception {
        server.run(stage -> until(
                threads + " threads", () -> stage.process().snapshot().threads().total() == threads));
    }

    private static boolean isAsleep(String threadName) {
        return Thread.getAllStackTraces().entrySet().stream()
                .filter(thread -> thread.getKey().getName().equals(threadName))
                .map(Map.Entry::getValue)
                .anyMatch(stack -> stack[0].isNativeMethod()
                        && Arrays.stream(stack)
                                .anyMatch(frame -> frame.getMethodName().equals("sleep")));
    }
}
