package io.jbinder.examples;

import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.Driver;
import io.jbinder.engine.Interceptor;
import io.jbinder.engine.ProcessConfig;
import io.jbinder.servicemanager.Endpoint;
import io.jbinder.servicemanager.ServiceManager;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A service that times its calls with Micrometer, and lets only one user set prices. */
public final class Metered {
    private static final int ADMIN = 1001;

    @BinderInterface
    interface Board {
        void post(String symbol, long cents);
    }

    private Metered() {}

    static Interceptor metrics(MeterRegistry registry) {
        return call -> call.onEnd(failure -> Timer.builder("rpc.server")
                .tag("service", call.interfaceName())
                .tag("method", call.method())
                .tag("outcome", failure == null ? "ok" : failure.getClass().getSimpleName())
                .register(registry)
                .record(call.elapsed()));
    }

    public static void main(String[] args) throws IOException {
        MeterRegistry registry = new SimpleMeterRegistry();
        Interceptor adminOnly = call -> {
            if (call.method().equals("post") && call.peerUid() != ADMIN) {
                throw new SecurityException("User " + call.peerUid() + " may not post prices");
            }
        };
        ProcessConfig config = ProcessConfig.defaults()
                .withIncomingInterceptor(metrics(registry))
                .withIncomingInterceptor(adminOnly);

        try (Driver driver = Driver.embedded()) {
            // Without a policy, other users could not even find the name.
            Path policy = Files.writeString(Files.createTempFile("board", ".policy"), "allow * add,find board");
            ServiceManager.host(driver.open(), policy);
            Files.delete(policy);

            Endpoint.open(driver, config).serve("board", Board.class, (symbol, cents) -> {});

            Endpoint admin = Endpoint.open(driver, ProcessConfig.defaults().withTestUid(ADMIN));
            admin.connect("board", Board.class).post("ACME", 4200);

            Endpoint guest = Endpoint.open(driver, ProcessConfig.defaults().withTestUid(1002));
            try {
                guest.connect("board", Board.class).post("ACME", 1);
            } catch (SecurityException refused) {
                System.out.println(refused.getMessage());
            }
        }
        registry.get("rpc.server").timers().stream()
                .map(timer ->
                        timer.getId().getTag("method") + " " + timer.getId().getTag("outcome") + " " + timer.count())
                .sorted()
                .forEach(System.out::println);
    }
}
