package io.jbinder.tests.faults;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.engine.internal.process.LocalProcess;
import io.jbinder.engine.internal.transport.unix.Greeting;
import io.jbinder.parcel.IBinder;
import io.jbinder.platform.internal.os.Linux;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Script;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Processes of two users, and of two pid namespaces. */
class UsersTest extends Faults {
    @Test
    void theDefaultDirectoryAdmitsItsOwnerAloneAndAPlantedOneIsRefused() throws Exception {
        Path temp = Confined.share(world.directory());
        Actor alice = user(Confined.ALICE, "-Djava.io.tmpdir=" + temp);
        Actor bob = user(Confined.BOB, "-Djava.io.tmpdir=" + temp);
        String hers = temp.resolve("jbinder-" + Confined.ALICE).toString();
        String his = temp.resolve("jbinder-" + Confined.BOB).toString();

        alice.run(stage -> {
            Driver driver = stage.keep("driver", Driver.system());
            driver.open().becomeContextManager(new Binder());
            assertThat(driver).hasToString(hers);
        });
        String socket = Path.of(hers)
                .resolve(Files.readSymbolicLink(Path.of(hers, "manager")))
                .toString();
        bob.run(stage -> {
            assertThatThrownBy(() -> Driver.at(Path.of(hers)).open())
                    .hasMessageContainingAll(hers, "Permission denied", "Choose a directory");
            assertThatThrownBy(() -> Linux.connect(Path.of(socket))).hasMessageContaining("Permission denied");
        });

        alice.run(stage -> Confined.share(Files.createDirectory(Path.of(his))));
        bob.run(stage -> assertRefused("belongs to uid " + Confined.ALICE));
        Files.delete(Path.of(his));
        alice.run(stage -> Files.createSymbolicLink(Path.of(his), Path.of(hers)));
        assertThatThrownBy(() -> bob.run(stage -> Driver.system())).hasMessageContaining(his);
        Files.delete(Path.of(his));
        bob.run(stage -> {
            Confined.share(Files.createDirectory(Path.of(his)));
            assertRefused("open to other users");
        });
    }

    @Test
    void aSharedDirectoryShowsTrueUidsAndLimitsEachUserAlone() throws Exception {
        Confined.share(world.directory());
        BinderProcess server = world.me(config -> config.withMaxPeersPerUid(3));
        server.becomeContextManager(whoCalls());
        server.startThreadPool();
        Actor alice = user(Confined.ALICE);
        Actor bob = user(Confined.BOB);

        assertThat(alice.<List<Integer>>ask(stage -> askWhoCalls(stage.process().getContextObject())))
                .containsExactly(Confined.ALICE, alice.pid());
        alice.run(stage -> {
            stage.driver().open().getContextObject();
            stage.driver().open().getContextObject();
            assertDead(stage.driver().open()::getContextObject, "too many peers of this user");
        });

        long hers = alice.ask(stage -> LocalProcess.of(stage.driver().open()).id());
        long servers = LocalProcess.of(server).id();
        bob.run(stage -> {
            try (Wire wire = Wire.to(Path.of(stage.driver().toString()), servers)) {
                wire.send(new Greeting(Greeting.HELLO, hers, MIB).encode());
                assertThat(wire.receive().value())
                        .as("under her process's name")
                        .isEqualTo(Greeting.UNKNOWN_ID);
            }
        });
        assertThat(bob.<List<Integer>>ask(stage -> {
                    Binder.restoreCallingIdentity((long) Confined.ALICE << 32 | 1);
                    return askWhoCalls(stage.process().getContextObject());
                }))
                .containsExactly(Confined.BOB, bob.pid());
    }

    @Test
    void onlyTheSameUserSucceedsADeadContextManager() throws Exception {
        Confined.share(world.directory());
        Actor alice = user(Confined.ALICE);
        Actor bob = user(Confined.BOB);
        Script.Action takeOver = stage -> stage.process().becomeContextManager(whoCalls());

        alice.run(takeOver);
        assertThatIllegalStateException().isThrownBy(() -> bob.run(takeOver)).withMessageContaining("already running");
        alice.kill();
        assertThatThrownBy(() -> bob.run(takeOver))
                .isInstanceOf(SecurityException.class)
                .hasMessageContaining("must run as uid " + Confined.ALICE);

        user(Confined.ALICE).withPool().run(takeOver);
        assertThat(bob.<List<Integer>>ask(stage -> askWhoCalls(stage.process().getContextObject())))
                .startsWith(Confined.BOB);
    }

    @Test
    void processesWithTheSamePidAreToldApart() throws Exception {
        Actor first =
                world.actorIn(Confined.inOwnPidNamespace(), config -> config).withPool();
        Actor second =
                world.actorIn(Confined.inOwnPidNamespace(), config -> config).withPool();
        Script<Long> ownPid = stage -> ProcessHandle.current().pid();
        assertThat(List.of(first.ask(ownPid), second.ask(ownPid))).containsOnly(1L);
        world.me().startThreadPool();
        IBinder outside = whoCalls();
        IBinder inFirst = first.share(stage -> whoCalls());
        IBinder inSecond = second.share(stage -> whoCalls());

        second.give("first", inFirst);
        second.give("outside", outside);
        assertThat(second.<Integer>ask(stage -> askWhoCalls(stage.get("first")).get(1)))
                .as("no pid there")
                .isZero();
        assertThat(second.<Integer>ask(
                        stage -> askWhoCalls(stage.get("outside")).get(1)))
                .isEqualTo((int) ProcessHandle.of(second.pid())
                        .orElseThrow()
                        .children()
                        .findAny()
                        .orElseThrow()
                        .pid());

        second.kill();
        until("the second is dead", () -> !inSecond.pingBinder());
        first.run(stage -> until(
                "one of two holders with pid 0 is left",
                () -> stage.process().snapshot().nodes().get(0).holderPids().equals(List.of(0))));
        assertThat(inFirst.pingBinder()).isTrue();
    }

    private Actor user(int uid, String... options) throws Exception {
        return world.actorIn(Confined.asUser(uid, options), config -> config);
    }

    private static void assertRefused(String cause) {
        assertThatThrownBy(Driver::system)
                .isInstanceOf(SecurityException.class)
                .hasMessageContainingAll(cause, "JBINDER_DIR");
    }

    private static Binder whoCalls() {
        return binderOf((code, data, reply) -> {
            reply.writeInt(Binder.getCallingUid());
            reply.writeInt(Binder.getCallingPid());
        });
    }

    private static List<Integer> askWhoCalls(IBinder service) throws Exception {
        return call(service, 1, data -> {}, reply -> List.of(reply.readInt(), reply.readInt()));
    }
}
