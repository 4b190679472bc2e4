package io.jbinder.tests.conformance;

import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;
import static io.jbinder.tests.harness.Calls.oneway;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.engine.Binder;
import io.jbinder.engine.ThreadPriority;
import io.jbinder.parcel.IBinder;
import io.jbinder.platform.internal.os.Linux;
import io.jbinder.platform.internal.os.Nice;
import io.jbinder.platform.internal.os.Self;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.ChildJvm;
import io.jbinder.tests.harness.Jvms;
import io.jbinder.tests.harness.Stage;
import io.jbinder.tests.harness.World;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

class PriorityTest extends Conformance {
    @Row({"PRI-1", "PRI-3"})
    void aHandlerInheritsWithinTheFloorAndComesBack() throws Exception {
        assumeThreadsCanBeRaised();
        Actor server = world.actor(config -> config.withMaxThreads(0)).withPool();
        IBinder plain = server.share(stage -> reportingNice(stage, 19));
        IBinder floored = server.share(stage -> reportingNice(stage, 3));
        int home = kernelNice();
        for (int nice : new int[] {10, -5, 19}) {
            ThreadPriority.setThreadPriority(nice);
            call(plain, 1);
            call(floored, 1);
            oneway(plain, 1);
            assertThat(List.of(server.nextEvent(), server.nextEvent(), server.nextEvent()))
                    .containsExactly(nice, Math.min(nice, 3), home);
        }
    }

    @Row("PRI-2")
    void aOnewayCallIsOnlyRaisedToTheFloor() throws Exception {
        assumeThreadsCanBeRaised();
        Actor server = world.server();
        IBinder urgent = server.share(stage -> reportingNice(stage, -7));
        ThreadPriority.setThreadPriority(-15);
        oneway(urgent, 1);
        assertThat(server.nextEvent()).isEqualTo(-7);
    }

    @Row("PRI-3")
    void aThreadThatCouldNotBeRaisedAgainIsNotLowered() throws Exception {
        assumeTrue(kind == World.Kind.SHARED, "needs a JVM with its own limits");
        List<String> unprivileged = Self.UID == 0
                ? List.of("prlimit", "--nice=0", "setpriv", "--bounding-set=-sys_nice")
                : List.of("prlimit", "--nice=0");
        Actor server = world.actorIn(new ChildJvm(unprivileged, List.of(), Jvms.CLASS_PATH), config -> config)
                .withPool();
        IBinder service = server.share(stage -> reportingNice(stage, 19));
        int home = kernelNice();
        ThreadPriority.setThreadPriority(19);
        call(service, 1);
        assertThat(server.nextEvent()).isEqualTo(home);
    }

    @Row("PRI-5")
    void floorAndExtensionAreFixedOnceTheObjectIsSent() throws Exception {
        Binder binder = new Binder();
        assertThatThrownBy(() -> binder.setMinSchedulerPriority(20)).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> binder.setMinSchedulerPriority(-21)).isInstanceOf(IllegalArgumentException.class);
        binder.setMinSchedulerPriority(-20);
        world.actor().give("binder", binder);
        assertThatThrownBy(() -> binder.setMinSchedulerPriority(0)).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(() -> binder.setExtension(null)).isInstanceOf(IllegalStateException.class);
    }

    private static IBinder reportingNice(Stage stage, int floor) {
        Binder binder = binderOf((code, data, reply) -> stage.report(kernelNice()));
        binder.setMinSchedulerPriority(floor);
        return binder;
    }

    private static int kernelNice() throws IOException {
        String stat = Files.readString(Path.of("/proc/thread-self/stat"));
        return Integer.parseInt(stat.substring(stat.lastIndexOf(')') + 2).split(" ")[16]);
    }

    private static void assumeThreadsCanBeRaised() throws Exception {
        assumeTrue(
                Linux.isAvailable() && Await.get(Await.inBackground(() -> Nice.set(-20))),
                "needs root or CAP_SYS_NICE");
    }
}
