package io.jbinder.tests.races;

import io.jbinder.tests.harness.Jvms;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.openjdk.jcstress.Main;

/** Runs the jcstress tests in a JVM of their own, with their report under {@code target/races}. */
public final class Races {
    private Races() {}

    /** Takes the seconds for each race, and a pattern for their names. */
    public static void main(String[] args) throws Exception {
        int seconds = args.length > 0 ? Integer.parseInt(args[0]) : 20;
        System.exit(command(seconds * 1000, args.length > 1 ? args[1] : ".")
                .inheritIO()
                .start()
                .waitFor());
    }

    static ProcessBuilder command(int millisEach, String pattern) throws IOException {
        List<String> command = Jvms.command(Jvms.CURRENT, Jvms.CLASS_PATH, List.of(), Main.class);
        command.addAll(List.of("-t", pattern, "-v", "-r", "report", "-time", String.valueOf(millisEach)));
        // Few forks, with the default compilers: each takes a second before it begins.
        command.addAll(List.of("-iters", "1", "-f", "1", "-fsm", "1", "-sc", "false", "-af", "NONE", "-pth", "false"));
        // Short strides keep the actors in step, and few rigs in use.
        command.addAll(List.of("-strideSize", "8", "-strideCount", "8"));
        command.addAll(List.of("-jvmArgs", String.join(" ", Jvms.flags(Jvms.CURRENT)) + " -XX:TieredStopAtLevel=4"));
        return new ProcessBuilder(command)
                .directory(Files.createDirectories(Path.of("target", "races")).toFile());
    }
}
