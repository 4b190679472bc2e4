package io.jbinder.servicemanager;

import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.Deadline;
import io.jbinder.engine.Driver;
import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.internal.seam.ProcessSeam;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.internal.text.Printable;
import io.jbinder.platform.internal.jvm.Log;
import io.jbinder.servicemanager.internal.client.Client;
import io.jbinder.servicemanager.internal.endpoint.Children;
import io.jbinder.servicemanager.internal.endpoint.KeepAlive;
import io.jbinder.servicemanager.internal.endpoint.NameSearch;
import io.jbinder.servicemanager.internal.endpoint.Stubs;
import io.jbinder.servicemanager.internal.policy.Policy;
import io.jbinder.servicemanager.internal.protocol.Names;
import io.jbinder.servicemanager.internal.registry.ManagerOptions;
import io.jbinder.servicemanager.internal.support.Timeouts;
import java.time.Duration;
import java.util.List;

/**
 * Serves objects under names, and connects to the objects that other endpoints serve. Safe for any thread, and one is
 * enough for an application.
 *
 * <pre>{@code
 * try (Endpoint endpoint = Endpoint.open()) {
 *     endpoint.serve("prices", Prices.class, new PriceService());
 *     Prices prices = endpoint.connect("prices", Prices.class);
 * }
 * }</pre>
 *
 * <p>An endpoint is a {@link BinderProcess} with a running thread pool. It uses its world's service manager, and
 * becomes the manager whenever there is none, unless {@code jbinder.becomeManager} is {@code false}. Its interfaces are
 * {@link BinderInterface}s or come from AIDL; any other is an {@link IllegalArgumentException}.
 */
public final class Endpoint implements AutoCloseable {
    private static final Duration TIME_TO_FINISH = Duration.ofSeconds(10);

    private final BinderProcess process;
    private final ProcessSeam seam;
    private final Client client;
    private final String world;
    private final Duration patience;
    private final Children children;
    private final KeepAlive keepAlive = new KeepAlive();

    private Endpoint(BinderProcess process, String world, Duration patience) {
        this.process = process;
        this.seam = ProcessSeam.of(process);
        this.client = Client.of(process);
        this.world = world;
        this.patience = patience;
        this.children = new Children(client, world, patience);
    }

    /** Opens an endpoint in {@link Driver#system()}, where the JVMs of one user meet by default. */
    public static Endpoint open() {
        return open(Driver.system());
    }

    /** Opens an endpoint in the driver's world. Closing the endpoint leaves the driver open. */
    public static Endpoint open(Driver driver) {
        return open(driver, ProcessConfig.defaults());
    }

    /**
     * Opens an endpoint whose process has these settings.
     *
     * @throws IllegalStateException if there is no service manager, and this endpoint may not become it
     */
    public static Endpoint open(Driver driver, ProcessConfig config) {
        boolean becomesManager = becomesManager();
        Duration patience = Timeouts.serviceWait();
        BinderProcess process = driver.open(config);
        try {
            Endpoint endpoint = new Endpoint(process, driver.toString(), patience);
            endpoint.join(becomesManager);
            return endpoint;
        } catch (RuntimeException | Error e) {
            process.close();
            throw e;
        }
    }

    /**
     * Serves the object under a name, until this endpoint closes or another object takes the name. Its methods run on
     * the thread pool, several at once. From now on, the JVM stays alive until this endpoint closes.
     *
     * @param name 1 to 127 characters from {@code A-Z a-z 0-9 _ - . /}
     * @throws SecurityException if the manager's policy forbids the name
     */
    public <T> void serve(String name, Class<T> type, T service) {
        ServiceManager.of(process).addService(Names.check(name), Stubs.of(type).binderOf(service));
        keepAlive.begin();
    }

    /**
     * A proxy for the service of this name, which need not be running yet. Keep it, and share it between threads.
     *
     * <p>The proxy survives the service's restarts. A call that finds the service absent, dead or shutting down waits
     * for its successor until the thread's {@link Deadline}, or for 30 s without one ({@code jbinder.serviceWaitMs}),
     * and then fails with {@link CallTimeoutException}. A call that may have run is never sent again: if its service
     * dies, it fails with {@link DeadObjectException}.
     */
    public <T> T connect(String name, Class<T> type) {
        Stubs<T> stubs = Stubs.of(type);
        NameSearch search = new NameSearch(client, Names.check(name));
        seam.checkOpen();
        return stubs.proxyFor(seam.lasting("the service '" + name + "' in " + world, patience, search));
    }

    /**
     * Starts a service in a child JVM, which has this JVM's classes, and returns its proxy once it is ready. If the
     * child dies, the calls under way fail and the next one starts a new child. The child ends when this endpoint
     * closes or this JVM ends, even if that is killed.
     *
     * @param implementation a class with a constructor that has no parameters
     * @param jvmOptions for the child, such as {@code -Xmx256m} or {@code -Dkey=value}
     * @throws IllegalStateException with its status and the end of its standard error, if the child exits before it is
     *     ready; also if it takes longer than a call would wait, or if the driver is embedded
     */
    public <T> T spawn(Class<T> type, Class<? extends T> implementation, String... jvmOptions) {
        return Stubs.of(type).proxyFor(children.start(type, implementation, List.of(jvmOptions)));
    }

    /** The process behind this endpoint, for all that an endpoint has no method for. Closing it closes the endpoint. */
    public BinderProcess process() {
        return process;
    }

    /**
     * {@linkplain BinderProcess#shutdown Shuts down} in order: gives up the names, refuses new calls, and finishes
     * those that it has taken, for up to 10 s. It then ends its child JVMs. In a handler, which cannot wait for itself,
     * this returns at once and the rest goes on in the background.
     */
    @Override
    public void close() {
        boolean wasOpen = !seam.isClosed();
        boolean finished = process.shutdown(TIME_TO_FINISH);
        if (seam.isClosed()) {
            if (wasOpen && !finished) {
                Log.warn(this + " has closed before all of its calls had finished");
            }
            children.end();
        }
    }

    @Override
    public String toString() {
        return "Endpoint[" + process + " in " + world + "]";
    }

    private void join(boolean becomesManager) {
        seam.whenClosed(children::dismiss);
        seam.whenClosed(keepAlive::end);
        process.startThreadPool();
        if (becomesManager) {
            client.standBy(ManagerOptions.hosted(Policy.standard()));
        }
        client.link().ask(manager -> manager);
    }

    private static boolean becomesManager() {
        String text = System.getProperty("jbinder.becomeManager", "true").strip();
        if (!text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
            throw new IllegalArgumentException(
                    "-Djbinder.becomeManager=" + Printable.of(text) + ": expected true or false");
        }
        return Boolean.parseBoolean(text);
    }
}
