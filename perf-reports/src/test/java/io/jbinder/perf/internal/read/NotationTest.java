package io.jbinder.perf.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.perf.internal.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A number is read right or refused, whatever a spreadsheet has made of it. */
class NotationTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            , | 1,900        | 5.25     | 1900
            , | 1,900        | 0,005000 | 1.9
            , | 1,900000     | 5        | 1.9
            , | 0,900        | 5        | 0.9
            , | 1.900        | 5        | 1.9
            , | 1,234,567    | 5        | 1234567
            , | 1,234.5      | 5        | 1234.5
            , | 12,34,567.5  | 5        | 1234567.5
            , | 1'234.5      | 5        | 1234.5
            , | 1.9E+03      | 5        | 1900
            ; | 1.900        | 5,25     | 1900
            ; | 1.900        | 0.005    | 1.9
            ; | 1.234.567    | 5,25     | 1234567
            ; | 1.234,5      | 5        | 1234.5
            ; | 1 234,5      | 5        | 1234.5
            """)
    void theFilesOtherNumbersDecide(String delimiter, String score, String error, double value) throws IOException {
        assertThat(score(csv(delimiter, score, error))).isEqualTo(value);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            , | 1,900         | 5        | may be 1.900 or 1900
            , | 1,900         | 5.250    | may be 1.900 or 1900
            ; | 1.900         | 5        | may be 1.900 or 1900
            '\t' | 1.900      | 5        | may be 1.900 or 1900
            ; | 1,900         | 5        | may be 1.900 or 1900
            ; | 1.234.567.890 | 0.123456 | may have lost its decimal point
            , | 1,23,4        | 5        | is not a number
            """)
    void aNumberInDoubtIsNamed(String delimiter, String score, String error, String cause) {
        assertThatThrownBy(() -> score(csv(delimiter, score, error)))
                .hasMessageContainingAll("line 2", "'" + score + "'", cause);
    }

    @Test
    void aCommaWithoutQuotesShiftsNoColumn() {
        assertThatThrownBy(() ->
                        score("Benchmark,Mode,Samples,Score,Score Error,Unit,Param: n\na.B.c,avgt,5,1,900,5,ns/op,\n"))
                .hasMessageContaining("lacks its quotes");
    }

    @Test
    void jsonTakesNoThousandsEither() {
        assertThatThrownBy(() -> score(new Samples().time("a.B.c", 7).json().replace("7.0", "\"1,900\"")))
                .hasMessageContaining("without thousands separators");
    }

    /** The columns are out of JMH's order on purpose. */
    private static String csv(String delimiter, String score, String error) {
        return "Score|Unit|Mode|Benchmark|Score Error (99.9%%)|Samples\n\"%s\"|ns/op|avgt|a.B.c|\"%s\"|\"1,500\"\n"
                .replace("|", delimiter)
                .formatted(score, error);
    }

    private double score(String text) throws IOException {
        return RunReader.read(Files.writeString(folder.resolve("results"), text))
                .results()
                .values()
                .iterator()
                .next()
                .score()
                .median();
    }
}
