package io.jbinder.cli.internal.perf;

import io.jbinder.perf.internal.compare.Comparison;
import io.jbinder.perf.internal.print.ComparisonJson;
import io.jbinder.perf.internal.print.ComparisonText;
import io.jbinder.perf.internal.run.BadInputException;
import io.jbinder.perf.internal.run.Run;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import picocli.CommandLine.Option;

/** How {@code compare} and {@code ab} judge, and how they print. */
final class VerdictOptions {
    @Option(names = "--format", paramLabel = "FORMAT", description = "terminal, markdown or json.")
    private String format = "terminal";

    @Option(names = "--threshold", paramLabel = "PERCENT", description = "The smallest change that counts.")
    private double thresholdPercent = 100 * Comparison.DEFAULT_THRESHOLD;

    /** Lets a command refuse bad options before it starts long work. */
    void check() {
        printer();
        if (!(thresholdPercent > 0 && Double.isFinite(thresholdPercent))) {
            throw new BadInputException("--threshold is " + thresholdPercent + ", and should be above 0");
        }
    }

    /** The smallest change that counts, as a fraction. */
    double threshold() {
        return thresholdPercent / 100;
    }

    /** Prints the comparison, and returns the exit status. Throws after printing if it decides nothing. */
    int judge(List<Run> earlier, Run now, Consumer<String> out) {
        return print(Comparison.of(earlier, now, threshold()), out);
    }

    /** The same for two runs, which may have taken turns. */
    int judge(Run before, Run after, boolean paired, Consumer<String> out) {
        return paired ? print(Comparison.paired(before, after, threshold()), out) : judge(List.of(before), after, out);
    }

    private int print(Comparison comparison, Consumer<String> out) {
        out.accept(printer().apply(comparison));
        comparison.whyUndecided().ifPresent(reason -> {
            throw new BadInputException("no verdict: " + reason);
        });
        return comparison.hasRegression() ? PerfSubcommand.REGRESSION : PerfSubcommand.OK;
    }

    private Function<Comparison, String> printer() {
        return switch (format.toLowerCase(Locale.ROOT)) {
            case "terminal" -> comparison -> new ComparisonText(comparison).terminal();
            case "markdown" -> comparison -> new ComparisonText(comparison).markdown();
            case "json" -> ComparisonJson::of;
            default ->
                throw new BadInputException("--format is '" + format + "', and should be terminal, markdown or json");
        };
    }
}
