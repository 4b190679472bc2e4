package io.jbinder.parcel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import org.junit.jupiter.api.Test;

class TextUtilsTest {
    @Test
    void plainTextIsAKindAndAString8() {
        try (Parcel parcel = Parcel.obtain()) {
            TextUtils.writeToParcel(new StringBuilder("hi"), parcel, 0);
            assertThat(HexFormat.of().formatHex(parcel.marshall())).isEqualTo("010000000200000068690000");
            parcel.setDataPosition(0);
            assertThat(TextUtils.CHAR_SEQUENCE_CREATOR.createFromParcel(parcel)).isEqualTo("hi");
        }
    }
}
