package io.jbinder.tests.manager;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.Driver;
import io.jbinder.parcel.IBinder;
import io.jbinder.servicemanager.Intent;
import io.jbinder.servicemanager.LazyServiceRegistrar;
import io.jbinder.servicemanager.Service;
import io.jbinder.servicemanager.ServiceHost;
import io.jbinder.servicemanager.ServiceManager;
import io.jbinder.servicemanager.internal.init.Daemon;
import io.jbinder.servicemanager.internal.init.RcFile;
import io.jbinder.servicemanager.internal.init.Timing;
import io.jbinder.servicemanager.internal.policy.Policy;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Calls;
import io.jbinder.tests.harness.Jvms;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A manager in a JVM of its own starts further JVMs from an .rc file. */
class StartOnDemandTest extends ManagedWorld {
    private static final String LAZY =
            "service lazy " + java(LazyMain.class) + "\n interface aidl demo.IPid/default\n disabled\n oneshot\n";
    private static final String HOST = "service host " + java(ServiceHost.class) + " demo " + PidService.class.getName()
            + "\n interface bind demo\n";

    private final List<ProcessHandle> orphans = new ArrayList<>();
    private Actor daemon;

    @AfterEach
    void stopServices() throws Exception {
        try {
            if (daemon != null) {
                daemon.run(stage -> stage.<Daemon>get("daemon").close());
            }
        } finally {
            // One that lived on would hold the build's output open.
            orphans.forEach(ProcessHandle::destroyForcibly);
        }
    }

    @Test
    void sm6AndSm16ALazyServiceStartsOnItsFirstLookupEndsWithZeroAndStartsAgain() throws Exception {
        startDaemon(LAZY, Await.WATCHDOG);
        assertThat(names().getDeclaredInstances("demo.IPid")).containsExactly("default");
        assertThat(names().checkService(LazyMain.NAME)).isNull();
        assertThat(wire().describeSupervised()).containsExactly("lazy: stopped");

        assertThat(wire().getService(LazyMain.NAME)).isNull();
        assertThat((String) daemon.nextEvent()).contains("lazy: running");
        BinderProxy service = (BinderProxy) names().waitForDeclaredService(LazyMain.NAME);
        int pid = Calls.askInt(service, 1);
        service.release();
        assertThat(daemon.nextEvent()).isEqualTo("service lazy: exited with status 0");
        assertThat(Calls.askInt(names().getService(LazyMain.NAME), 1)).isNotEqualTo(pid);
    }

    @Test
    void aServiceThatFailsOrHangsGivesItsClientsTheCause() throws Exception {
        startDaemon("""
                service fails false
                  interface aidl fails
                  interface bind fails
                  oneshot
                service missing /no/such/program
                  interface aidl missing
                  oneshot
                service hangs sleep 600
                  interface aidl hangs
                """, Duration.ofSeconds(2));
        ServiceManager names = names();
        Future<IBinder> hanging = Await.inBackground(() -> names.waitForService("hangs"));
        assertThatThrownBy(() -> names.waitForService("fails"))
                .hasMessage("Cannot start 'fails': the service fails exited with status 1");
        assertThatThrownBy(() -> names.getService("missing"))
                .hasMessageContaining("/no/such/program is not an executable file");
        Recorder connection = new Recorder();
        assertThat(names.bindService(
                        new Intent().setClassName("fails", "X"), connection, ServiceManager.BIND_AUTO_CREATE))
                .isTrue();
        assertThat(connection.next()).isEqualTo("died: the service fails exited with status 1");
        assertThatThrownBy(() -> Await.get(hanging)).hasMessageContaining("did not register 'hangs' within 2000 ms");
    }

    @Test
    void bindingStartsTheProcessAndConnectsAgainAfterACrash() throws Exception {
        startDaemon(HOST + " oneshot\n", Await.WATCHDOG);
        Recorder connection = new Recorder();
        int pid = bind(connection);
        ProcessHandle.of(pid).orElseThrow().destroyForcibly();
        assertThat(connection.next()).isEqualTo("disconnected");
        assertThat(connection.next()).isEqualTo("connected");
        int secondPid = Calls.askInt(connection.service, 1);
        assertThat(secondPid).isNotEqualTo(pid);

        names().unbindService(connection);
        assertThat(bind(new Recorder())).isEqualTo(secondPid);
    }

    @Test
    void aSuccessorTakesOverALivingServiceAndRestartsItWhenItDies() throws Exception {
        String rc = HOST + "on init\n start host\n";
        startDaemon(rc, Await.WATCHDOG);
        Recorder connection = new Recorder();
        int pid = bind(connection);
        orphans.add(ProcessHandle.of(pid).orElseThrow());
        ProcessHandle killed = ProcessHandle.of(daemon.pid()).orElseThrow();
        killed.destroyForcibly();
        Await.until("the manager has ended", () -> !killed.isAlive());
        daemon.kill();

        startDaemon(rc, Await.WATCHDOG);
        assertThat(daemon.nextEvent())
                .isEqualTo("service host: running as pid " + pid + ", taken over from the last manager");
        assertThat(bind(new Recorder())).isEqualTo(pid);
        assertThat(ProcessHandle.of(daemon.pid()).orElseThrow().children()).isEmpty();

        orphans.get(0).destroyForcibly();
        assertThat(List.of(connection.next(), connection.next())).containsExactly("disconnected", "connected");
    }

    private int bind(Recorder connection) throws Exception {
        names().bindService(
                        new Intent().setClassName("demo", PidService.class.getName()),
                        connection,
                        ServiceManager.BIND_AUTO_CREATE);
        assertThat(connection.next()).isEqualTo("connected");
        return Calls.askInt(connection.service, 1);
    }

    private void startDaemon(String rc, Duration startTimeout) throws Exception {
        String file = Files.writeString(files.resolve("services.rc"), rc).toString();
        daemon = world.actor();
        daemon.run(stage -> stage.keep(
                "daemon",
                new Daemon(
                        Driver.at(Path.of(stage.driver().toString())),
                        Policy.standard(),
                        RcFile.read(Path.of(file)),
                        Timing.standard(startTimeout),
                        Duration.ofMillis(200),
                        stage::report)));
    }

    /** The JVM's warnings stay off standard output, which it shares with an actor's answers. */
    private static String java(Class<?> main) {
        return Jvms.command(Jvms.CURRENT, Jvms.CLASS_PATH, List.of("-Xlog:disable"), main).stream()
                .map(word -> '"' + word + '"')
                .collect(Collectors.joining(" "));
    }

    public static final class LazyMain {
        static final String NAME = "demo.IPid/default";

        public static void main(String[] args) {
            BinderProcess process = Driver.system().open();
            LazyServiceRegistrar.of(process).registerService(NAME, new PidService().onBind(null));
            process.joinThreadPool();
        }
    }

    public static final class PidService extends Service {
        @Override
        public IBinder onBind(Intent intent) {
            return answering((int) ProcessHandle.current().pid());
        }
    }
}
