package io.jbinder.jmh.internal.run;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.jbinder.jmh.internal.suite.Case;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What to run, and how. It travels to the {@link Conductor} as one line of JSON.
 *
 * @param jvmOptions for every measured JVM, on both sides and of the peers too
 * @param profilers JMH's, each as {@code NAME[:OPTIONS]}
 * @param profileEvent what async-profiler samples, if anything
 * @param referee the socket through which this run takes turns with another build's, if it does
 * @param repository where to look for the commit
 * @param out the run directory, which appears when the run is complete
 */
public record Plan(
        List<String> suites,
        int rounds,
        double warmUpSeconds,
        double measuredSeconds,
        List<String> jvmOptions,
        List<String> profilers,
        @Nullable String profileEvent,
        @Nullable String referee,
        String repository,
        String out) {

    /** A pool that never sleeps cannot stand aside, and JMH's own profilers would also watch a fork that waits. */
    boolean takesTurns() {
        return profilers.isEmpty() && jvmOptions.stream().noneMatch("-Djbinder.wait=spin"::equalsIgnoreCase);
    }

    /** Beside another build, that build is the peer, and every case needs a fork in each round to be paired with. */
    boolean measures(Case candidate, int round) {
        return referee != null ? !candidate.foreign() : round == 1 || !candidate.isSingleShot();
    }

    static Plan parse(String line) throws IOException {
        return new ObjectMapper().readValue(line, Plan.class);
    }

    String toLine() throws IOException {
        return new ObjectMapper().writeValueAsString(this);
    }
}
