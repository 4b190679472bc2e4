package io.jbinder.platform.internal.os;

import java.io.BufferedInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/**
 * Holds a private copy of jffi, which cannot be moved to another package because its native stub knows its name. A
 * class that fails to initialise stays failed, so each attempt to start has a loader of its own.
 */
final class JffiLoader extends ClassLoader {
    private static final String FOLDER_PROPERTY = "jbinder.nativeDir";
    private static final String BRIDGE = "JffiCalls";
    private static final String SUFFIX = ".class";

    private final Map<String, byte[]> classes = new HashMap<>();

    private JffiLoader() {
        super("jbinder-native", JffiLoader.class.getClassLoader());
    }

    /** Throws an IllegalStateException with the remedy if native code cannot be had. */
    static NativeCalls start() {
        // The second is jffi's own setting.
        String folder = System.getProperty(
                FOLDER_PROPERTY, System.getProperty("jffi.extract.dir", System.getProperty("java.io.tmpdir")));
        try {
            return new JffiLoader().startFrom(Path.of(folder).toAbsolutePath());
        } catch (IOException | ReflectiveOperationException | InvalidPathException | LinkageError e) {
            Throwable cause = e instanceof InvocationTargetException thrown ? thrown.getCause() : e;
            String remedy = cause instanceof IllegalCallerException
                    ? "Add the option --enable-native-access=ALL-UNNAMED"
                    : "Name a folder that this user can write to and that is not mounted noexec, with -D"
                            + FOLDER_PROPERTY + "=FOLDER";
            throw new IllegalStateException(
                    "JBinder cannot load its native code from " + folder + " (" + cause + "). " + remedy
                            + ". Calls within one JVM need no native code",
                    cause);
        }
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        byte[] code = classes.get(name);
        if (code == null) {
            return super.loadClass(name, resolve);
        }
        Class<?> known = findLoadedClass(name);
        return known != null ? known : defineClass(name, code, 0, code.length);
    }

    private NativeCalls startFrom(Path folder) throws IOException, ReflectiveOperationException {
        String bridge = JffiLoader.class.getPackageName() + "." + BRIDGE;
        try (InputStream code = resource(BRIDGE + SUFFIX)) {
            classes.put(bridge, code.readAllBytes());
        }
        readJffi();
        Path stub = Files.createFile(
                folder.resolve("jbinder-" + Long.toHexString(Secrets.next()) + ".so"),
                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        try {
            try (InputStream in = resource("jni/" + (Linux.isArm() ? "aarch64" : "x86_64") + "-Linux/libjffi-1.2.so");
                    OutputStream out = Files.newOutputStream(stub, LinkOption.NOFOLLOW_LINKS)) {
                in.transferTo(out);
            }
            return (NativeCalls) loadClass(bridge).getConstructor(String.class).newInstance(stub.toString());
        } finally {
            Files.deleteIfExists(stub);
        }
    }

    private void readJffi() throws IOException {
        try (ZipInputStream jar = new ZipInputStream(new BufferedInputStream(resource("jffi.jar")))) {
            for (ZipEntry entry = jar.getNextEntry(); entry != null; entry = jar.getNextEntry()) {
                String path = entry.getName();
                if (path.endsWith(SUFFIX)) {
                    classes.put(
                            path.substring(0, path.length() - SUFFIX.length()).replace('/', '.'), jar.readAllBytes());
                }
            }
        }
    }

    private static InputStream resource(String name) throws FileNotFoundException {
        InputStream in = JffiLoader.class.getResourceAsStream(name);
        if (in == null) {
            throw new FileNotFoundException("the resource " + name + " is not beside " + JffiLoader.class.getName());
        }
        return in;
    }
}
