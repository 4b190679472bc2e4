package io.jbinder.perf.internal.read;

import io.jbinder.perf.internal.run.Result;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A result as one file gives it.
 *
 * @param setup all that the file says of where it was measured; results with different setups are not forks
 * @param target the name that the file gives to this part of itself; usually empty
 */
record Reading(Result result, String setup, String target) {
    Reading(Result result, String setup) {
        this(result, setup, "");
    }

    /** The options that tune a JVM. Properties and paths are left out, as they often differ from round to round. */
    static String tuning(Stream<String> jvmOptions) {
        return jvmOptions
                .filter(option -> option.startsWith("-X") && !option.contains("/") && !option.contains("\\"))
                .collect(Collectors.joining(" "));
    }
}
