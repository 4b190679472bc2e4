package io.jbinder.perf.internal.report;

import io.jbinder.perf.internal.peers.PeerRatio;
import io.jbinder.perf.internal.print.Escape;
import io.jbinder.perf.internal.print.Figures;
import io.jbinder.perf.internal.run.BadInputException;
import io.jbinder.perf.internal.run.Machine;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.run.RunInfo;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hipparchus.stat.StatUtils;

/**
 * The headline ratios as a static SVG for a README. It has no script, and it brings its own background, so it stays
 * readable where a site's theme differs from the system's.
 */
public final class RatioChart {
    private static final int WIDTH = 860;
    private static final int MARGIN = 24;
    private static final int PLOT_LEFT = 430;
    private static final int PLOT_RIGHT = WIDTH - 80;
    private static final int TOP = 92;
    private static final int ROW = 44;
    private static final int MAX_LABEL = 58;
    private static final String STYLE = """
            text{font:14px -apple-system,"Segoe UI",Helvetica,Arial,sans-serif;fill:#1c2330}
            .card{fill:#fff;stroke:#d8dde5}.title{font-size:17px;font-weight:600}.value{font-weight:600}
            .soft{font-size:12px;fill:#5a6575}.grid{stroke:#e6e9ef}.par{stroke:#5a6575}
            .ahead{fill:#2563c9}.behind{fill:#c8610c}
            @media (prefers-color-scheme:dark){
            text{fill:#e6eaf0}.card{fill:#151a22;stroke:#2c3440}.soft{fill:#9aa5b4}.grid{stroke:#262e39}
            .par{stroke:#9aa5b4}.ahead{fill:#62a0ff}.behind{fill:#f0a050}}
            """;

    private final List<PeerRatio> ratios;
    private final double lowestPower;
    private final double highestPower;
    private final StringBuilder svg = new StringBuilder();

    private RatioChart(List<PeerRatio> ratios) {
        this.ratios = ratios;
        double[] powers = ratios.stream()
                .mapToDouble(ratio -> Math.log10(advantage(ratio)))
                .toArray();
        this.lowestPower = Math.min(0, StatUtils.min(powers));
        this.highestPower = Math.max(Math.log10(2), StatUtils.max(powers));
    }

    /** Draws the pairs marked as headlines, or all of them if none is. */
    public static String svg(Run run) {
        List<PeerRatio> measured =
                PeerRatio.of(run).stream().filter(ratio -> !ratio.isMissing()).toList();
        List<PeerRatio> headlines =
                measured.stream().filter(ratio -> ratio.pair().headline()).toList();
        if (measured.isEmpty()) {
            throw new BadInputException("there are no ratios to draw: no benchmark of the run has a measured peer");
        }
        return new RatioChart(headlines.isEmpty() ? measured : headlines).draw(run.info());
    }

    private String draw(RunInfo info) {
        int bottom = TOP + ROW * ratios.size();
        int height = bottom + 40;
        add("<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %1$d %2$d'>", WIDTH, height);
        add("<title>Speed relative to each peer</title><style>%s</style>", STYLE);
        add("<rect class='card' x='.5' y='.5' width='%d' height='%d' rx='8'/>", WIDTH - 1, height - 1);
        text("title", MARGIN, 36, "start", "Speed relative to each peer");
        text("soft", MARGIN, 56, "start", "Times as fast, on a log scale. Right of 1× is ahead, left of it behind.");
        for (int power = (int) Math.ceil(lowestPower); power <= highestPower; power++) {
            double x = x(Math.pow(10, power));
            add("<path class='%s' d='M%.1f %dV%d'/>", power == 0 ? "par" : "grid", x, TOP - 4, bottom);
            text(
                    "soft",
                    x,
                    TOP - 10,
                    "middle",
                    BigDecimal.ONE.scaleByPowerOfTen(power).toPlainString() + "×");
        }
        for (int row = 0; row < ratios.size(); row++) {
            drawRow(ratios.get(row), TOP + ROW * row);
        }
        Machine machine = info.machine();
        String where = Stream.of(
                        machine == null ? null : machine.describe(), info.jdk() == null ? null : "JDK " + info.jdk())
                .filter(Objects::nonNull)
                .collect(Collectors.joining(" · "));
        text("soft", MARGIN, bottom + 22, "start", where);
        return svg + "</svg>\n";
    }

    private void drawRow(PeerRatio ratio, int top) {
        String figures = ratio.metricName() + " " + Figures.value(ratio.ours(), ratio.unit()) + " against "
                + Figures.value(ratio.peer(), ratio.unit());
        String versus = " vs " + ratio.peerName();
        boolean fits = (ratio.title() + versus).length() <= MAX_LABEL;
        text("work", MARGIN, top + 18, "start", fits ? ratio.title() + versus : shortened(ratio.title()));
        text(
                "soft",
                MARGIN,
                top + 34,
                "start",
                figures.replace(" us", " µs") + (fits ? "" : " for " + ratio.peerName()));
        double par = x(1);
        double end = x(advantage(ratio));
        add(
                "<rect class='%s' x='%.1f' y='%d' width='%.1f' height='20' rx='2'/>",
                ratio.isAhead() ? "ahead" : "behind", Math.min(par, end), top + 11, Math.max(2, Math.abs(end - par)));
        text(
                "value",
                Math.max(par, end) + 8,
                top + 26,
                "start",
                Figures.ratio(advantage(ratio)).replace('x', '×'));
    }

    /** Times and rates on one scale: above 1, ours is faster. */
    private static double advantage(PeerRatio ratio) {
        return ratio.higherIsBetter() ? ratio.ratio() : 1 / ratio.ratio();
    }

    private double x(double advantage) {
        return PLOT_LEFT
                + (PLOT_RIGHT - PLOT_LEFT) * (Math.log10(advantage) - lowestPower) / (highestPower - lowestPower);
    }

    private static String shortened(String label) {
        return label.length() <= MAX_LABEL ? label : label.substring(0, MAX_LABEL - 1) + "…";
    }

    private void text(String style, double x, int y, String anchor, String text) {
        add("<text class='%s' x='%.1f' y='%d' text-anchor='%s'>%s</text>", style, x, y, anchor, Escape.xml(text));
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on our class path.
    private void add(String format, Object... arguments) {
        svg.append(String.format(Locale.ROOT, format, arguments)).append('\n');
    }
}
