package io.jbinder.perf.internal.print;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.perf.internal.Samples;
import io.jbinder.perf.internal.compare.Comparison;
import io.jbinder.perf.internal.run.Json;
import io.jbinder.perf.internal.run.Run;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class ComparisonTextTest {
    private static final String AWKWARD = "<b>|`x`*[a](b)\n@all \033[31m";

    private final Comparison comparison = Comparison.of(List.of(run(100)), run(120), Comparison.DEFAULT_THRESHOLD);

    @Test
    void theTerminalGetsFiguresAndNoControlCharacters() {
        assertThat(new ComparisonText(comparison).terminal())
                .containsPattern("100 ns +120 ns +\\+20.0% +\\+18.\\d% to \\+21.\\d% +slower")
                .contains("\\u000a@all \\u001b[31m")
                .endsWith("Regression: 1 slower.\n");
    }

    @Test
    void markdownKeepsParametersText() {
        assertThat(new ComparisonText(comparison).markdown())
                .contains("| B.c p=&lt;b&gt;\\|\\`x\\`\\*\\[a\\](b)\\\\u000a@&#8203;all \\\\u001b\\[31m | score |");
    }

    @Test
    void jsonHasTheExactNameAndTheChange() {
        Json benchmark = Json.parse(Path.of("out"), ComparisonJson.of(comparison))
                .get("benchmarks")
                .list()
                .get(0);
        assertThat(benchmark.get("params").get("p").text()).isEqualTo(AWKWARD);
        assertThat(benchmark.get("verdict").text()).isEqualTo("slower");
        assertThat(benchmark.get("metrics").list().get(0).get("change").number())
                .isEqualTo(20);
    }

    private static Run run(double level) {
        return new Samples()
                .time("a.B.c", Samples.steady(level))
                .param("p", AWKWARD)
                .run();
    }
}
