package io.jbinder.tests.harness;

import io.jbinder.platform.internal.jvm.JvmFlags;
import io.jbinder.platform.internal.memory.Memory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds JDKs, and builds their command lines. */
public final class Jvms {
    /** An installed JDK. */
    public record Jdk(Path home, int version) {}

    public static final Jdk CURRENT =
            new Jdk(Path.of(System.getProperty("java.home")), Runtime.version().feature());
    public static final String CLASS_PATH = System.getProperty("java.class.path");

    private static final Pattern VERSION = Pattern.compile("JAVA_VERSION=\"(\\d+)");

    private Jvms() {}

    /** The newest JDK beside this one, if it is newer. */
    public static Optional<Jdk> newer() throws IOException {
        return all().stream().filter(jdk -> jdk.version() > CURRENT.version()).reduce((older, newer) -> newer);
    }

    /** This JDK, and one of each later version that is installed beside it, oldest first. */
    public static List<Jdk> all() throws IOException {
        Map<Integer, Jdk> byVersion = new TreeMap<>(Map.of(CURRENT.version(), CURRENT));
        try (Stream<Path> homes = Files.list(CURRENT.home().getParent())) {
            homes.map(Jvms::at)
                    .filter(jdk -> jdk.version() > CURRENT.version())
                    .forEach(jdk -> byVersion.put(jdk.version(), jdk));
        }
        return List.copyOf(byVersion.values());
    }

    /** The options that the library needs on that JDK. */
    public static List<String> flags(Jdk jdk) {
        return JvmFlags.requiredOn(jdk.version());
    }

    /** A JVM that starts quickly and, when killed, leaves no file. Later options win. */
    public static List<String> command(Jdk jdk, String classPath, List<String> options, Class<?> main) {
        List<String> command = new ArrayList<>(List.of(
                jdk.home().resolve("bin/java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData"));
        command.addAll(flags(jdk));
        // A suite that runs without Unsafe has its children do the same.
        if (!Memory.usesUnsafe()) {
            command.add("--sun-misc-unsafe-memory-access=deny");
        }
        Optional.ofNullable(System.getProperty(Bridge.PROPERTY))
                .ifPresent(kind -> command.add("-D" + Bridge.PROPERTY + "=" + kind));
        command.addAll(options);
        command.addAll(List.of("-cp", classPath, main.getName()));
        return command;
    }

    private static Jdk at(Path home) {
        try {
            Matcher version = VERSION.matcher(Files.readString(home.resolve("release")));
            return new Jdk(home, version.find() ? Integer.parseInt(version.group(1)) : 0);
        } catch (IOException noJdk) {
            return new Jdk(home, 0);
        }
    }
}
