package io.jbinder.tests.manager;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.Binder;
import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.Deadline;
import io.jbinder.engine.Driver;
import io.jbinder.engine.ProcessConfig;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.servicemanager.IServiceCallback;
import io.jbinder.servicemanager.ServiceManager;
import io.jbinder.servicemanager.internal.client.Client;
import io.jbinder.servicemanager.internal.policy.Policy;
import io.jbinder.servicemanager.internal.protocol.ServiceDebugInfo;
import io.jbinder.servicemanager.internal.registry.ManagerOptions;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Calls;
import io.jbinder.tests.harness.World;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class NamesTest extends OnBothDrivers {
    @Test
    void sm1IsHandleZeroListsItselfAndServesClientsThatCameEarly() throws Exception {
        ServiceManager names = names();
        Future<IBinder> early = Await.inBackground(() -> names.waitForService("manager"));
        Actor manager = world.actor();
        assertThat(early).isNotDone();
        manager.run(stage -> ServiceManager.host(stage.process()));

        assertThat(Await.get(early)).isSameAs(world.me().getContextObject());
        assertThat(names.listServices()).containsExactly("manager");
        assertThat(manager.<Integer>ask(
                        stage -> stage.process().snapshot().threads().total()))
                .isZero();
        assertThatThrownBy(() -> names.addService("manager", new Binder())).isInstanceOf(SecurityException.class);
    }

    @Test
    void sm1MakesOnlyOnewayCalls() throws Exception {
        world.actor(config -> config.withCallRestriction(ProcessConfig.CallRestriction.FATAL_IF_NOT_ONEWAY))
                .run(stage -> Client.of(stage.process())
                        .host(new ManagerOptions(Policy.standard(), null, true, Duration.ofMillis(20))));
        BlockingQueue<IBinder> heard = new LinkedBlockingQueue<>();
        names().registerForNotifications("a", onRegistration(heard::add));
        serve("a", 1);
        assertThat(Calls.askInt(next(heard), 1)).isEqualTo(1);
        awaitTicks();
    }

    @Test
    void sm2HasAndroidsDescriptorAndCodes() throws Exception {
        manager();
        Binder service = new Binder();
        IBinder callback = onRegistration(binder -> {}).asBinder();
        assertThat(world.me().getContextObject().getInterfaceDescriptor()).isEqualTo("android.os.IServiceManager");
        raw(3, reply -> null, "a", service, 0, 8);
        assertThat(raw(1, Parcel::readStrongBinder, "a")).isSameAs(service);
        assertThat(raw(2, Parcel::readStrongBinder, "a")).isSameAs(service);
        assertThat(raw(4, Parcel::createStringArray, 15)).containsExactly("a", "manager");
        raw(5, reply -> null, "a", callback);
        raw(6, reply -> null, "a", callback);
        assertThatThrownBy(() -> raw(6, reply -> null, "a", callback)).hasMessageContaining("not subscribed");
        assertThat(raw(7, Parcel::readBoolean, "a")).isFalse();
        assertThat(raw(8, Parcel::createStringArray, "a")).isEmpty();
        assertThat(raw(9, Parcel::readString, "a")).isNull();
        assertThat(raw(10, Parcel::createStringArray, "a")).isEmpty();
        assertThat(raw(11, Parcel::readInt, "a")).isZero();
        assertThatThrownBy(() -> raw(12, reply -> null, "b", service, callback))
                .isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> raw(13, reply -> null, "a", service)).hasMessageContaining("Cannot unregister");
        ServiceDebugInfo first = raw(14, reply -> reply.createTypedArray(ServiceDebugInfo.CREATOR))[0];
        assertThat(first.name + " " + first.debugPid)
                .isEqualTo("a " + ProcessHandle.current().pid());
    }

    @Test
    void sm3NameRule() throws Exception {
        manager();
        for (String good : List.of("a", "A-z_0.9/x", "x".repeat(127))) {
            names().addService(good, new Binder());
            assertThat(names().checkService(good)).isNotNull();
        }
        for (String bad : Arrays.asList("", "x".repeat(128), "a b", "a$", "é", "bind:a", "a\033[2J", null)) {
            assertThatThrownBy(() -> names().addService(bad, new Binder()))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining("1 to 127 characters")
                    .hasMessageNotContaining("\033");
        }
    }

    @Test
    void sm4AddChecksPolicyThenArgumentsThenLife() throws Exception {
        manager("allow * add,find ok*");
        assertThatThrownBy(() -> names().addService("no good", null))
                .isInstanceOf(SecurityException.class)
                .hasMessageContaining("policy");
        assertThatThrownBy(() -> names().addService("ok", null)).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> names().addService("ok ", new Binder())).isInstanceOf(IllegalArgumentException.class);

        // The manager knows a proxy to be dead while another entry of it awaits removal; stand in for that moment.
        Binder dead = new Binder() {
            @Override
            public boolean isBinderAlive() {
                return false;
            }
        };
        try (Driver own = Driver.embedded()) {
            ServiceManager hosted = ServiceManager.host(own.open());
            assertThatThrownBy(() -> hosted.addService("ok", dead)).isInstanceOf(IllegalStateException.class);
            assertThat(hosted.checkService("ok")).isNull();
        }
    }

    @Test
    void sm5ANewServiceReplacesTheOldAndSurvivesItsDeath() throws Exception {
        manager();
        Actor first = serve("a", 1);
        first.run(stage -> names(stage).addService("witness", stage.get("a")));
        serve("a", 2);
        assertThat(answerOf("a")).isEqualTo(2);
        first.kill();
        Await.until("the death notice", () -> names().checkService("witness") == null);
        assertThat(answerOf("a")).isEqualTo(2);
    }

    @Test
    void sm6AbsentDeniedAndClosedNamesGiveNull() throws Exception {
        manager("allow * find open closed absent", "isolated *").run(stage -> {
            names(stage).addService("open", new Binder(), true);
            names(stage).addService("closed", new Binder(), false);
            names(stage).addService("denied", new Binder(), true);
        });
        assertThat(names().checkService("open")).isNotNull();
        for (String name : Arrays.asList("closed", "denied", "absent", "not a name", null)) {
            assertThat(names().checkService(name)).isNull();
            assertThat(names().getService(name)).isNull();
            assertThat(wire().getService(name)).isNull();
        }
    }

    @Test
    void sm7GetServiceDoesNotWaitForAnUndeclaredName() throws Exception {
        manager();
        assertThat(names().getService("a")).isNull();
        assertThat(names().waitForDeclaredService("a")).isNull();
        serve("a", 1);
        assertThat(Calls.askInt(names().getService("a"), 1)).isEqualTo(1);
    }

    @Test
    void sm8WaitForServiceWaitsAndThenUnsubscribes() throws Exception {
        Actor manager = manager("allow * add,find a");
        ServiceManager names = names();
        assertThat(names.waitForService("denied")).isNull();
        assertThat(names.waitForService("bad name")).isNull();
        int before = references(manager);
        Future<IBinder> waiting = Await.inBackground(() -> names.waitForService("a"));
        Await.until("the subscription", () -> references(manager) == before + 1);
        names.addService("a", answering(1));
        assertThat(Calls.askInt(Await.get(waiting), 1)).isEqualTo(1);
        Await.until("only the service to be held", () -> references(manager) == before + 1);
    }

    @Test
    void aWaitEndsWithItsDeadlineAnInterruptOrTheProcess() throws Exception {
        manager();
        ServiceManager names = names();
        names.listServices();
        Deadline deadline = Deadline.after(Duration.ofMillis(50));
        try (deadline) {
            assertThatThrownBy(() -> names.waitForService("a")).hasCauseInstanceOf(CallTimeoutException.class);
        }
        Thread.currentThread().interrupt();
        assertThat(names.waitForService("a")).isNull();
        assertThat(Thread.interrupted()).isTrue();

        Future<IBinder> waiting = Await.inBackground(() -> names.waitForService("a"));
        world.me().close();
        assertThatThrownBy(() -> Await.get(waiting)).hasMessageContaining("closed");
    }

    @Test
    void sm9ListsByMaskInByteOrder() throws Exception {
        manager("allow * add *", "allow * list a B _ never");
        Map.of("a", 1 | 16, "B", 2, "_", 4, "never", 0, "hidden", 8)
                .forEach((name, flags) -> names().addService(name, new Binder(), false, flags));
        assertThat(names().listServices()).containsExactly("B", "_", "a");
        assertThat(names().listServices(ServiceManager.DUMP_FLAG_PRIORITY_HIGH | ServiceManager.DUMP_FLAG_PROTO))
                .containsExactly("B", "a");
        assertThat(wire().listServices(-1)).containsExactly("B", "_", "a");
    }

    @Test
    void sm9ListingIsDeniedWithoutARule() throws Exception {
        manager("allow * add,find *");
        assertThatThrownBy(() -> names().listServices()).isInstanceOf(SecurityException.class);
        assertThatThrownBy(() -> wire().getServiceDebugInfo()).isInstanceOf(SecurityException.class);
    }

    @Test
    void aListLargerThanTheRegionArrivesWhole() throws Exception {
        manager();
        world.me(config -> config.withRegionSize(64 * 1024));
        Binder service = new Binder();
        List<String> all =
                IntStream.range(1000, 1600).mapToObj(i -> i + "x".repeat(123)).toList();
        all.forEach(name -> names().addService(name, service));
        assertThat(names().listServices()).hasSize(601).startsWith(all.toArray(String[]::new));
    }

    @Test
    void sm10SubscribersHearAtOnceAndOfEachAddButNotOfRemoval() throws Exception {
        manager();
        Actor first = serve("a", 1);
        BlockingQueue<IBinder> heard = new LinkedBlockingQueue<>();
        IServiceCallback callback = onRegistration(heard::add);
        names().registerForNotifications("a", callback);
        assertThat(Calls.askInt(next(heard), 1)).isEqualTo(1);
        first.kill();
        Await.until("the removal", () -> names().checkService("a") == null);
        serve("a", 2);
        assertThat(Calls.askInt(next(heard), 1)).isEqualTo(2);

        names().unregisterForNotifications("a", callback);
        names().addService("a", answering(3));
        names().addService("b", answering(4));
        names().registerForNotifications("b", callback);
        assertThat(Calls.askInt(next(heard), 1)).isEqualTo(4);
    }

    @Test
    void sm11SubscriptionErrors() throws Exception {
        Actor manager = manager("allow * find ok*");
        IServiceCallback callback = onRegistration(binder -> {});
        assertThatThrownBy(() -> names().registerForNotifications("no good", null))
                .isInstanceOf(SecurityException.class);
        assertThatThrownBy(() -> names().registerForNotifications("ok ", null))
                .isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> names().registerForNotifications("ok", null)).isInstanceOf(NullPointerException.class);
        assertThatThrownBy(() -> names().unregisterForNotifications("ok", callback))
                .isInstanceOf(IllegalStateException.class);
        manager.kill();

        manager("allow * add,find *", "isolated *");
        assertThatThrownBy(() -> names().registerForNotifications("ok", callback))
                .isInstanceOf(SecurityException.class)
                .hasMessageContaining("isolated");
        assertThatThrownBy(() -> names().addService("ok", new Binder()))
                .isInstanceOf(SecurityException.class)
                .hasMessageContaining("isolated");
    }

    @Test
    void sm12DeathRemovesEveryEntry() throws Exception {
        Actor manager = manager();
        names().listServices();
        int before = references(manager);
        Actor server = serve("a", 1);
        server.run(stage -> {
            names(stage).addService("b", stage.get("a"));
            names(stage).registerForNotifications("c", onRegistration(binder -> {}));
            names(stage).registerClientCallback("a", stage.get("a"), onClients(value -> {}));
        });
        server.kill();
        Await.until("the names to go", () -> names().listServices().length == 1);
        Await.untilCollected("the manager to let go", () -> {
            manager.run(stage -> System.gc());
            return references(manager) == before;
        });
    }

    @Test
    void aSecondManagerIsRefusedAndTheFirstGoesOn() throws Exception {
        manager();
        assertThatThrownBy(() -> ServiceManager.host(world.me()))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("already");
        assertThat(names().listServices()).containsExactly("manager");
    }

    @Test
    void noManagerIsAnErrorWithTheRemedy() {
        ServiceManager names = names();
        Deadline impatient = Deadline.after(Duration.ofMillis(100));
        try (impatient) {
            assertThatThrownBy(() -> names.addService("a", new Binder()))
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageMatching("(?i).*no service manager.*ServiceManager.host.*");
        }
    }

    @Test
    void worldsAreSeparate() throws Exception {
        manager();
        serve("a", 1);
        try (World other = new World(kind)) {
            assertThat(ServiceManager.host(other.me()).checkService("a")).isNull();
        }
    }

    private static int references(Actor actor) throws Exception {
        return actor.ask(stage -> stage.process().snapshot().references().size());
    }

    private <T> T raw(int code, Calls.Reader<T> reader, Object... arguments) throws Exception {
        Calls.Writer writer = data -> {
            data.writeInterfaceToken("android.os.IServiceManager");
            for (Object argument : arguments) {
                if (argument instanceof String text) {
                    data.writeString(text);
                } else if (argument instanceof Integer number) {
                    data.writeInt(number);
                } else {
                    data.writeStrongBinder((IBinder) argument);
                }
            }
        };
        return Calls.call(world.me().getContextObject(), code, writer, reply -> {
            reply.readException();
            return reader.read(reply);
        });
    }
}
