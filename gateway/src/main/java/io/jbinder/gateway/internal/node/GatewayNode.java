package io.jbinder.gateway.internal.node;

import io.jbinder.engine.Driver;
import io.jbinder.engine.ProcessConfig;
import io.jbinder.gateway.internal.link.Link;
import io.jbinder.gateway.internal.link.LinkLimits;
import io.jbinder.gateway.internal.link.Surroundings;
import io.jbinder.gateway.internal.names.Catalogue;
import io.jbinder.gateway.internal.names.Registrar;
import io.jbinder.gateway.internal.net.Address;
import io.jbinder.gateway.internal.net.Dialler;
import io.jbinder.gateway.internal.net.Listener;
import io.jbinder.gateway.internal.net.Loop;
import io.jbinder.gateway.internal.net.Network;
import io.jbinder.gateway.internal.net.Pipe;
import io.jbinder.gateway.internal.wire.FrameWriter;
import io.jbinder.platform.internal.jvm.Threads;
import io.jbinder.servicemanager.Endpoint;
import io.jbinder.servicemanager.ServiceManager;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What stands behind a gateway. */
public final class GatewayNode implements AutoCloseable {
    private static final String CLOSING = "the gateway is closing";
    private static final long CLOSE_SECONDS = 10;

    private final Endpoint home;
    private final Loop loop;
    private final ExecutorService workers =
            Executors.newCachedThreadPool(task -> Threads.newDaemon("binder:gateway-worker", task));
    private final Surroundings surroundings;
    private final List<Dialler> diallers = new ArrayList<>();
    private final Map<Link, CompletableFuture<@Nullable Void>> links = new ConcurrentHashMap<>();
    private @Nullable Listener listener;
    private volatile boolean closed;

    private GatewayNode(Driver driver, Plan plan, LinkLimits limits) {
        // A stand-in passes calls on, so the settings that govern a process's own calls are not for it.
        ProcessConfig config = ProcessConfig.defaults()
                .withCallTimeout(Duration.ZERO)
                .withCallRestriction(ProcessConfig.CallRestriction.NONE)
                .withDispatch(ProcessConfig.Dispatch.POOL);
        Consumer<String> log = new Journal(plan.log());
        loop = new Loop();
        try {
            home = Endpoint.open(driver, config);
        } catch (RuntimeException | Error e) {
            loop.close();
            throw e;
        }
        surroundings = new Surroundings(
                driver,
                config.withMaxThreads(2 * LinkLimits.CALLS),
                limits,
                loop,
                workers,
                plan.users(),
                new Catalogue(ServiceManager.of(home.process()), plan.exported()),
                plan.imported(),
                new Registrar(home.process(), log),
                ConcurrentHashMap.newKeySet(),
                plan.silence(),
                log);
    }

    public static GatewayNode start(Driver driver, Plan plan) {
        return start(driver, plan, LinkLimits.standard(ProcessConfig.defaults().regionSize()));
    }

    public static GatewayNode start(Driver driver, Plan plan, LinkLimits limits) {
        GatewayNode node = new GatewayNode(driver, plan, limits);
        try {
            node.join(plan);
            return node;
        } catch (RuntimeException | Error e) {
            node.close();
            throw e;
        }
    }

    public synchronized int port() {
        if (listener == null) {
            throw new IllegalStateException("This gateway does not listen");
        }
        return listener.port();
    }

    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        endLinks();
        diallers.forEach(Dialler::close);
        if (listener != null) {
            listener.close();
        }
        surroundings.registrar().close();
        home.close();
        loop.close();
        workers.shutdownNow();
    }

    private synchronized void join(Plan plan) {
        int maxMessage = surroundings.maxSize() + 2 * FrameWriter.FULL;
        Network network = new Network(loop, plan.tls(), maxMessage, plan.silence(), surroundings.log());
        if (plan.listen() != null) {
            listener = new Listener(network, plan.listen(), this::onPipe);
        }
        for (Address address : plan.connect()) {
            Dialler dialler = new Dialler(network, address, this::onPipe);
            diallers.add(dialler);
            dialler.start();
        }
    }

    private void onPipe(Pipe pipe) {
        CompletableFuture<@Nullable Void> gone = new CompletableFuture<>();
        Link link = new Link(surroundings, pipe, ended -> {
            links.remove(ended);
            gone.complete(null);
        });
        links.put(link, gone);
        link.start();
        if (closed) {
            link.end(CLOSING);
        }
    }

    private void endLinks() {
        loop.post(() -> links.keySet().forEach(link -> link.end(CLOSING)));
        CompletableFuture.allOf(links.values().toArray(CompletableFuture<?>[]::new))
                .completeOnTimeout(null, CLOSE_SECONDS, TimeUnit.SECONDS)
                .join();
    }
}
