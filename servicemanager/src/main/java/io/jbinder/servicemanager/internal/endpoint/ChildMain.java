package io.jbinder.servicemanager.internal.endpoint;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.parcel.IBinder;
import io.jbinder.platform.internal.jvm.Threads;
import io.jbinder.servicemanager.ServiceManager;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.time.Duration;

/**
 * A child JVM, which serves one object. Its standard input is a pipe that only its parent holds, so the kernel ends
 * that input however the parent ends.
 */
public final class ChildMain {
    /** From the end of its input to its own, whatever its handlers and shutdown hooks do. */
    static final Duration TIME_TO_END = Duration.ofSeconds(3);

    private static final Duration TIME_TO_FINISH_CALLS = Duration.ofSeconds(2);
    private static final int FAILED = 1;

    private ChildMain() {}

    /** Takes the name to register, the interface, and the class that implements it. */
    @SuppressWarnings("CatchAndPrintStackTrace") // Standard error is how the parent learns the cause.
    public static void main(String[] args) {
        InputStream lifeline = System.in;
        System.setIn(InputStream.nullInputStream());
        // First, since a service's constructor may never return.
        Threads.startDaemon("binder:parent", () -> endAfter(lifeline));
        try {
            serve(args[0], create(Class.forName(args[1]), Class.forName(args[2])));
        } catch (ReflectiveOperationException | RuntimeException | Error e) {
            (e instanceof InvocationTargetException thrown ? thrown.getTargetException() : e).printStackTrace();
        }
        // The service may have started threads that would keep a useless JVM alive.
        System.exit(FAILED);
    }

    private static <T> IBinder create(Class<T> type, Class<?> implementation) throws ReflectiveOperationException {
        Constructor<?> constructor = implementation.getDeclaredConstructor();
        constructor.setAccessible(true);
        return Stubs.of(type).binderOf(type.cast(constructor.newInstance()));
    }

    /** Returns when the process has closed. It never becomes the manager, since it is expected to crash. */
    private static void serve(String name, IBinder service) {
        BinderProcess process = Driver.system().open();
        Runtime.getRuntime()
                .addShutdownHook(new Thread(() -> process.shutdown(TIME_TO_FINISH_CALLS), "binder:shutdown"));
        process.startThreadPool();
        ServiceManager.of(process).addService(name, service);
        process.joinThreadPool();
    }

    private static void endAfter(InputStream lifeline) {
        try {
            while (lifeline.read() >= 0) {
                // The parent writes nothing.
            }
            Threads.startDaemon("binder:exit", () -> System.exit(0));
            Thread.sleep(TIME_TO_END.toMillis());
        } catch (IOException | InterruptedException e) {
            // Without the pipe, nothing would end this JVM later.
        } finally {
            Runtime.getRuntime().halt(FAILED);
        }
    }
}
