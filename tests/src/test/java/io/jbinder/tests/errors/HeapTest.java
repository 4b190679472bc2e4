package io.jbinder.tests.errors;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.call;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.vendor.Chronicle;
import io.jbinder.servicemanager.ServiceManager;
import io.jbinder.tests.faults.Usage;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.ChildJvm;
import io.jbinder.tests.harness.Hoard;
import io.jbinder.tests.harness.InWorld;
import io.jbinder.tests.harness.Jvms;
import io.jbinder.tests.harness.Warnings;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whichever allocation fails, no call hangs, and a channel either works as before or is seen to be dead. */
class HeapTest extends InWorld {
    /** {@code -Djbinder.faults.full=true} has each allocation fail in turn, and not a seeded sample. */
    private static final int STRIDE = Boolean.getBoolean("jbinder.faults.full") ? 1 : 16;

    private static final long SEED = Long.getLong("jbinder.faults.seed", 1);

    @TempDir
    static Path folder;

    private static String sabotaged;

    enum Victim {
        CLIENT,
        SERVER,
        MANAGER
    }

    @BeforeAll
    static void sabotageTheLibrary() throws IOException {
        sabotaged = Saboteur.classPath(folder);
    }

    @ParameterizedTest
    @EnumSource
    @Timeout(1200)
    void anyAllocationMayFail(Victim victim) throws Exception {
        Actor sufferer = sabotagedActor();
        Actor manager = victim == Victim.MANAGER ? sufferer : world.actor();
        manager.run(stage -> ServiceManager.host(stage.process()));
        Actor server = publish(victim == Victim.SERVER ? sufferer : world.actor());
        Actor client = victim == Victim.CLIENT ? sufferer : world.actor();
        assertThat(playRound(client, sufferer, 0, Long.MAX_VALUE, Duration.ZERO))
                .isFalse();
        Holdings before = Holdings.settled(sufferer);

        Random random = new Random(SEED);
        int round = 1;
        for (long nth = 1; playRound(client, sufferer, round, nth, Duration.ofMillis(random.nextInt(3) * 3)); round++) {
            nth += 1 + random.nextInt(STRIDE);
        }

        assertThat(round).isGreaterThan(10);
        before.awaitIn(sufferer);
        assertThat(server.warnings()).noneMatch(warning -> warning.contains("it sent"));
    }

