package io.jbinder.perf.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.perf.internal.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpellingsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1000    | 1000.0 | true
            1000    | 1,000  | true
            1000    | 1.000  | true
            1000    | 1 000  | true
            1000000 | 1E+06  | true
            true    | TRUE   | true
            1000    | 100.0  | false
            1.1     | 1.10   | false
            """)
    void aParameterSurvivesASpreadsheet(String written, String saved, boolean same) {
        Run model = new Samples().time("a.B.c", 1).param("size", written).run();
        Run run = new Samples().time("a.B.c", 1).param("SIZE", saved).run();
        assertThat(Spellings.align(run, model)).isEqualTo(same ? model : run);
    }

    @Test
    void aNameThatCouldMeanTwoIsLeftAlone() {
        Run model = new Samples().time("x.B.c", 1).time("y.B.c", 2).run();
        Run run = new Samples().time("B.c", 1).run();
        assertThat(Spellings.align(run, model)).isEqualTo(run);
        assertThat(Spellings.align(model, run)).isEqualTo(model);
    }
}
