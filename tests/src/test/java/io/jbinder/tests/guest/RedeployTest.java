package io.jbinder.tests.guest;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.engine.Driver;
import io.jbinder.platform.internal.jvm.Cleanups;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Jvms;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.WeakReference;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.apache.catalina.core.StandardContext;
import org.apache.catalina.startup.Tomcat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Redeploys an application in a real Tomcat, whose threads outlive it. */
class RedeployTest extends InNewJvm {
    private static final int DEPLOYMENTS = 3;

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void noClassLoaderSurvives(boolean bundled) throws Exception {
        Path classes = Files.createDirectories(work.resolve("app/WEB-INF/classes"));
        Path lib = Files.createDirectory(classes.resolveSibling("lib"));
        List<String> container = new ArrayList<>();
        for (String name : Jvms.CLASS_PATH.split(":")) {
            Path entry = Path.of(name);
            if (entry.endsWith("test-classes")) {
                copy(entry, classes, ".*/(RedeployTest\\$App|Stay|Teller)[^/]*");
            }
            if (!bundled || !name.matches(".*/(jbinder-)?(platform|parcel|engine|servicemanager)/.*")) {
                container.add(name);
            } else if (Files.isDirectory(entry)) {
                copy(entry, classes, ".*/io/jbinder/.*");
            } else {
                Files.copy(entry, lib.resolve(entry.getFileName()));
            }
        }

        // With these, Tomcat looks for thread-locals that an application has left, and warns of them.
        List<String> output = run(command(
                Jvms.CURRENT,
                String.join(":", container),
                Container.class,
                "--add-opens=java.base/java.lang=ALL-UNNAMED",
                "--add-opens=java.base/java.io=ALL-UNNAMED",
                "--add-opens=java.rmi/sun.rmi.transport=ALL-UNNAMED"));

        assertThat(output)
                .hasSize(DEPLOYMENTS + 1)
                .containsOnly("CHRONICLE_BYTES, bundled: " + bundled, "all unloaded");
    }

    @Test
    void whatThePoolsStillHoldIsFreedWithTheLibrary() throws Exception {
        AtomicBoolean freed = new AtomicBoolean();
        URL platform = Cleanups.class.getProtectionDomain().getCodeSource().getLocation();
        registerInCopy(platform, () -> freed.set(true));

        Await.untilCollected("the clean-up runs", freed::get);
    }

    /** The owner outlives the library, so only its unloading can run the action. */
    private static void registerInCopy(URL platform, Runnable action) throws Exception {
        try (URLClassLoader library = new URLClassLoader(new URL[] {platform}, null)) {
            Class<?> cleanups = library.loadClass(Cleanups.class.getName());
            cleanups.getMethod("register", Object.class, Runnable.class)
                    .invoke(cleanups.getField("SHARED").get(null), Object.class, action);
        }
    }

    private static void copy(Path from, Path to, String pattern) throws IOException {
        try (Stream<Path> files = Files.walk(from)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                if (file.toString().matches(pattern)) {
                    Path copy = to.resolve(from.relativize(file));
                    Files.createDirectories(copy.getParent());
                    Files.copy(file, copy);
                }
            }
        }
    }

    /** The application. */
    public static final class App extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws ServletException {
            try {
                ClassLoader own = Thread.currentThread().getContextClassLoader();
                if (getClass().getClassLoader() != own || Stay.class.getClassLoader() != own) {
                    throw new AssertionError("The container has loaded the application");
                }
                Object arenas = Stay.inBothDrivers(Path.of(getInitParameter("world")));
                response.getWriter().print(arenas + ", bundled: " + (Driver.class.getClassLoader() == own));
            } catch (Exception e) {
                throw new ServletException(e);
            }
        }
    }

    static final class Container {
        public static void main(String[] args) throws Exception {
            Logger.getLogger("").getHandlers()[0].setLevel(Level.WARNING);
            Tomcat tomcat = new Tomcat();
            tomcat.setPort(0);
            tomcat.getConnector().setProperty("address", "127.0.0.1");
            tomcat.getHost();
            tomcat.start();
            List<WeakReference<?>> loaders = new ArrayList<>();
            for (int i = 0; i < DEPLOYMENTS; i++) {
                loaders.add(deployAndStop(tomcat, args[0]));
            }
            // Tomcat reports at this level if a finalizer makes a stopped application load a class.
            Logger.getLogger("").getHandlers()[0].setLevel(Level.INFO);
            for (int i = 0; i < 200 && loaders.stream().anyMatch(each -> each.get() != null); i++) {
                System.gc();
                Thread.sleep(20);
            }
            System.runFinalization();
            Logger.getLogger("").getHandlers()[0].setLevel(Level.WARNING);
            System.out.println(loaders.stream().allMatch(each -> each.get() == null) ? "all unloaded" : "a leak");
            tomcat.stop();
            tomcat.destroy();
        }

        private static WeakReference<?> deployAndStop(Tomcat tomcat, String world) throws IOException {
            StandardContext context = (StandardContext)
                    tomcat.addContext("/app", Path.of("app").toAbsolutePath().toString());
            // By name, so that the application's class loader loads it.
            Tomcat.addServlet(context, "app", "io.jbinder.tests.guest.RedeployTest$App")
                    .addInitParameter("world", world);
            context.addServletMappingDecoded("/", "app");
            URI page = URI.create("http://127.0.0.1:" + tomcat.getConnector().getLocalPort() + "/app/");
            try (InputStream answer = page.toURL().openStream()) {
                System.out.println(new String(answer.readAllBytes(), StandardCharsets.UTF_8));
            }
            WeakReference<?> loader = new WeakReference<>(context.getLoader().getClassLoader());
            tomcat.getHost().removeChild(context);
            return loader;
        }
    }
}
