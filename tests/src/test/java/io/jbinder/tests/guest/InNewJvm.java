package io.jbinder.tests.guest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.platform.internal.os.Linux;
import io.jbinder.tests.faults.Confined;
import io.jbinder.tests.harness.Jvms;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** For tests of a JVM's first use of the library. Each has an empty working directory and temp directory. */
abstract class InNewJvm {
    @TempDir
    Path root;

    Path work;
    Path temp;
    Path world;

    @BeforeEach
    void makeFolders() throws IOException {
        assumeTrue(Linux.isAvailable(), "the shared driver needs Linux");
        work = Files.createDirectory(root.resolve("work"));
        temp = Files.createDirectory(root.resolve("temp"));
        world = root.resolve("world");
    }

    static Jvms.Jdk jdk24OrLater() throws IOException {
        Jvms.Jdk newest = Jvms.newer().orElse(Jvms.CURRENT);
        assumeTrue(newest.version() >= 24, "no JDK 24 or later is installed");
        return newest;
    }

    /** All that the program prints. Its first argument is the directory of a world. */
    List<String> run(Class<?> main, String... options) throws Exception {
        return run(command(Jvms.CURRENT, Jvms.CLASS_PATH, main, options));
    }

    List<String> command(Jvms.Jdk jdk, String classPath, Class<?> main, String... options) {
        List<String> all = new ArrayList<>(List.of("-Djava.io.tmpdir=" + temp));
        all.addAll(List.of(options));
        List<String> command = new ArrayList<>(Jvms.command(jdk, classPath, all, main));
        command.add(world.toString());
        return command;
    }

    List<String> run(List<String> command) throws Exception {
        Path output = root.resolve("output");
        Process jvm = new ProcessBuilder(command)
                .directory(work.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(jvm.waitFor()).as(Files.readString(output)).isZero();
            return Files.readAllLines(output);
        } finally {
            jvm.descendants().forEach(ProcessHandle::destroyForcibly);
            jvm.destroyForcibly();
        }
    }

    /** Skips the test unless the command works here. */
    static void assumeRuns(String... command) throws InterruptedException {
        Confined.assumeRuns(List.of(command));
    }
}
