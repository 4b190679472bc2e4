package io.jbinder.jmh.internal.binder;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Deadline;
import io.jbinder.engine.Driver;
import io.jbinder.gateway.Gateway;
import io.jbinder.jmh.internal.rig.Certificates;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.jmh.internal.rig.Server;
import io.jbinder.servicemanager.Endpoint;
import io.jbinder.servicemanager.ServiceManager;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The service, or one of the two gateways before it. Each has a JVM of its own, and default settings. */
public final class GatewayServer implements Server {
    private static final String NAME = "echo";
    private static final String PORT = "port";

    private @Nullable Gateway gateway;

    /** A proxy of the service, in a world on the other side of the gateways. */
    public static IEcho remote(Rig rig) throws IOException, InterruptedException {
        Certificates.make(rig);
        rig.start(GatewayServer.class, "service");
        String port = rig.start(GatewayServer.class, "listen").ask(PORT);
        rig.start(GatewayServer.class, "connect", port);
        BinderProcess client = rig.own(Driver.at(rig.folders().files())).open();
        Deadline patience = Deadline.after(Duration.ofSeconds(30));
        try (patience) {
            return IEcho.Stub.asInterface(
                    Objects.requireNonNull(ServiceManager.of(client).waitForService(NAME)));
        }
    }

    @Override
    public void start(Rig.Folders folders, List<String> arguments) {
        Driver world = Driver.at(
                arguments.get(0).equals("connect")
                        ? folders.files()
                        : folders.files().resolve("far"));
        switch (arguments.get(0)) {
            case "service" -> ServiceManager.of(Endpoint.open(world).process()).addService(NAME, new EchoService());
            case "listen" ->
                gateway = secure(folders)
                        .listen(Certificates.HOST + ":0")
                        .exports(NAME)
                        .start(world);
            default ->
                gateway = secure(folders)
                        .connect(Certificates.HOST + ":" + arguments.get(1))
                        .imports(NAME)
                        .start(world);
        }
    }

    @Override
    public String answer(String question) throws Exception {
        return question.equals(PORT)
                ? String.valueOf(Objects.requireNonNull(gateway).port())
                : Server.super.answer(question);
    }

    private static Gateway.Builder secure(Rig.Folders folders) {
        Certificates own = Certificates.in(folders);
        return Gateway.builder()
                .tls(own.certificate(), own.key(), own.certificate())
                .log(line -> {});
    }
}
