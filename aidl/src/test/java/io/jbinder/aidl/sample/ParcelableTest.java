package io.jbinder.aidl.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.parcel.BadParcelableException;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.ParcelFileDescriptor;
import io.jbinder.parcel.Parcelable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParcelableTest {
    @Test
    void defaultsAndEnumNamesShowInToString() {
        assertThat(new Drawing())
                .hasToString(
                        "Drawing{title: untitled, color: GREEN, palette: [RED, BLUE], grid: [[1, 2, 3], [4, 5, 6]],"
                                + " kind: 1, mark: ', scale: 1.5, shapes: null, layers: null}");
        assertThat(new Shape()).hasToString("Shape.radius(7)");
        assertThat(Color.$.toString(5)).isEqualTo("5");
    }

    @Test
    void everyFieldSurvivesAndCountsInEquals() {
        Drawing drawing = new Drawing();
        drawing.grid[1][2] = -1;
        drawing.shapes = Arrays.asList(Shape.inner(Shape.sides(new int[] {3, 4})), null, Shape.color(Color.GREEN));
        drawing.layers = Map.of("top", List.of(new Drawing.Layer()));

        Drawing copy = copy(drawing, Drawing.CREATOR);

        assertThat(copy).isEqualTo(drawing).hasSameHashCodeAs(drawing);
        copy.layers.get("top").get(0).depth++;
        assertThat(copy).isNotEqualTo(drawing);
    }

    @Test
    void bytesAreThoseOfAndroid() {
        Versions.Second second = new Versions.Second();
        second.a = 5;
        second.b = "b";
        assertThat(hexOf(second)).isEqualTo("10000000" + "05000000" + "01000000" + "62000000");
        assertThat(hexOf(Shape.sides(new int[] {3, 4}))).isEqualTo("01000000" + "02000000" + "03000000" + "04000000");
        assertThat(hexOf(Shape.color(Color.GREEN))).isEqualTo("02000000" + "0000000000010000");
        assertThat(hexOf(Versions.Choice.reasons(Map.of("k", "v"))))
                .isEqualTo("01000000" + "01000000" + "010000006b000000" + "0100000076000000");
    }

    @Test
    void eitherSideMayHaveMoreFields() {
        Versions.First first = new Versions.First();
        first.a = 1;
        Versions.Second second = copy(first, Versions.Second.CREATOR);
        assertThat(second).extracting("a", "b").containsExactly(1, "default");
        assertThat(copy(second, Versions.First.CREATOR).a).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {-1, 0, 3, 9, Integer.MAX_VALUE})
    void anImpossibleSizeIsRefused(int size) {
        assertThatThrownBy(() -> read(Versions.First.CREATOR, size, 1))
                .isInstanceOf(BadParcelableException.class)
                .hasMessageContaining("claims " + size + " bytes");
    }

    @Test
    void badUnionsAreRefused() {
        assertThatThrownBy(() -> read(Shape.CREATOR, 99)).hasMessage("union: unknown tag: 99");
        assertThatThrownBy(() -> read(Shape.CREATOR, Shape.sides, 1, 7))
                .hasMessage("expected an array of 2 elements, found 1");
        assertThatThrownBy(() -> read(Versions.Choice.CREATOR, Versions.Choice.reasons, Integer.MAX_VALUE))
                .isInstanceOf(BadParcelableException.class);
        assertThatThrownBy(() -> hexOf(Shape.sides(new int[3]))).isInstanceOf(BadParcelableException.class);
        assertThatThrownBy(() -> new Shape().getNames()).hasMessage("bad access: names, radius is available.");
    }

    @Test
    void aHolderCarriesAnyParcelable() {
        Versions.Extensible<String> base = new Versions.Extensible<>();
        base.extension.setParcelable(Shape.radius(2));
        base.after = 9;

        Versions.Extensible<?> copy = copy(base, Versions.Extensible.CREATOR);

        assertThat(copy.extension.getParcelable(Shape.class)).isEqualTo(Shape.radius(2));
        assertThat(copy.after).isEqualTo(9);
    }

    @Test
    void anImmutableOneIsBuiltAndStaysAsItIs() {
        Versions.Frozen frozen = new Versions.Frozen.Builder()
                .setNames(new ArrayList<>(List.of("a")))
                .setChoice(Versions.Choice.yes(true))
                .build();

        Versions.Frozen copy = copy(frozen, Versions.Frozen.CREATOR);

        assertThat(copy).isEqualTo(new Versions.Frozen(10, List.of("a"), Versions.Choice.yes(true)));
        assertThat(copy.names).isUnmodifiable();
    }

    @Test
    @EnabledOnOs(value = OS.LINUX, disabledReason = "descriptors need Linux")
    void aDescriptorDeepInsideIsDescribed() throws IOException {
        Drawing drawing = new Drawing();
        assertThat(drawing.describeContents()).isZero();
        try (ParcelFileDescriptor file = ParcelFileDescriptor.createSharedMemory("test", 8)) {
            drawing.shapes = List.of(Shape.inner(Shape.file(file)));
            assertThat(drawing.describeContents()).isEqualTo(Parcelable.CONTENTS_FILE_DESCRIPTOR);
        }
    }

    private static <T> T copy(Parcelable value, Parcelable.Creator<T> creator) {
        try (Parcel parcel = Parcel.obtain()) {
            value.writeToParcel(parcel, 0);
            parcel.setDataPosition(0);
            T copy = creator.createFromParcel(parcel);
            assertThat(parcel.dataAvail()).isZero();
            return copy;
        }
    }

    private static <T> T read(Parcelable.Creator<T> creator, int... words) {
        try (Parcel parcel = Parcel.obtain()) {
            Arrays.stream(words).forEach(parcel::writeInt);
            parcel.setDataPosition(0);
            return creator.createFromParcel(parcel);
        }
    }

    private static String hexOf(Parcelable value) {
        try (Parcel parcel = Parcel.obtain()) {
            value.writeToParcel(parcel, 0);
            return HexFormat.of().formatHex(parcel.marshall());
        }
    }
}
