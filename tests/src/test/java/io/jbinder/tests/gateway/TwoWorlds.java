package io.jbinder.tests.gateway;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.engine.Driver;
import io.jbinder.gateway.Gateway;
import io.jbinder.parcel.IBinder;
import io.jbinder.platform.internal.os.Linux;
import io.jbinder.servicemanager.Endpoint;
import io.jbinder.servicemanager.ServiceManager;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Calls;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test two worlds in this JVM, and certificates for gateways between them on the loopback address. */
abstract class TwoWorlds {
    @TempDir
    static Path certificates;

    static Authority authority;

    @TempDir
    Path files;

    final List<String> log = new CopyOnWriteArrayList<>();
    Driver near;
    Driver far;
    Endpoint client;
    Endpoint server;

    private final Deque<AutoCloseable> owned = new ArrayDeque<>();

    @BeforeAll
    static void makeCertificates() throws Exception {
        assumeTrue(Linux.isAvailable(), "the shared driver needs Linux");
        authority = new Authority(certificates.resolve("ours")).issue("near").issue("far");
    }

    @BeforeEach
    void openWorlds() {
        near = world("near");
        far = world("far");
        client = endpoint(near);
        server = endpoint(far);
    }

    @AfterEach
    void closeAll() throws Exception {
        while (!owned.isEmpty()) {
            owned.pop().close();
        }
    }

    <T extends AutoCloseable> T own(T resource) {
        owned.push(resource);
        return resource;
    }

    /** Its manager is a process of its own, which outlives the test's others. */
    Driver world(String name) {
        Driver driver = own(Driver.at(files.resolve(name)));
        ServiceManager.host(driver.open());
        return driver;
    }

    Endpoint endpoint(Driver driver) {
        Endpoint endpoint = Endpoint.open(driver);
        own(endpoint.process());
        return endpoint;
    }

    /** A loaded machine must not pass for a partition. */
    Gateway start(Gateway.Builder gateway, Driver driver) {
        return own(gateway.silence(Await.WATCHDOG).log(log::add).start(driver));
    }

    Gateway listen(String... exports) {
        return start(authority.gateway("far").listen("127.0.0.1:0").exports(exports), far);
    }

    Gateway connect(Gateway to, String... imports) {
        return start(authority.gateway("near").connect(addressOf(to)).imports(imports), near);
    }

    static String addressOf(Gateway gateway) {
        return "127.0.0.1:" + gateway.port();
    }

    static ServiceManager names(Endpoint endpoint) {
        return ServiceManager.of(endpoint.process());
    }

    static IBinder find(Endpoint endpoint, String name) throws Exception {
        return Calls.within(Await.WATCHDOG, () -> names(endpoint).waitForService(name));
    }

    /** One for each process of the two worlds. */
    long sockets() {
        return Stream.of("near", "far")
                .flatMap(world -> Stream.of(files.resolve(world).toFile().list()))
                .filter(file -> file.endsWith(".sock"))
                .count();
    }

    void awaitLog(String part) throws Exception {
        try {
            Await.until(part, () -> log.stream().anyMatch(line -> line.contains(part)));
        } catch (AssertionError e) {
            throw new AssertionError("No '" + part + "' in " + log, e);
        }
    }
}
