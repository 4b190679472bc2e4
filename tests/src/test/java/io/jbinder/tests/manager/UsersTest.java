package io.jbinder.tests.manager;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.Binder;
import io.jbinder.servicemanager.internal.client.Client;
import io.jbinder.servicemanager.internal.protocol.IServiceManager;
import io.jbinder.servicemanager.internal.protocol.ProcessInfo;
import io.jbinder.tests.faults.Confined;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Processes of other users, with the uids that the kernel reports. */
class UsersTest extends ManagedWorld {
    private static final int ALICE = 61_001;
    private static final int BOB = 61_002;

    @Test
    void withNoPolicyAnotherUserMayDoNothing() throws Exception {
        Actor alice = user(ALICE);
        manager();
        names().addService("a", new Binder(), true);
        alice.run(stage -> {
            assertThat(names(stage).checkService("a")).isNull();
            assertThatThrownBy(() -> names(stage).addService("b", new Binder())).hasMessageContaining("uid 61001");
            assertThatThrownBy(() -> names(stage).listServices()).isInstanceOf(SecurityException.class);
            assertThatThrownBy(() -> Client.of(stage.process()).link().ask(IServiceManager::listProcesses))
                    .isInstanceOf(SecurityException.class);
        });
    }

    @Test
    void sm5ANameIsTakenFromAnotherUserOnlyIfThePolicySaysSo() throws Exception {
        Actor alice = user(ALICE);
        Actor bob = user(BOB);
        manager("allow * add,find *", "allow " + BOB + " replace shared", "allow " + BOB + " inspect shared");
        alice.run(stage ->
                Stream.of("own", "shared").forEach(name -> names(stage).addService(name, answering(1))));
        names().addService("roots", new Binder());
        bob.run(stage -> {
            ProcessInfo[] visible = Client.of(stage.process()).link().ask(IServiceManager::listProcesses);
            assertThat(visible)
                    .singleElement()
                    .satisfies(process -> assertThat(process.names).containsExactly("shared"));
            assertThatThrownBy(() -> names(stage).addService("own", answering(2)))
                    .isInstanceOf(SecurityException.class)
                    .hasMessageContaining("uid 61001");
            names(stage).addService("shared", answering(2));
        });
        assertThat(List.of(answerOf("own"), answerOf("shared"))).containsExactly(1, 2);
        alice.kill();
        Await.until("the name to be free", () -> names().checkService("own") == null);
        bob.run(stage -> names(stage).addService("own", answering(2)));
    }

    private Actor user(int uid) throws Exception {
        Files.setAttribute(world.directory(), "unix:mode", 01777);
        return world.actorIn(Confined.asUser(uid), config -> config).withPool();
    }
}
