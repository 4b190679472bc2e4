package io.jbinder.tests.chaos;

import io.jbinder.tests.harness.ChildJvm;
import io.jbinder.tests.harness.Jvms;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/** Starts the JVMs of a run, and ends whichever are left. */
final class Launcher {
    private final List<ChildJvm> started = new ArrayList<>();
    private final List<String> options = new ArrayList<>(List.of("-Xss512k", "-Djbinder.managerWaitMs=600000"));
    private String classPath = Jvms.CLASS_PATH;
    private boolean closed;

    synchronized ChildJvm launch(String... own) throws IOException {
        if (closed) {
            throw new IllegalStateException("The run is over");
        }
        ChildJvm jvm = new ChildJvm(
                List.of(), Stream.concat(options.stream(), Stream.of(own)).toList(), classPath);
        started.add(jvm);
        return jvm;
    }

    /** A JVM archives only classes that come from jars. */
    synchronized void packClasses(Path directory) {
        List<String> jars = new ArrayList<>();
        for (String entry : classPath.split(File.pathSeparator)) {
            String jar = Files.isDirectory(Path.of(entry))
                    ? directory.resolve(jars.size() + ".jar").toString()
                    : entry;
            if (!jar.equals(entry)) {
                ToolProvider.findFirst("jar").orElseThrow().run(System.out, System.err, "c0f", jar, "-C", entry, ".");
            }
            jars.add(jar);
        }
        classPath = String.join(File.pathSeparator, jars);
    }

    synchronized void addOption(String option) {
        options.add(option);
    }

    synchronized void close() {
        closed = true;
        started.forEach(ChildJvm::kill);
    }
}
