package io.jbinder.tests.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.Driver;
import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.parcel.IBinder;
import io.jbinder.platform.internal.os.Linux;
import io.jbinder.platform.internal.vendor.Chronicle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** A driver, the test's own process in it, and the actors that the test adds. Closing it removes all of them. */
public final class World implements AutoCloseable {
    public enum Kind {
        EMBEDDED,
        /** Each actor is a JVM. */
        SHARED
    }

    private final Path directory;
    private final Driver driver;
    private final List<Actor> actors = new CopyOnWriteArrayList<>();
    private final Bridge bridge;
    private BinderProcess me;
    private boolean hasHub;
    private ProcessSnapshot.Arenas arenas;

    public World(Kind kind) throws IOException {
        assumeTrue(kind == Kind.EMBEDDED || Linux.isAvailable(), "the shared driver needs Linux");
        String bridged = System.getProperty(Bridge.PROPERTY);
        assumeTrue(bridged == null || bridged.equalsIgnoreCase(kind.name()), "this run has worlds of the other kind");
        Warnings.clear();
        directory = kind == Kind.SHARED ? Files.createTempDirectory("jbinder-test") : null;
        driver = kind == Kind.SHARED ? Driver.at(directory) : Driver.embedded();
        bridge = bridged == null ? null : new Bridge(driver, directory);
    }

    public Driver driver() {
        return driver;
    }

    public Path directory() {
        return directory;
    }

    /** Waits until these manage the arenas of this JVM, and does the same in each actor that is added. */
    public void requireArenas(ProcessSnapshot.Arenas expected) {
        assertThat(Chronicle.canStart()).isEqualTo(expected == ProcessSnapshot.Arenas.CHRONICLE_BYTES);
        arenas = expected;
    }

    /** The test's own process. It has no pool unless the test starts one. */
    public BinderProcess me() {
        return me != null ? me : me(config -> config);
    }

    /** Opens it with other settings; call this first. */
    public BinderProcess me(Script.Setup setup) {
        assertThat(me).isNull();
        me = driver.open(setup.apply(ProcessConfig.defaults()));
        return me;
    }

    public Actor actor() throws Exception {
        return actor(config -> config);
    }

    public Actor actor(Script.Setup setup) throws Exception {
        return add(
                directory == null
                        ? new LocalActor(this, new Stage(actorsDriver(), setup))
                        : new JvmActor(this, ChildJvm.reused(), actorsDirectory(), true, setup));
    }

    /** An actor in a JVM that the test has set up, and that ends with the test. */
    public JvmActor actorIn(ChildJvm jvm, Script.Setup setup) throws Exception {
        return add(new JvmActor(this, jvm, actorsDirectory(), false, setup));
    }

    /** The same, for a JVM that has the directory mounted at another path. */
    public JvmActor actorAt(String mountPoint, ChildJvm jvm) throws Exception {
        return add(new JvmActor(this, jvm, mountPoint, false, config -> config));
    }

    /** An actor with a pool. */
    public Actor server() throws Exception {
        return actor().withPool();
    }

    /** An object in a new server. */
    public BinderProxy service(Script<IBinder> maker) throws Exception {
        return server().share(maker);
    }

    @Override
    public void close() throws Exception {
        driver.close();
        for (Actor actor : actors) {
            actor.dismiss();
        }
        if (bridge != null) {
            bridge.close();
        }
        if (directory != null) {
            deleteDirectory();
        }
    }

    /** Also for a test that wants it gone early. */
    public void deleteDirectory() throws IOException {
        if (Files.exists(directory)) {
            try (Stream<Path> entries = Files.walk(directory)) {
                entries.sorted(Comparator.reverseOrder())
                        .forEach(entry -> entry.toFile().delete());
            }
        }
    }

    void openHub() {
        if (!hasHub) {
            hasHub = true;
            Hub.host(actorsDriver().open(), bridge != null);
        }
    }

    private Driver actorsDriver() {
        return bridge == null ? driver : bridge.driver;
    }

    private String actorsDirectory() {
        return (bridge == null ? directory : bridge.directory).toString();
    }

    private <A extends Actor> A add(A actor) throws Exception {
        actors.add(actor);
        if (arenas != null) {
            assertThat(actor.<Object>ask(stage -> stage.process().snapshot().arenas()))
                    .isEqualTo(arenas);
        }
        return actor;
    }
}
