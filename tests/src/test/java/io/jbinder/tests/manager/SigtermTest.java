package io.jbinder.tests.manager;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.askInt;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.CallRefusedException;
import io.jbinder.parcel.IBinder;
import io.jbinder.servicemanager.Intent;
import io.jbinder.servicemanager.Service;
import io.jbinder.servicemanager.ServiceHost;
import io.jbinder.servicemanager.ServiceManager;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Jvms;
import java.util.List;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

/** A host of services finishes its calls when it is told to end. */
class SigtermTest extends ManagedWorld {
    @Test
    void aServiceHostShutsDownInOrder() throws Exception {
        manager();
        List<String> command = Jvms.command(Jvms.CURRENT, Jvms.CLASS_PATH, List.of(), ServiceHost.class);
        command.addAll(List.of("demo", Patient.class.getName()));
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.environment().put("JBINDER_DIR", world.directory().toString());
        Process host = builder.start();
        try {
            Recorder connection = new Recorder();
            Intent intent = new Intent().setClassName("demo", Patient.class.getName());
            until("it is bound", () -> names().bindService(intent, connection, ServiceManager.BIND_AUTO_CREATE));
            assertThat(connection.next()).isEqualTo("connected");
            IBinder service = connection.service;
            Future<Integer> running = Await.inBackground(() -> askInt(service, 1));
            assertThat(host.inputReader().readLine()).isEqualTo("in");

            // Unlike Process.destroy, this leaves its input open.
            host.toHandle().destroy();

            until("it refuses", () -> !service.pingBinder());
            assertThatThrownBy(() -> call(service, 1)).isInstanceOf(CallRefusedException.class);
            host.getOutputStream().write(7);
            host.getOutputStream().flush();
            assertThat(Await.get(running)).isEqualTo(7);
            Await.get(host.onExit());
        } finally {
            host.destroyForcibly().waitFor();
        }
    }

    /** Answers with the next byte of its input. */
    public static final class Patient extends Service {
        @Override
        public IBinder onBind(Intent intent) {
            return binderOf((code, data, reply) -> {
                System.out.println("in");
                reply.writeInt(System.in.read());
            });
        }
    }
}
