package io.jbinder.perf.internal.read;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The columns of JMH's CSV and text tables, under the titles that its versions gave them. R and pandas put dots
 * or underscores for a title's other signs. */
enum Column {
    BENCHMARK("Benchmark", "benchmark"),
    MODE("Mode", "mode"),
    THREADS("Threads", "threads|thr"),
    SAMPLES("Samples", "samples|cnt|count"),
    SCORE("Score", "score|mean"),
    ERROR("Score Error", "((score|mean)[ _.]?)?error[^a-z]*+"),
    UNIT("Unit", "units?");

    private static final Pattern PARAM = Pattern.compile("(?i)param(?: ?:|\\.\\.?|__?)(.*)|\\((.*)\\)");

    private final String title;
    private final Pattern titles;

    Column(String title, String titles) {
        this.title = title;
        this.titles = Pattern.compile(titles, Pattern.CASE_INSENSITIVE);
    }

    static Optional<Column> titled(String title) {
        return Stream.of(values()).filter(column -> column.hasTitle(title)).findFirst();
    }

    /** The name of the parameter that a column of this title holds. */
    static Optional<String> param(String title) {
        Matcher param = PARAM.matcher(title);
        return param.matches()
                ? Optional.of(param.group(param.group(1) == null ? 2 : 1).strip())
                : Optional.empty();
    }

    boolean hasTitle(String text) {
        return titles.matcher(text).matches();
    }

    String title() {
        return title;
    }
}
