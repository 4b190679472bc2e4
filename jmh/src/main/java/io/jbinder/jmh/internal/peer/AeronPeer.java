package io.jbinder.jmh.internal.peer;

import io.jbinder.jmh.internal.rig.Echo;
import io.jbinder.jmh.internal.rig.Feed;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.jmh.internal.rig.Server;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** The door to Aeron, whose jar holds another Agrona than ours and so runs in a class loader of its own. */
public final class AeronPeer implements Server {
    /** A server's first argument: it checks a stream where it would otherwise answer. */
    public static final String STREAM = "stream";

    private static final String JAR = "aeron-all.jar";
    private static final String ISOLATED_PACKAGE = "io.jbinder.jmh.internal.aeron.";

    /** The caller's side, as it looks from outside the class loader. */
    public interface Client extends Echo, Feed, AutoCloseable {
        @Override
        void close();
    }

    public static Client open(Rig rig, int size, boolean stream) throws IOException, ReflectiveOperationException {
        try (InputStream jar = AeronPeer.class.getResourceAsStream(JAR)) {
            Files.copy(Objects.requireNonNull(jar, JAR), rig.folders().files().resolve(JAR));
        }
        rig.start(AeronPeer.class, stream ? STREAM : "echo", size);
        return rig.own(load(rig.folders(), "AeronClient", Client.class)
                .getConstructor(Rig.Folders.class, int.class)
                .newInstance(rig.folders(), size));
    }

    @Override
    public void start(Rig.Folders folders, List<String> arguments) throws Exception {
        load(folders, "AeronServer", Server.class)
                .getConstructor()
                .newInstance()
                .start(folders, arguments);
    }

    private static <T> Class<? extends T> load(Rig.Folders folders, String name, Class<T> type)
            throws IOException, ClassNotFoundException {
        // Aeron's own samples run without bounds checks. Our Agrona reads the property too, so it is only lent.
        String unchecked = "agrona.disable.bounds.checks";
        ClassLoader loader =
                new IsolatingLoader(folders.files().resolve(JAR).toUri().toURL());
        System.setProperty(unchecked, "true");
        try {
            Class.forName("org.agrona.concurrent.UnsafeBuffer", true, loader);
            Class.forName("org.agrona.DirectBuffer", true, loader);
        } finally {
            System.clearProperty(unchecked);
        }
        return loader.loadClass(ISOLATED_PACKAGE + name).asSubclass(type);
    }

    private static final class IsolatingLoader extends URLClassLoader {
        IsolatingLoader(URL aeronJar) {
            super(
                    new URL[] {
                        aeronJar,
                        AeronPeer.class.getProtectionDomain().getCodeSource().getLocation()
                    },
                    AeronPeer.class.getClassLoader());
        }

        @Override
        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (Stream.of("io.aeron.", "org.agrona.", ISOLATED_PACKAGE).noneMatch(name::startsWith)) {
                return super.loadClass(name, resolve);
            }
            synchronized (getClassLoadingLock(name)) {
                Class<?> loaded = findLoadedClass(name);
                return loaded != null ? loaded : findClass(name);
            }
        }
    }
}
