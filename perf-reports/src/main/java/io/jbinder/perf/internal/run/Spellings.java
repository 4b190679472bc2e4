package io.jbinder.perf.internal.run;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Recognises one benchmark in files that spell it differently. A text table shortens the package and has no threads,
 * and a spreadsheet turns 1000 into 1000.0. Stored runs keep their own spelling, so nothing in them can collide.
 */
public final class Spellings {
    private static final Pattern WHOLE = Pattern.compile("-?(0|[1-9]\\d{0,30})([.,]0{1,2}|\\.0{4,9})?");
    private static final Pattern GROUPED = Pattern.compile("-?[1-9]\\d{0,2}([,.' \u00a0\u202f]\\d{3}){1,9}");
    private static final Pattern SCIENTIFIC = Pattern.compile("-?\\d(\\.\\d{1,30})?[eE]\\+?\\d{1,2}");

    private Spellings() {}

    /** Spells the benchmarks of {@code run} as {@code model} does, wherever exactly one of each can be meant. */
    public static Run align(Run run, Run model) {
        Map<Object, List<BenchmarkId>> strays = unmatched(run, model);
        Map<Object, List<BenchmarkId>> wanted = unmatched(model, run);
        Map<BenchmarkId, BenchmarkId> renamed = new HashMap<>();
        strays.forEach((key, ids) -> {
            for (BenchmarkId id : ids) {
                List<BenchmarkId> meant = alike(id, wanted.getOrDefault(key, List.of()));
                if (meant.size() == 1 && alike(meant.get(0), ids).size() == 1) {
                    renamed.put(id, meant.get(0));
                }
            }
        });
        if (renamed.isEmpty()) {
            return run;
        }
        Map<BenchmarkId, Result> results = new LinkedHashMap<>();
        run.results().forEach((id, result) -> {
            BenchmarkId spelled = renamed.getOrDefault(id, id);
            results.put(spelled, result.as(spelled));
        });
        return new Run(run.info(), results, run.pairs(), run.series());
    }

    /** Whether {@code shortName} is {@code name} without its first packages, or with their initials alone. */
    public static boolean abbreviates(String shortName, String name) {
        String[] brief = shortName.split("\\.", -1);
        String[] full = name.split("\\.", -1);
        int dropped = full.length - brief.length;
        for (int i = 0; dropped >= 0 && i < brief.length; i++) {
            boolean isInitial = i < brief.length - 2 && brief[i].length() == 1;
            if (!(isInitial ? full[dropped + i].startsWith(brief[i]) : full[dropped + i].equals(brief[i]))) {
                return false;
            }
        }
        return dropped >= 0;
    }

    /** Whole numbers and truth values in one spelling. 1.10 and 1.1 stay apart, since they may be versions. */
    static Map<String, String> plain(Map<String, String> params) {
        Map<String, String> plain = new HashMap<>();
        params.forEach((name, value) -> plain.put(name.toLowerCase(Locale.ROOT), plain(value)));
        return plain;
    }

    private static String plain(String value) {
        if (WHOLE.matcher(value).matches()) {
            return value.replaceFirst("[.,].*", "");
        }
        if (GROUPED.matcher(value).matches()) {
            return value.replaceAll("[^-\\d]", "");
        }
        if (SCIENTIFIC.matcher(value).matches()) {
            return new BigDecimal(value).stripTrailingZeros().toPlainString();
        }
        // Old JMH versions lose the space after a comma.
        String lower = value.toLowerCase(Locale.ROOT);
        return lower.equals("true") || lower.equals("false") ? lower : value.replace(", ", ",");
    }

    /** The benchmarks that {@code other} lacks, by what every spelling shares. */
    private static Map<Object, List<BenchmarkId>> unmatched(Run run, Run other) {
        return run.results().keySet().stream()
                .filter(id -> other.result(id).isEmpty())
                .collect(Collectors.groupingBy(id -> List.of(id.method(), id.mode(), plain(id.params()))));
    }

    private static List<BenchmarkId> alike(BenchmarkId id, List<BenchmarkId> others) {
        return others.stream()
                .filter(other -> abbreviates(id.name(), other.name()) || abbreviates(other.name(), id.name()))
                .filter(other -> id.threads() == other.threads()
                        || id.threads() == BenchmarkId.UNKNOWN_THREADS
                        || other.threads() == BenchmarkId.UNKNOWN_THREADS)
                .toList();
    }
}
