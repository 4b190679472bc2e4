package io.jbinder.servicemanager;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.parcel.internal.text.Printable;
import io.jbinder.servicemanager.internal.binding.Host;
import io.jbinder.servicemanager.internal.client.Client;
import java.io.UncheckedIOException;
import java.lang.reflect.Constructor;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/** Serves a package of {@link Service}s, in a JVM of its own or in a process of yours. */
public final class ServiceHost {
    private static final int USAGE_ERROR = 2;
    /** A manager that has started the host kills it five seconds after its SIGTERM. */
    private static final Duration TIME_TO_FINISH = Duration.ofSeconds(4);

    private ServiceHost() {}

    /**
     * A JVM for one package, in {@link Driver#system()}, with its thread pool running before any service is created.
     * On SIGTERM it {@linkplain BinderProcess#shutdown shuts down}, for up to four seconds.
     *
     * @param args the package, then its classes; each needs a public constructor with no parameters
     */
    public static void main(String[] args) {
        if (args.length < 2) {
            System.err.println("Usage: java " + ServiceHost.class.getName() + " PACKAGE CLASS...");
            System.exit(USAGE_ERROR);
        }
        try (Driver driver = Driver.system()) {
            Map<String, Supplier<Service>> services = new HashMap<>();
            Arrays.stream(args).skip(1).forEach(className -> services.put(className, load(className)));
            BinderProcess process = driver.open();
            Runtime.getRuntime().addShutdownHook(new Thread(() -> process.shutdown(TIME_TO_FINISH), "binder:shutdown"));
            attach(process, args[0], services);
            process.joinThreadPool();
        } catch (IllegalArgumentException | IllegalStateException | SecurityException | UncheckedIOException e) {
            System.err.println("ServiceHost: " + Printable.of(e.getMessage()));
            System.exit(1);
        }
    }

    /**
     * Serves the package from this process until it closes, and starts its thread pool.
     *
     * @param services for each {@link ComponentName#getClassName() class name}, what makes a new instance
     * @throws SecurityException if the policy does not let this user add the package's name
     */
    public static void attach(BinderProcess process, String packageName, Map<String, Supplier<Service>> services) {
        Map<String, Supplier<Service>> hosted = new HashMap<>();
        services.forEach(
                (className, maker) -> hosted.put(className, () -> maker.get().hostedBy(process)));
        process.startThreadPool();
        Host.publish(Client.of(process), packageName, hosted);
    }

    private static Supplier<Service> load(String className) {
        Constructor<? extends Service> constructor;
        try {
            constructor = Class.forName(className).asSubclass(Service.class).getConstructor();
        } catch (ClassNotFoundException e) {
            throw new IllegalArgumentException(className + " is not on the class path", e);
        } catch (ClassCastException e) {
            throw new IllegalArgumentException(className + " does not extend " + Service.class.getName(), e);
        } catch (NoSuchMethodException e) {
            throw new IllegalArgumentException(className + " has no public constructor without parameters", e);
        }
        return () -> {
            try {
                return constructor.newInstance();
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException(Objects.requireNonNullElse(e.getCause(), e));
            }
        };
    }
}
