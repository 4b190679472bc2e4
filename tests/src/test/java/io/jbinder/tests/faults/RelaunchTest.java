package io.jbinder.tests.faults;

import static io.jbinder.tests.harness.Calls.askInt;
import static io.jbinder.tests.harness.Calls.binderOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.parcel.IBinder;
import io.jbinder.servicemanager.ServiceManager;
import io.jbinder.tests.harness.Actor;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RelaunchTest extends Faults {
    /** Each successor is ready beforehand, so that its registration races with the manager's notice of the death. */
    @Test
    void oldProxiesStayDeadAndTheNewRegistrationSurvives() throws Exception {
        world.actor().run(stage -> ServiceManager.host(stage.process()));
        ServiceManager names = ServiceManager.of(world.me());
        List<IBinder> old = new ArrayList<>();
        Actor server = world.server();
        register(server);

        for (int launch = 0; launch < 6; launch++) {
            old.add(names.checkService("pid"));
            Actor successor = world.server();
            ProcessHandle.of(server.pid()).orElseThrow().destroyForcibly();
            register(successor);
            server.kill();
            server = successor;

            assertThat(askInt(names.checkService("pid"), 1)).isEqualTo(server.pid());
            assertThat(old).noneMatch(IBinder::pingBinder);
        }
    }

    private static void register(Actor server) throws Exception {
        server.run(stage -> ServiceManager.of(stage.process())
                .addService(
                        "pid",
                        binderOf((code, data, reply) ->
                                reply.writeInt((int) ProcessHandle.current().pid()))));
    }
}
