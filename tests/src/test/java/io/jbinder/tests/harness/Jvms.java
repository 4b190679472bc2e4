package io.jbinder.tests.harness;

import io.jbinder.parcel.internal.os.JvmFlags;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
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
        try (Stream<Path> homes = Files.list(CURRENT.home().getParent())) {
            return homes.map(Jvms::at)
                    .filter(jdk -> jdk.version() > CURRENT.version())
                    .max(Comparator.comparingInt(Jdk::version));
        }
    }

    /** The options that the library needs on that JDK. */
    public static List<String> flags(Jdk jdk) {
        Set<String> flags = new LinkedHashSet<>(JvmFlags.required());
        if (jdk.version() >= 24) {
            flags.addAll(List.of("--enable-native-access=ALL-UNNAMED", "--sun-misc-unsafe-memory-access=allow"));
        }
        return List.copyOf(flags);
    }

    /** A JVM that starts quickly and, when killed, leaves no file. Later options win. */
    public static List<String> command(Jdk jdk, String classPath, List<String> options, Class<?> main) {
        List<String> command = new ArrayList<>(List.of(
                jdk.home().resolve("bin/java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData"));
        command.addAll(flags(jdk));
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
