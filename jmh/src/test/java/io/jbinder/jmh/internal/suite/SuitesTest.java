package io.jbinder.jmh.internal.suite;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.openjdk.jmh.runner.BenchmarkList;
import org.openjdk.jmh.runner.BenchmarkListEntry;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.VerboseMode;

class SuitesTest {
    private final Suite full = Suites.named(Suites.names());

    @Test
    void theCasesCoverEveryBenchmarkAndFixEveryParameter() {
        Map<String, Set<String>> parameters = new HashMap<>();
        for (BenchmarkListEntry entry : BenchmarkList.defaultList()
                .getAll(OutputFormatFactory.createFormatInstance(System.out, VerboseMode.SILENT), List.of())) {
            parameters.put(
                    entry.getUsername().replaceFirst(".*\\.benchmark\\.", ""),
                    entry.getParams().orElse(Map.of()).keySet());
        }
        assertThat(full.cases().stream().map(each -> each.selector().name())).hasSameElementsAs(parameters.keySet());
        for (Case each : full.cases()) {
            assertThat(each.selector().params().keySet())
                    .isEqualTo(parameters.get(each.selector().name()));
        }
    }

    @Test
    void eachCaseRunsOnceInARoundAndInTheHeatOfItsPeers() {
        List<List<Case>> heats = full.heats();
        assertThat(heats.stream().flatMap(List::stream).map(Case::selector))
                .doesNotHaveDuplicates()
                .hasSameSizeAs(full.cases());
        for (Row row : full.rows()) {
            assertThat(heats).anySatisfy(heat -> assertThat(heat).contains(row.ours(), row.peer()));
        }
        assertThat(Suites.named(List.of("echo", "socket", "4k")).heats())
                .extracting(List::size)
                .containsExactly(3, 2);
    }

    @Test
    void theManualListsEverySuite() throws IOException {
        String manual = Files.readString(Path.of("../docs/performance.md"));
        assertThat(Suites.names()).allSatisfy(name -> assertThat(manual).contains("`" + name + "`"));
    }
}
