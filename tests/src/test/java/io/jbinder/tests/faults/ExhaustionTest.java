package io.jbinder.tests.faults;

import static io.jbinder.tests.harness.Calls.call;
import static io.jbinder.tests.harness.Calls.echo;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.BinderProcess;
import io.jbinder.parcel.IBinder;
import io.jbinder.platform.internal.os.Linux;
import io.jbinder.tests.harness.Actor;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.agrona.UnsafeAccess;
import org.junit.jupiter.api.Test;

/** When the machine takes something away, open channels work and new ones say why they cannot be made. */
class ExhaustionTest extends Faults {
    @Test
    void theDirectoryIsDeleted() throws Exception {
        IBinder known = world.service(stage -> echo());
        Actor client = world.actor();
        client.give("known", known);
        client.run(stage -> assertEchoes(stage.get("known")));
        IBinder stranger = world.service(stage -> echo());
        assertEchoes(stranger);
        BinderProcess unconnected = world.driver().open();

        world.deleteDirectory();

        client.run(stage -> assertEchoes(stage.get("known")));
        client.give("stranger", stranger);
        client.run(stage -> assertDead(() -> call(stage.get("stranger"), 1), "has been deleted"));
        assertDead(unconnected::getContextObject, "has been deleted");
        assertThatThrownBy(world.driver()::open)
                .isInstanceOf(UncheckedIOException.class)
                .hasMessageContainingAll(world.directory().toString(), "No such file or directory");
    }

    @Test
    void descriptorsRunOut() throws Exception {
        Actor poor = world.actorIn(Confined.withOptions(), config -> config).withPool();
        runOut(
                poor,
                "Too many open files",
                () -> {
                    Confined.limit(poor, "nofile", 200);
                    poor.run(stage -> {
                        List<Integer> hoard = stage.keep("hoard", new ArrayList<>());
                        assertThatThrownBy(() -> {
                                    while (true) {
                                        hoard.add(Linux.duplicate(2));
                                    }
                                })
                                .hasMessageContaining("Too many open files");
                    });
                },
                () -> poor.run(stage -> stage.<List<Integer>>get("hoard").forEach(Linux::close)));
    }

    /** The limit leaves room for the JVM and for the segment that it writes, but not for the one that it reads. */
    @Test
    void addressSpaceRunsOut() throws Exception {
        Actor poor = world.actorIn(Confined.withOptions("-Xmx64m"), config -> config.withRegionSize(1024 * MIB))
                .withPool();
        runOut(
                poor,
                "Cannot allocate memory",
                () -> {
                    long pages = Long.parseLong(Files.readString(Path.of("/proc/" + poor.pid() + "/statm"))
                            .split(" ", 2)[0]);
                    Confined.limit(poor, "as", pages * UnsafeAccess.UNSAFE.pageSize() + 1024L * MIB);
                },
                () -> Confined.limit(poor, "as", "unlimited"));
    }

    private interface Change {
        void make() throws Exception;
    }

    private void runOut(Actor poor, String cause, Change shortage, Change relief) throws Exception {
        IBinder service = poor.share(stage -> echo());
        IBinder other = world.service(stage -> echo());
        Actor newcomer = world.actor();
        assertEchoes(service);

        shortage.make();
        assertEchoes(service);
        newcomer.give("service", service);
        newcomer.run(stage -> assertDead(() -> call(stage.get("service"), 1), "out of file descriptors or memory"));
        poor.give("other", other);
        poor.run(stage -> assertDead(() -> call(stage.get("other"), 1), cause));
        assertEchoes(service);

        relief.make();
        newcomer.give("service", service);
        newcomer.run(stage -> assertEchoes(stage.get("service")));
    }
}
