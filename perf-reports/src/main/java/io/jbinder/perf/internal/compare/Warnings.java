package io.jbinder.perf.internal.compare;

import io.jbinder.perf.internal.run.Machine;
import io.jbinder.perf.internal.run.Result;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.run.RunInfo;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Collects what a reader should know before trusting a comparison, each thing once. */
final class Warnings {
    private final Run now;
    private final Set<String> warnings = new LinkedHashSet<>();

    Warnings(Run now) {
        this.now = now;
    }

    void compared(Baseline baseline, Gauge gauge) {
        RunInfo before = baseline.latest().info();
        RunInfo after = now.info();
        Machine oldMachine = before.machine();
        Machine newMachine = after.machine();
        if (oldMachine != null && newMachine != null && !oldMachine.equals(newMachine)) {
            warnings.add(
                    "The machines differ: " + oldMachine.describe() + " before, " + newMachine.describe() + " now.");
        }
        if (before.jdk() != null && after.jdk() != null && !before.jdk().equals(after.jdk())) {
            warnings.add("The JDKs differ: " + before.jdk() + " before, " + after.jdk() + " now.");
        }
        boolean oneFork = Stream.of(baseline.latest(), now)
                .flatMap(run -> run.result(gauge.id()).stream())
                .anyMatch(result -> result.score().forks().size() == 1);
        if (oneFork && baseline.runs().size() == 1) {
            warnings.add(
                    "Some results have one fork, or come from CSV or a table, so the spread between JVMs is assumed."
                            + " JSON with five forks or more gives firmer verdicts.");
        }
    }

    void presumedRounds(List<Result.Part> files) {
        warnings.add("Files such as " + files.get(0).file() + " and "
                + files.get(files.size() - 1).file() + " are taken for rounds of one setup."
                + " If they come from different machines or targets, name them like host-1.json.");
    }

    void turnsLeftOut() {
        warnings.add("A peer's speed varied more than twofold, so only turns in which it ran alike are compared.");
    }

    void notPaired() {
        warnings.add("Some results have one fork, or more on one side than on the other, so they are not paired.");
    }

    void peerMissing() {
        warnings.add("Some peers are missing on one side, so their benchmarks are judged without them.");
    }

    void firstRun() {
        warnings.add("There is no earlier run, so this comparison cannot show a regression.");
    }

    List<String> list() {
        return List.copyOf(warnings);
    }
}
