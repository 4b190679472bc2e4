package io.jbinder.jmh.internal.rig;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Starts JVMs like this one. */
public final class Jvms {
    /** Options that belong to one JVM: JMH's hints to its fork, and a debugger's port. */
    private static final Pattern PRIVATE_OPTION =
            Pattern.compile("-XX:CompileCommandFile=.*|-DcompilerBlackholes.*|-agentlib:jdwp.*");

    private Jvms() {}

    public static List<String> inheritedOptions() {
        return ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(PRIVATE_OPTION.asMatchPredicate().negate())
                .toList();
    }

    public static ProcessBuilder of(List<String> options, Class<?> main, List<String> arguments) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(options);
        // A JVM that is killed would leave its counters in /tmp.
        command.add("-XX:-UsePerfData");
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
        command.addAll(arguments);
        return new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
    }
}
