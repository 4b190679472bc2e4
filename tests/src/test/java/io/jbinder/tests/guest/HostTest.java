package io.jbinder.tests.guest;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.parcel.IBinder;
import io.jbinder.servicemanager.ServiceManager;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Calls;
import io.jbinder.tests.harness.Jvms;
import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

/** The JVM around the library is as it was. */
class HostTest extends InNewJvm {
    @Test
    void propertiesLoggingHooksThreadsAndFoldersAreUntouched() throws Exception {
        Files.writeString(root.resolve("system.properties"), "stray=loaded");

        assertThat(run(
                        Watchful.class,
                        "--add-opens=java.base/java.lang=ALL-UNNAMED",
                        "-Dchronicle.init.runnable=absent"))
                .containsExactly("INFO before", "CHRONICLE_BYTES", "INFO after");
        assertThat(work).isEmptyDirectory();
        assertThat(temp).isEmptyDirectory();
    }

    @Test
    void anApplicationWithoutALoggerStillGetsItsWarning() throws Exception {
        String withoutLogback = Stream.of(Jvms.CLASS_PATH.split(":"))
                .filter(entry -> !entry.contains("logback"))
                .collect(Collectors.joining(":"));

        List<String> output = run(command(Jvms.CURRENT, withoutLogback, LogsLater.class));

        assertThat(output.get(0)).isEqualTo("CHRONICLE_BYTES");
        assertThat(output.get(1)).contains("No SLF4J providers");
    }

    @Test
    void closedProcessesAreCollected() throws Exception {
        assertThat(run(Revisits.class)).containsExactly("collected");
    }

    static final class Watchful {
        public static void main(String[] args) throws Exception {
            LoggerFactory.getLogger("app").info("before");
            Map<Object, Object> properties = Map.copyOf(System.getProperties());
            Set<?> hooks = hooks();
            Set<Thread> threads = Thread.getAllStackTraces().keySet();

            Stay.main(args);

            Await.until(
                    "our threads end",
                    () -> threads.containsAll(Thread.getAllStackTraces().keySet()));
            assertThat(Map.copyOf(System.getProperties())).isEqualTo(properties);
            assertThat(hooks()).isEqualTo(hooks);
            LoggerFactory.getLogger("app").info("after");
        }

        private static Set<?> hooks() throws ReflectiveOperationException {
            Field hooks = Class.forName("java.lang.ApplicationShutdownHooks").getDeclaredField("hooks");
            hooks.setAccessible(true);
            return Set.copyOf(((Map<?, ?>) hooks.get(null)).keySet());
        }
    }

    static final class LogsLater {
        public static void main(String[] args) throws Exception {
            Stay.main(args);
            LoggerFactory.getLogger("app");
        }
    }

    /** The server stays open, and so does the thread that cleans up. */
    static final class Revisits {
        public static void main(String[] args) throws Exception {
            try (Driver driver = Driver.at(Path.of(args[0]))) {
                BinderProcess server = driver.open();
                ServiceManager.host(server).addService("echo", Calls.echo());
                server.startThreadPool();
                List<WeakReference<?>> closed = new ArrayList<>();
                for (int i = 0; i < 20; i++) {
                    closed.add(visit(driver));
                }
                Await.untilCollected("all go", () -> closed.stream().allMatch(each -> each.get() == null));
                System.out.println("collected");
            }
        }

        private static WeakReference<?> visit(Driver driver) throws Exception {
            try (BinderProcess process = driver.open()) {
                IBinder echo = ServiceManager.of(process).waitForService("echo");
                Calls.echoed(echo, new byte[5000]);
                Calls.call(echo, 1, data -> data.writeStrongBinder(new Binder()));
                return new WeakReference<>(process);
            }
        }
    }
}
