package io.jbinder.tests.faults;

import static io.jbinder.tests.harness.Await.until;

import io.jbinder.tests.harness.Actor;
import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.stream.Stream;

/** What a JVM holds of the kernel's. */
public record Usage(int descriptors, int mappings) implements Serializable {
    public static Usage now() throws IOException {
        try (Stream<String> maps = Files.lines(Path.of("/proc/self/maps"))) {
            int mappings =
                    (int) maps.filter(line -> line.contains("memfd:jbinder")).count();
            return new Usage(channelDescriptors(), mappings);
        }
    }

    static Usage of(Actor actor) throws Exception {
        return actor.ask(stage -> now());
    }

    /** Waits until the actor holds no more than this. */
    void awaitIn(Actor actor) throws Exception {
        until("descriptors and mappings are back at " + this, () -> covers(of(actor)));
    }

    public boolean covers(Usage other) {
        return other.descriptors <= descriptors && other.mappings <= mappings;
    }

    /** The JVM opens the jars of its class path when it first needs them, and keeps them. */
    private static int channelDescriptors() throws IOException {
        int count = 0;
        for (File entry : new File("/proc/self/fd").listFiles()) {
            try {
                count += Files.readSymbolicLink(entry.toPath()).toString().endsWith(".jar") ? 0 : 1;
            } catch (NoSuchFileException closedMeanwhile) {
                // Such as the listing's own.
            }
        }
        return count;
    }
}
