package io.jbinder.parcel;

import static io.jbinder.parcel.Fixtures.fromHex;
import static io.jbinder.parcel.Fixtures.hex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Bytes that Android's own library wrote, from a file beside the checkout. */
class GoldenVectorsTest {
    private static final Path VECTORS = Path.of("../../shared/parcel-vectors.tsv");

    private record Codec<T>(Function<String, T> parse, BiConsumer<Parcel, T> write, Function<Parcel, T> read) {
        void check(String text, String expected) {
            T value = text.equals("null") ? null : parse.apply(text);
            assertThat(hex(parcel -> write.accept(parcel, value))).isEqualTo(expected);
            try (Parcel parcel = fromHex(expected)) {
                assertThat(read.apply(parcel)).isEqualTo(value);
                parcel.enforceNoDataAvail();
            }
        }
    }

    @TestFactory
    Stream<DynamicTest> writesAndReadsAndroidsBytes() throws IOException {
        assumeTrue(Files.exists(VECTORS), "Android's vectors are not at " + VECTORS);
        return Files.readAllLines(VECTORS).stream()
                .skip(1)
                .map(line -> line.split("\t"))
                .map(row -> DynamicTest.dynamicTest(
                        row[0] + " " + row[1], () -> codec(row[0]).check(row[1], row[2])));
    }

    private static Codec<?> codec(String type) {
        return switch (type) {
            case "int" -> new Codec<>(Integer::valueOf, Parcel::writeInt, Parcel::readInt);
            case "long" -> new Codec<>(Long::valueOf, Parcel::writeLong, Parcel::readLong);
            case "float" -> new Codec<>(Float::valueOf, Parcel::writeFloat, Parcel::readFloat);
            case "double" -> new Codec<>(Double::valueOf, Parcel::writeDouble, Parcel::readDouble);
            case "boolean" -> new Codec<>(Boolean::valueOf, Parcel::writeBoolean, Parcel::readBoolean);
            case "byte" -> new Codec<>(Byte::valueOf, Parcel::writeByte, Parcel::readByte);
            case "char" -> new Codec<Integer>(text -> (int) unquote(text).charAt(0), Parcel::writeInt, Parcel::readInt);
            case "string8" -> new Codec<>(GoldenVectorsTest::unquote, Parcel::writeString8, Parcel::readString8);
            case "string16" -> new Codec<>(GoldenVectorsTest::unquote, Parcel::writeString, Parcel::readString);
            case "byte[]" -> new Codec<>(array(byte[].class, "byte"), Parcel::writeByteArray, Parcel::createByteArray);
            case "int[]" -> new Codec<>(array(int[].class, "int"), Parcel::writeIntArray, Parcel::createIntArray);
            case "long[]" -> new Codec<>(array(long[].class, "long"), Parcel::writeLongArray, Parcel::createLongArray);
            case "float[]" ->
                new Codec<>(array(float[].class, "float"), Parcel::writeFloatArray, Parcel::createFloatArray);
            case "double[]" ->
                new Codec<>(array(double[].class, "double"), Parcel::writeDoubleArray, Parcel::createDoubleArray);
            case "boolean[]" ->
                new Codec<>(array(boolean[].class, "boolean"), Parcel::writeBooleanArray, Parcel::createBooleanArray);
            case "char[]" ->
                new Codec<>(
                        text -> items(text).stream()
                                .map(GoldenVectorsTest::unquote)
                                .collect(Collectors.joining())
                                .toCharArray(),
                        Parcel::writeCharArray,
                        Parcel::createCharArray);
            case "string16[]" ->
                new Codec<>(array(String[].class, "string16"), Parcel::writeStringArray, Parcel::createStringArray);
            default -> throw new AssertionError("Unknown type " + type);
        };
    }

    private static <A> Function<String, A> array(Class<A> type, String elementType) {
        return text -> {
            List<String> items = items(text);
            Object array = Array.newInstance(type.getComponentType(), items.size());
            for (int i = 0; i < items.size(); i++) {
                Array.set(array, i, codec(elementType).parse.apply(items.get(i)));
            }
            return type.cast(array);
        };
    }

    private static List<String> items(String text) {
        return text.equals("[]")
                ? List.of()
                : List.of(text.substring(1, text.length() - 1).split(","));
    }

    private static String unquote(String text) {
        return text.equals("null") ? null : text.substring(1, text.length() - 1).replace("\\u0000", "\0");
    }
}
