package io.jbinder.parcel;

import static io.jbinder.parcel.Fixtures.fromHex;
import static io.jbinder.parcel.Fixtures.hex;
import static io.jbinder.parcel.Fixtures.written;
import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Exact bytes, worked out from the layout. */
class LayoutTest {
    private static void assertBytes(String expected, Consumer<Parcel> writer) {
        assertThat(hex(writer)).isEqualTo(expected.replace(" ", ""));
    }

    @Test
    void scalarsAreNeverAlignedToEight() {
        assertBytes("feffffff 0102030405060708", parcel -> {
            parcel.writeByte((byte) -2);
            parcel.writeLong(0x0807060504030201L);
        });
    }

    @Test
    void paddingIsZeroInReusedMemory() {
        hex(parcel -> parcel.writeLongArray(new long[] {-1, -1, -1, -1, -1}));
        assertBytes("01000000 09000000 02000000 68006900 00000000 01000000 78000000", parcel -> {
            parcel.writeByteArray(new byte[] {8, 9, 10}, 1, 1);
            parcel.writeString("hi");
            parcel.writeString8("x");
        });
    }

    @Test
    void text() {
        assertBytes("0b000000 c080 c3a9 e282ac f09f9880 00", parcel -> parcel.writeString8("\0é€😀"));
        assertBytes("01000000 01000000 61000000", parcel -> parcel.writeCharSequence(new StringBuilder("a")));
        try (Parcel jni = fromHex("06000000 eda0bd edb880 0000")) {
            assertThat(jni.readString8()).isEqualTo("😀");
        }
    }

    @Test
    void interfaceTokens() {
        assertBytes(
                "00000080 ffffffff 54535953 03000000 74006f00 6b000000", parcel -> parcel.writeInterfaceToken("tok"));
        assertBytes("00000080 ffffffff 54535953 01000000 74000000", parcel -> parcel.writeInterfaceToken("t"));
    }

    @Test
    void exceptions() {
        assertBytes("00000000", Parcel::writeNoException);
        assertBytes("fcffffff ffffffff 00000000", parcel -> parcel.writeException(new NullPointerException()));
        assertBytes(
                "f8ffffff 02000000 3a002f00 00000000 00000000 08000000",
                parcel -> parcel.writeException(new ServiceSpecificException(8, ":/")));
    }

    @Test
    void arrays() {
        assertBytes("02000000 ffffffff 01000000", parcel -> parcel.writeShortArray(new short[] {-1, 1}));
        assertBytes("01000000 ffff0000", parcel -> parcel.writeCharArray(new char[] {0xffff}));
        assertBytes(
                "02000000 00000000 01000000 05000000 00000000",
                parcel -> parcel.writeTypedArray(new Node[] {null, new Node(5)}, 0));
        assertBytes(
                "02000000 01000000 07000000 01000000 08000000",
                parcel -> parcel.writeFixedArray(new byte[][] {{7}, {8}}, 0, 2, 1));
        assertBytes("01000000 00000000 07000000", parcel -> parcel.writeBlob(new byte[] {7}));
    }

    @Test
    void taggedValues() {
        assertBytes("05000000 feffffff", parcel -> parcel.writeValue((short) -2));
        assertBytes(
                "0b000000 10000000 02000000 01000000 03000000 ffffffff",
                parcel -> parcel.writeValue(Arrays.asList(3, null)));
        assertBytes(
                "02000000 14000000 01000000 1d000000 61000000 09000000 01000000",
                parcel -> parcel.writeValue(Map.of('a', true)));
    }

    @Test
    void eachTypeHasAndroidsTag() {
        Object[] tagged = {
            "",
            0,
            1,
            1,
            Map.of(),
            2,
            new Node(1),
            4,
            (short) 1,
            5,
            1L,
            6,
            1f,
            7,
            1d,
            8,
            true,
            9,
            new StringBuilder(),
            10,
            List.of(),
            11,
            new byte[0],
            13,
            new String[0],
            14,
            Fixtures.localBinder(),
            15,
            new Node[0],
            16,
            new Object[0],
            17,
            new int[0],
            18,
            new long[0],
            19,
            (byte) 1,
            20,
            new boolean[0],
            23,
            new CharSequence[0],
            24,
            new double[0],
            28,
            'c',
            29,
            new short[0],
            30,
            new char[0],
            31,
            new float[0],
            32
        };
        for (int i = 0; i < tagged.length; i += 2) {
            Object value = tagged[i];
            try (Parcel parcel = written(out -> out.writeValue(value))) {
                assertThat(parcel.readInt()).as(value.getClass().getTypeName()).isEqualTo(tagged[i + 1]);
            }
        }
    }

    @Test
    void androidOnlyValuesReadAsJdkTypes() {
        try (Parcel parcel =
                fromHex("0c000000 10000000 01000000 09000000 01000000 02000000  16000000 01000000 04000000 01000000"
                        + "1a000000 03000000 04000000  1b000000 0000803f 00000040")) {
            assertThat(parcel.readValue(null)).isEqualTo(Map.of(9, 2));
            assertThat(parcel.readValue(null)).isEqualTo(Map.of(4, true));
            assertThat(parcel.readValue(null)).isEqualTo(new int[] {3, 4});
            assertThat(parcel.readValue(null)).isEqualTo(new float[] {1, 2});
        }
    }

    @Test
    void binders() {
        assertBytes(
                "852a6273 13000000 0000000000000000 0000000000000000 00000000",
                parcel -> parcel.writeStrongBinder(null));
        assertThat(flat(new FakePeer().proxy)).isEqualTo("852a687313000000070000000000000000000000000000000c000000");
        assertThat(flat(Fixtures.localBinder())).matches("852a627313010000(?!0{16}).{32}0c000000");
    }

    /** Users store marshalled parcels, so these bytes must read the same in every release. */
    @Test
    void storedParcelStillOpens() throws IOException {
        try (var stored = LayoutTest.class.getResourceAsStream("marshalled-0.1.0.hex");
                Parcel parcel = fromHex(new String(stored.readAllBytes(), StandardCharsets.US_ASCII))) {
            parcel.enforceInterface("demo.IStore");
            assertThat(parcel.readLong()).isEqualTo(-2);
            assertThat(parcel.readString()).isEqualTo("größe");
            assertThat(parcel.readString8()).isEqualTo("größe");
            assertThat(parcel.createByteArray()).containsExactly(1, 2, 3);
            assertThat(parcel.readTypedObject(Node.CREATOR)).isEqualTo(new Node(1, new Node(2)));
            assertThat(parcel.readValue(null)).isEqualTo(Map.of("k", List.of(1.5, new Node(3))));
            parcel.enforceNoDataAvail();
        }
    }

    private static String flat(IBinder binder) {
        try (Parcel parcel = written(out -> out.writeStrongBinder(binder))) {
            return HexFormat.of()
                    .formatHex(Fixtures.memory(ParcelBuffer.of(parcel).address(), parcel.dataSize()));
        }
    }
}
