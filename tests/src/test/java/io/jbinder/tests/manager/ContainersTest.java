package io.jbinder.tests.manager;

import static io.jbinder.tests.harness.Calls.askInt;
import static io.jbinder.tests.harness.Calls.bytes;
import static io.jbinder.tests.harness.Calls.call;
import static io.jbinder.tests.harness.Calls.echoed;
import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.ParcelFileDescriptor;
import io.jbinder.servicemanager.ServiceManager;
import io.jbinder.tests.faults.Confined;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Calls;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** JVMs that share nothing but the directory, which they have at another path than the host. */
class ContainersTest extends ManagedWorld {
    private static final String PRIVATE_FILE = "/dev/shm/jbinder-private";

    @Test
    void callsObjectsDescriptorsAndDeathCrossContainers() throws Exception {
        manager();
        Actor server = container();
        Actor client = container();
        server.run(stage -> {
            Files.write(Path.of(PRIVATE_FILE), bytes(100));
            names(stage).addService("echo", Calls.echo());
            names(stage).addService("file", Calls.binderOf((code, data, reply) -> {
                try (ParcelFileDescriptor file = ParcelFileDescriptor.open(
                        Path.of(PRIVATE_FILE).toFile(), ParcelFileDescriptor.MODE_READ_ONLY)) {
                    reply.writeFileDescriptor(file.getFileDescriptor());
                }
            }));
            names(stage)
                    .addService(
                            "asker",
                            Calls.binderOf((code, data, reply) -> reply.writeInt(askInt(data.readStrongBinder(), 1))));
        });

        client.run(stage -> {
            IBinder echo = stage.keep("echo", names(stage).waitForService("echo"));
            for (int size : List.of(64, MIB)) {
                assertThat(echoed(echo, bytes(size))).isEqualTo(bytes(size));
            }
            IBinder asker = names(stage).checkService("asker");
            assertThat(call(asker, 1, data -> data.writeStrongBinder(answering(7)), Parcel::readInt)
                            .intValue())
                    .isEqualTo(7);

            assertThat(Path.of(PRIVATE_FILE)).doesNotExist();
            ParcelFileDescriptor file =
                    call(names(stage).checkService("file"), 1, data -> {}, Parcel::readFileDescriptor);
            try (InputStream in = new ParcelFileDescriptor.AutoCloseInputStream(file)) {
                assertThat(in.readAllBytes()).isEqualTo(bytes(100));
            }
            echo.linkToDeath(() -> stage.report("died"), 0);
        });
        server.kill();
        assertThat(client.nextEvent()).isEqualTo("died");
    }

    @Test
    void aManagerInAContainerServesTheHostAndIsSucceededThere() throws Exception {
        Actor manager = container();
        manager.run(stage -> ServiceManager.host(stage.process()));
        container().run(stage -> names(stage).addService("inside", answering(1)));
        assertThat(answerOf("inside")).isEqualTo(1);

        manager.kill();
        manager();
        assertThat(answerOf("inside")).isEqualTo(1);
    }

    private Actor container() throws Exception {
        return world.actorAt(Confined.VOLUME, Confined.inContainer(world.directory()))
                .withPool();
    }
}
