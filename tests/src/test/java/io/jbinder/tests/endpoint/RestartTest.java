package io.jbinder.tests.endpoint;

import static io.jbinder.tests.harness.Await.inBackground;
import static io.jbinder.tests.harness.Await.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import io.jbinder.engine.Binder;
import io.jbinder.engine.CallRefusedException;
import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.servicemanager.Endpoint;
import io.jbinder.servicemanager.ServiceManager;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.InWorld;
import io.jbinder.tests.harness.Stage;
import io.jbinder.tests.harness.World;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Services and managers come and go under connected proxies. */
@ParameterizedClass
@EnumSource(World.Kind.class)
class RestartTest extends InWorld {
    private static final String ENDPOINT = "endpoint";

    @Parameter
    World.Kind kind;

    @Override
    protected World.Kind kind() {
        return kind;
    }

    @Test
    void orderlyRestartsUnderLoadFailNoCallAndRepeatNone() throws Exception {
        // The first server is the manager too.
        Actor server = serving("0");
        Till till = connect();
        Set<Object> sent = ConcurrentHashMap.newKeySet();
        AtomicLong numbers = new AtomicLong();
        AtomicBoolean stop = new AtomicBoolean();
        List<Future<Void>> senders = Stream.of(Way.values())
                .map(way -> inBackground(() -> sendUntil(stop, way, till, numbers, sent)))
                .toList();

        for (int round = 1; round <= 8; round++) {
            String who = "" + round;
            server.run(stage -> {
                Endpoint old = stage.get(ENDPOINT);
                boolean overlap = Integer.parseInt(who) % 2 == 0;
                if (!overlap) {
                    old.close();
                }
                // With direct dispatch, an embedded refusal comes by yet another way.
                serve(stage, who, overlap ? ProcessConfig.Dispatch.DIRECT : ProcessConfig.Dispatch.POOL);
                old.close();
            });
            assertThat(till.who()).isEqualTo(who);
            long before = numbers.get();
            until("calls go on", () -> numbers.get() > before + 100);
        }
        stop.set(true);
        for (Future<Void> sender : senders) {
            Await.get(sender);
        }
        server.run(stage -> stage.<Endpoint>get(ENDPOINT).close());

        List<Object> ran = server.ask(Stage::pendingEvents);
        assertThat(new HashSet<>(ran).size()).as("calls that ran once").isEqualTo(ran.size());
        sent.removeAll(new HashSet<>(ran));
        assertThat(sent).as("calls that returned and never ran").isEmpty();
    }

    @Test
    void aCrashFailsTheCallsUnderWayAndLaterOnesWaitForTheSuccessor() throws Exception {
        Actor server = serving("first");
        Till till = connect();
        CountDownLatch died = new CountDownLatch(1);
        IBinder binder = TillStub.asBinder(till);
        AtomicBoolean unlinkedHeard = new AtomicBoolean();
        IBinder.DeathRecipient unlinked = () -> unlinkedHeard.set(true);
        binder.linkToDeath(unlinked, 0);
        binder.linkToDeath(died::countDown, 0);
        assertThat(binder.unlinkToDeath(unlinked, 0)).isTrue();
        Future<?> held = inBackground(() -> {
            till.hold(-1);
            return null;
        });
        Future<?> promised = till.holdLater(-2);
        assertThat(List.of(server.nextEvent(), server.nextEvent())).containsOnly(-1L, -2L);

        crash(server);

        for (Future<?> inDoubt : List.of(held, promised)) {
            assertThatThrownBy(() -> Await.get(inDoubt)).isExactlyInstanceOf(DeadObjectException.class);
        }
        died.await();
        assertThat(unlinkedHeard).isFalse();
        List<Future<?>> waiting = new ArrayList<>();
        for (Way way : Way.values()) {
            waiting.add(inBackground(() -> {
                way.send(till, way.ordinal());
                return null;
            }));
        }
        Actor successor = serving("second");
        for (Future<?> call : waiting) {
            Await.get(call);
        }
        successor.run(stage -> stage.<Endpoint>get(ENDPOINT).close());
        assertThat(successor.<List<Object>>ask(Stage::pendingEvents)).containsExactlyInAnyOrder(0L, 1L, 2L, 3L, 4L, 5L);
    }

    @Test
    void smallCallsNeedNoParcelAndAllocateNothingBeforeARestartOrAfter() throws Exception {
        Actor server = world.actor();
        Endpoint client = Endpoint.open(world.driver());
        Till till = client.connect("till", Till.class);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();

        for (int run = 0; run < 2; run++) {
            server.run(stage -> serve(stage, "", ProcessConfig.Dispatch.POOL));
            until("a round allocates nothing", () -> {
                long before = threads.getCurrentThreadAllocatedBytes();
                for (int i = 0; i < 200; i++) {
                    till.note(i);
                    till.ring(i);
                }
                return threads.getCurrentThreadAllocatedBytes() == before;
            });

            // A parcel would have the interface token too.
            assertThat(client.process().snapshot().recent())
                    .extracting(ProcessSnapshot.Transaction::size)
                    .containsOnly(Long.BYTES);
            server.run(stage -> stage.<Endpoint>get(ENDPOINT).close());
            until("the end is known", () -> client.process().snapshot().peers().isEmpty());
        }
    }