    @Test
    void aServerWhoseHeapWasReallyFullServesAgain() throws Exception {
        world.actor().run(stage -> ServiceManager.host(stage.process()));
        Actor server =
                publish(world.actorIn(new ChildJvm(List.of(), List.of("-Xmx32m"), Jvms.CLASS_PATH), config -> config));
        Actor client = world.actor();
        playRound(client, null, 0, 0, Duration.ZERO);

        Future<?> full = server.start(stage -> {
            Hoard.fillHeapFor(1500);
            return null;
        });
        for (int round = 1; !full.isDone(); round++) {
            playRound(client, null, round, 0, Duration.ZERO);
        }

        Await.get(full);
        assertThat(server.warnings()).noneMatch(warning -> warning.contains("cannot recover"));
        client.run(
                stage -> makeAll(Workbench.of(ServiceManager.of(stage.process()).waitForService("bench"), -1)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"_driver", "binder:"})
    void aClassThatCannotBeLinkedEndsTheProcessForAllToSee(String threads) throws Exception {
        Actor server = sabotagedActor();
        IBinder service = server.share(stage -> Workbench.serve());
        Future<?> joined = server.start(stage -> {
            stage.process().joinThreadPool();
            return null;
        });
        call(service, Workbench.ECHO);
        world.me().startThreadPool();
        CountDownLatch died = new CountDownLatch(1);
        service.linkToDeath(died::countDown, 0);
        Actor newcomer = world.actor();
        // Its thread starts late, would take the error, and may fail without harm.
        server.run(stage -> Chronicle.canStart());

        server.run(stage -> Shortage.arm(1, Duration.ZERO, new NoClassDefFoundError("replaced"), threads));
        newcomer.give("service", service);

        assertThatThrownBy(() -> newcomer.run(stage -> call(stage.get("service"), Workbench.ECHO)))
                .isInstanceOf(DeadObjectException.class);
        died.await();
        Await.get(joined);
        server.run(stage ->
                Warnings.await("cannot recover from, and has closed: java.lang.NoClassDefFoundError: replaced"));
        assertThat(service.isBinderAlive()).isFalse();
    }

    private Actor sabotagedActor() throws Exception {
        return world.actorIn(new ChildJvm(List.of(), List.of(), sabotaged), config -> config);
    }

    private static Actor publish(Actor server) throws Exception {
        server.withPool().run(stage -> ServiceManager.of(stage.process()).addService("bench", Workbench.serve()));
        return server;
    }

    /** The life of one client process. Returns whether the sufferer, if there is one, met its shortage. */
    private static boolean playRound(Actor client, Actor sufferer, int round, long nth, Duration spell)
            throws Exception {
        client.run(stage -> stage.keep("visitor", new Visitor(stage.driver().open(), round)));
        if (sufferer != null) {
            sufferer.run(stage -> Shortage.arm(nth, spell, new OutOfMemoryError("injected"), ""));
        }
        try {
            client.run(stage -> stage.<Visitor>get("visitor").tryAll());
            boolean struck = sufferer != null && sufferer.<Boolean>ask(stage -> Shortage.disarm());
            boolean over = sufferer != null;
            client.run(stage -> {
                stage.<Visitor>get("visitor").leave(over);
                stage.forget("visitor");
            });
            return struck;
        } catch (Exception | AssertionError e) {
            throw new AssertionError("Seed " + SEED + ", allocation " + nth + ", for " + spell, e);
        }
    }

    private static void makeAll(Workbench bench) throws Exception {
        for (CallKind kind : CallKind.values()) {
            kind.make(bench);
        }
    }

    /** A client that connects, makes every kind of call, and sees what is left of its channel. */
    private static final class Visitor {
        private final BinderProcess process;
        private final int number;
        private final CountDownLatch died = new CountDownLatch(1);
        private Workbench bench;
        private int oneways;

        Visitor(BinderProcess process, int number) {
            this.process = process;
            this.number = number;
            process.startThreadPool();
        }

        void tryAll() throws Exception {
            attempt(() -> {
                IBinder service = ServiceManager.of(process).waitForService("bench");
                service.linkToDeath(died::countDown, 0);
                bench = Workbench.of(service, number);
                return null;
            });
            for (CallKind kind : bench == null ? new CallKind[0] : CallKind.values()) {
                attempt(() -> {
                    kind.make(bench);
                    return oneways += kind.oneways;
                });
            }
        }

        /** If the shortage is over, checks that the channel is whole or dead, and that a new one works. */
        void leave(boolean shortageIsOver) throws Exception {
            try (process) {
                if (shortageIsOver) {
                    checkWholeOrDead();
                    until("a lookup gives a service that works", this::worksAfresh);
                }
            }
        }

        private void checkWholeOrDead() throws Exception {
            try {
                if (bench != null) {
                    until("the oneway calls that returned have run", () -> bench.onewaysRun() >= oneways);
                    makeAll(bench);
                    until("all room is back", () -> total(process, ProcessSnapshot.Peer::bytesInUse) == 0);
                }
            } catch (DeadObjectException e) {
                assertThat(died.await(Await.WATCHDOG.toSeconds() / 2, TimeUnit.SECONDS))
                        .as("a notice after " + e)
                        .isTrue();
            }
        }

        private boolean worksAfresh() throws Exception {
            try {
                return call(
                                ServiceManager.of(process).waitForService("bench"),
                                Workbench.ECHO,
                                data -> data.writeInt(5),
                                Parcel::readInt)
                        == 5;
            } catch (DeadObjectException notYetBuried) {
                return false;
            }
        }

        private static void attempt(Callable<?> step) throws Exception {
            try {
                step.call();
            } catch (RemoteException | OutOfMemoryError | IllegalStateException allowed) {
                // Any call may fail.
            } catch (AssertionError e) {
                if (!(e.getCause() instanceof OutOfMemoryError)) {
                    throw e;
                }
            }
        }
    }

    /** What a process holds when all its visitors have gone. */
    private record Holdings(Usage usage, int references, int nodes) implements Serializable {
        static Holdings settled(Actor actor) throws Exception {
            Holdings last = null;
            for (Holdings now = of(actor); !now.equals(last); now = of(actor)) {
                last = now;
                Thread.sleep(150);
            }
            return last;
        }

        static Holdings of(Actor actor) throws Exception {
            return actor.ask(stage -> {
                System.gc();
                ProcessSnapshot inside = stage.process().snapshot();
                return new Holdings(
                        Usage.now(),
                        (int) inside.references().stream()
                                .filter(ProcessSnapshot.Reference::alive)
                                .count(),
                        inside.nodes().size());
            });
        }

        void awaitIn(Actor actor) throws Exception {
            AtomicReference<Holdings> now = new AtomicReference<>();
            try {
                until("all is given back", () -> {
                    now.set(of(actor));
                    return usage.covers(now.get().usage)
                            && now.get().references <= references
                            && now.get().nodes <= nodes;
                });
            } catch (AssertionError e) {
                throw new AssertionError("From " + this + " to " + now, e);
            }
        }
    }
}
