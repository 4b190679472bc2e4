package io.jbinder.tests.harness;

import io.jbinder.engine.Driver;
import io.jbinder.gateway.Gateway;
import java.nio.file.Path;

/** A second world for a test's actors, and the two gateways through which the test reaches them. */
public final class Bridge implements AutoCloseable {
    /** Names the kind of the worlds that get a bridge. Tests of the other kind are skipped. */
    public static final String PROPERTY = "jbinder.tests.gateway";

    final Path directory;
    final Driver driver;
    private final Gateway far;
    private final Gateway near;

    /** The first world has no directory if it is embedded. */
    Bridge(Driver first, Path firstDirectory) {
        directory = firstDirectory == null ? null : firstDirectory.resolve("far");
        driver = directory == null ? Driver.embedded() : Driver.at(directory);
        far = gateway().listen("127.0.0.1:0").exports(Hub.NAME).start(driver);
        near = gateway().connect("127.0.0.1:" + far.port()).imports(Hub.NAME).start(first);
    }

    @Override
    public void close() {
        driver.close();
        near.close();
        far.close();
    }

    private static Gateway.Builder gateway() {
        return Gateway.builder().plainText().silence(Await.WATCHDOG).log(line -> {});
    }
}