    @Test
    void aRefusalThatAHandlerPassesOnIsNoReasonToCallAgain() throws Exception {
        Actor server = serving("only");
        Till till = connect();

        assertThatThrownBy(() -> till.failAsRefused(1))
                .hasMessageContaining("by a third process")
                .isNotInstanceOf(CallRefusedException.class);
        assertThatThrownBy(() -> Await.get(till.failAsRefusedLater(2)))
                .hasMessageContaining("by a third process")
                .isNotInstanceOf(CallRefusedException.class);

        assertThat(till.who()).isEqualTo("only");
        assertThat(server.<List<Object>>ask(Stage::pendingEvents)).containsExactly(1L, 2L);
    }

    @Test
    void aProxyThatIsPassedOnStandsForThePresentService() throws Exception {
        Actor server = serving("first");
        world.actor()
                .run(stage -> Endpoint.open(stage.driver()).serve("third", Till.class, new TillService("", stage)));
        Endpoint endpoint = Endpoint.open(world.driver());
        Till till = endpoint.connect("till", Till.class);
        Till third = endpoint.connect("third", Till.class);

        assertThat(third.whoIs(till)).isEqualTo("first");
        server.run(stage -> stage.<Endpoint>get(ENDPOINT).close());
        until("the death is known", () -> endpoint.process().snapshot().peers().size() == 1);
        server.run(stage -> serve(stage, "second", ProcessConfig.Dispatch.POOL));

        assertThat(third.whoIs(till)).isEqualTo("second");
        assertThat(till.whoIs(till)).isEqualTo("second");
    }

    @Test
    void ofEndpointsThatOpenAtOnceOneBecomesTheManager() throws Exception {
        List<Actor> actors = List.of(world.actor(), world.actor());
        List<String> names = List.of("a", "b", "c", "d", "e", "f");

        serveAtOnce(actors, names);

        assertThat(managersAmong(actors, names)).hasSize(1);
        assertThat(ServiceManager.of(world.me()).listServices()).containsAll(names);
    }

    @Test
    void ofEndpointsThatRaceForTheSeatOneWinsAndAllNamesComeBack() throws Exception {
        Actor first = serving("first");
        List<Actor> actors = List.of(world.actor(), world.actor());
        List<String> names = new ArrayList<>(List.of("a", "b", "c", "d", "e", "f"));
        serveAtOnce(actors, names);

        crash(first);

        ServiceManager observer = ServiceManager.of(world.me());
        while (!names.isEmpty()) {
            Set<String> expected = new HashSet<>(names);
            expected.add("manager");
            until(
                    "the manager has " + names,
                    () -> Set.of(observer.listServices()).equals(expected));
            List<String> seated = managersAmong(actors, names);
            assertThat(seated).hasSize(1);
            String leaving = seated.get(0);
            boolean inOrder = names.size() % 2 == 0;
            actors.get((leaving.charAt(0) - 'a') % 2).run(stage -> {
                Endpoint endpoint = stage.get(leaving);
                (inOrder ? endpoint : endpoint.process()).close();
            });
            names.remove(leaving);
        }
    }

    private static void serveAtOnce(List<Actor> actors, List<String> names) throws Exception {
        List<Future<?>> openings = new ArrayList<>();
        for (String name : names) {
            openings.add(actors.get(openings.size() % 2).start(stage -> {
                stage.waitAt("start");
                stage.keep(name, Endpoint.open(stage.driver())).serve(name, Till.class, new TillService(name, stage));
                return null;
            }));
        }
        for (Actor actor : actors) {
            actor.open("start");
        }
        for (Future<?> opening : openings) {
            Await.get(opening);
        }
    }

    private static List<String> managersAmong(List<Actor> actors, List<String> names) throws Exception {
        List<String> seated = new ArrayList<>();
        for (Actor actor : actors) {
            seated.addAll(actor.ask(stage -> names.stream()
                    .filter(name -> stage.get(name) != null && isManager(stage.get(name)))
                    .toList()));
        }
        return seated;
    }

    private static Void sendUntil(AtomicBoolean stop, Way way, Till till, AtomicLong numbers, Set<Object> sent)
            throws Exception {
        while (!stop.get()) {
            long number = numbers.incrementAndGet();
            try {
                way.send(till, number);
                sent.add(number);
            } catch (DeadObjectException e) {
                // Only a oneway call that is written at the last instant of a shutdown is in doubt.
                if (!way.isOneway() || !e.getMessage().contains("may not run")) {
                    throw e;
                }
            }
            if (way.isOneway() && number % 8 == 0) {
                Thread.sleep(1);
            }
        }
        return null;
    }

    private static boolean isManager(Endpoint endpoint) {
        return ServiceManager.of(endpoint.process()).checkService("manager") instanceof Binder;
    }

    private static void serve(Stage stage, String who, ProcessConfig.Dispatch dispatch) {
        stage.keep(
                        ENDPOINT,
                        Endpoint.open(stage.driver(), ProcessConfig.defaults().withDispatch(dispatch)))
                .serve("till", Till.class, new TillService(who, stage));
    }

    private Actor serving(String who) throws Exception {
        Actor server = world.actor();
        server.run(stage -> serve(stage, who, ProcessConfig.Dispatch.POOL));
        return server;
    }

    private Till connect() {
        return Endpoint.open(world.driver()).connect("till", Till.class);
    }

    private void crash(Actor server) throws Exception {
        if (kind == World.Kind.EMBEDDED) {
            server.run(stage -> stage.<Endpoint>get(ENDPOINT).process().close());
        }
        server.kill();
    }
}
