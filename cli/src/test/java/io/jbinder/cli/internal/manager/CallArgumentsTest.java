package io.jbinder.cli.internal.manager;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.parcel.Parcel;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class CallArgumentsTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
            i32 4294967295,           ffffffff
            i32 2147483648,           00000080
            i32 -2147483648,          00000080
            i32 +010,                 0a000000
            i32 0xFF00ff00,           00ff00ff
            i32 -0x1,                 ffffffff
            i64 18446744073709551615, ffffffffffffffff
            i64 -9223372036854775808, 0000000000000080
            f inf,                    0000807f
            f -Infinity,              000080ff
            f nan,                    0000c07f
            f 0x1.8,                  0000c03f
            f 15E-1,                  0000c03f
            d .5,                     000000000000e03f
            """)
    void takesTheNumbersThatAndroidsCommandTakes(String words, String bytes) {
        CallArguments arguments = parse("echo 1 " + words);
        try (Parcel data = Parcel.obtain()) {
            arguments.writeTo(data, new CommandLine(new CallArguments()));
            assertThat(HexFormat.of().formatHex(data.marshall())).isEqualTo(bytes);
        }
    }

    @Test
    void aCodeIsSuchANumberToo() {
        assertThat(parse("echo 4294967295").code).isEqualTo(-1);
        assertThat(parse("echo 0x5f504e47").code).isEqualTo(1_599_098_439);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 i32 4294967296           | does not fit 32 bits
            1 i32 -2147483649          | does not fit 32 bits
            1 i64 18446744073709551616 | does not fit 64 bits
            1 i32 1.5                  | expected a whole number
            1 f 1,5                    | is not a value for f
            4294967296                 | does not fit 32 bits
            """)
    void refusesWhatItWouldHaveToCutOrGuess(String words, String cause) {
        assertThatThrownBy(() -> parse("echo " + words))
                .isInstanceOf(CommandLine.ParameterException.class)
                .hasMessageContaining(cause);
    }

    private static CallArguments parse(String words) {
        return CommandLine.populateCommand(new CallArguments(), words.split(" "));
    }
}
