package io.jbinder.perf.internal.run;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** The metrics that we keep, under one spelling. JMH's other secondary metrics do not say which way is better. */
public final class MetricNames {
    public static final String SCORE = "score";
    public static final String MEDIAN = "p50";
    public static final String MAX = "max";
    public static final String ALLOCATION = "gc.alloc.rate.norm";
    public static final String CPU = "cpu";

    private static final Pattern PERCENTILE = Pattern.compile("p\\d{1,2}(\\.\\d{1,9})?");
    private static final Pattern JMH_QUANTILE = Pattern.compile("p0[.,]\\d{1,9}");
    // Before 1.37 JMH put a middle dot here, and files hold it in every state of decay.
    private static final Pattern MARK = Pattern.compile("^\\P{Alnum}+");

    private MetricNames() {}

    /** Our name for a secondary metric of the given benchmark method, if we keep it. */
    public static Optional<String> of(String label, String method) {
        boolean prefixed = label.startsWith(method)
                && MARK.matcher(label.substring(method.length())).find();
        return of(label).or(() -> prefixed ? of(label.substring(method.length())) : Optional.empty());
    }

    private static Optional<String> of(String label) {
        String name = MARK.matcher(label).replaceFirst("");
        if (name.equals("p1.00") || name.equals("p1,00")) {
            return Optional.of(MAX);
        }
        if (JMH_QUANTILE.matcher(name).matches()) {
            BigDecimal percent = new BigDecimal(name.substring(1).replace(',', '.')).movePointRight(2);
            return percent.signum() == 0 ? Optional.empty() : Optional.of(ofPercent(percent.doubleValue()));
        }
        return Optional.of(name)
                .filter(it -> isPercentile(it) || Set.of(MAX, ALLOCATION, CPU).contains(it));
    }

    public static String ofPercent(double percent) {
        return percent >= 100
                ? MAX
                : "p" + BigDecimal.valueOf(percent).stripTrailingZeros().toPlainString();
    }

    public static boolean isPercentile(String name) {
        return PERCENTILE.matcher(name).matches();
    }

    public static double percent(String percentile) {
        return Double.parseDouble(percentile.substring(1));
    }
}
