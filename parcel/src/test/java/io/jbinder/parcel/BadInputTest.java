package io.jbinder.parcel;

import static io.jbinder.parcel.Fixtures.fromHex;
import static io.jbinder.parcel.Fixtures.hex;
import static io.jbinder.parcel.Fixtures.written;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class BadInputTest {
    private static final AtomicBoolean TRAP_SPRUNG = new AtomicBoolean();

    private final Random random = new Random(7);

    static final class PlainTrap {
        static {
            TRAP_SPRUNG.set(true);
        }
    }

    abstract static class ParcelableTrap implements Parcelable {
        static {
            TRAP_SPRUNG.set(true);
        }
    }

    abstract static class WithoutCreator implements Parcelable {}

    private static void assertRefused(Parcel parcel, Consumer<Parcel> reader, String message) {
        try (parcel) {
            assertThatThrownBy(() -> reader.accept(parcel))
                    .isInstanceOf(BadParcelableException.class)
                    .hasMessageContaining(message);
        }
    }

    private byte[] request() {
        return HexFormat.of().parseHex(hex(out -> {
            out.writeInterfaceToken("t");
            out.writeString8(RandomValues.text(random));
            out.writeValue(RandomValues.value(random, 2));
        }));
    }

    private static void readRequest(Parcel parcel) {
        parcel.enforceInterface("t");
        parcel.readString8();
        parcel.readValue(null);
    }

    @Test
    void truncationAtEveryByte() {
        for (int i = 0; i < 60; i++) {
            byte[] bytes = request();
            for (int length = 0; length < bytes.length; length++) {
                assertRefused(Fixtures.fromBytes(bytes, length), BadInputTest::readRequest, "size " + length);
            }
        }
    }

    @Test
    void mutationGivesAValueOrAClearError() {
        int refused = 0;
        for (int i = 0; i < 5000; i++) {
            byte[] bytes = request();
            bytes[random.nextInt(bytes.length)] = (byte) (random.nextBoolean() ? random.nextInt(34) : random.nextInt());
            try (Parcel parcel = Fixtures.fromBytes(bytes, bytes.length)) {
                readRequest(parcel);
            } catch (BadParcelableException | SecurityException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(500, 4500);
    }

    @Test
    void hugeCountsAllocateNothingLarge() {
        List<Consumer<Parcel>> readers = List.of(
                Parcel::createByteArray,
                Parcel::createIntArray,
                Parcel::createLongArray,
                Parcel::createBooleanArray,
                Parcel::createStringArray,
                Parcel::createStringArrayList,
                Parcel::createBinderArray,
                Parcel::createRawFileDescriptorArray,
                Parcel::readString,
                Parcel::readString8,
                Parcel::readBlob,
                Parcel::readView,
                in -> in.createTypedArray(Node.CREATOR),
                in -> in.readHashMap(null),
                in -> in.readArray(null));
        assertRefused(fromHex("feffffff"), Parcel::readString, "A count of -2");
        for (String count : List.of("ffffff7f", "00000040", "00000010", "00000080")) {
            for (Consumer<Parcel> reader : readers) {
                assertThat(Fixtures.allocatedBy(() -> assertRefused(fromHex(count + "00000000"), reader, "A count of")))
                        .isLessThan(4 << 20);
            }
        }
    }

    @Test
    void nestedArraysCannotEachClaimTheRemainder() {
        Parcel parcel = written(out -> {
            for (int i = 0; i < 200; i++) {
                out.writeInt(17);
                out.writeInt(0);
                out.writeInt(250_000);
            }
            out.writeInt(99);
            out.setDataSize(1 << 20);
        });
        assertThat(Fixtures.allocatedBy(() -> assertRefused(parcel, in -> in.readValue(null), "Unknown value tag 99")))
                .isLessThan(8 << 20);
    }

    @Test
    void aPositionFarPastTheEndAllocatesNothing() {
        try (Parcel parcel = fromHex("01000000")) {
            int capacity = parcel.dataCapacity();
            parcel.setDataPosition(Integer.MAX_VALUE);
            assertThat(parcel.dataSize()).isEqualTo(Integer.MAX_VALUE);
            assertThat(parcel.dataAvail()).isZero();
            assertThatThrownBy(parcel::readLong).isInstanceOf(BadParcelableException.class);
            assertThatThrownBy(parcel::enforceNoDataAvail).isInstanceOf(BadParcelableException.class);
            assertThatThrownBy(() -> parcel.writeInt(1))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining("1073741824");
            assertThatThrownBy(() -> parcel.setDataPosition(-1)).isInstanceOf(IllegalArgumentException.class);
            assertThatThrownBy(() -> parcel.writeView(-1)).isInstanceOf(IllegalArgumentException.class);
            assertThat(parcel.dataCapacity()).isEqualTo(capacity);
        }
    }

    @Test
    void nestingStopsAtTheLimit() {
        String level = "01000000 05000000";
        try (Parcel parcel = fromHex(level.repeat(256) + "00000000")) {
            assertThat(parcel.readTypedObject(Node.CREATOR).value()).isEqualTo(5);
        }
        assertRefused(fromHex(level.repeat(257) + "00000000"), in -> in.readTypedObject(Node.CREATOR), "256 deep");
        assertRefused(fromHex("0b000000 00000000 01000000".repeat(5000)), in -> in.readValue(null), "256 deep");
        List<Object> cycle = new ArrayList<>();
        cycle.add(cycle);
        assertRefused(Parcel.obtain(), out -> out.writeValue(cycle), "256 deep");
    }

    @Test
    void aNamedClassRunsNoCodeUnlessItIsExpected() {
        String parcelable = ParcelableTrap.class.getName();
        assertRefused(
                written(out -> out.writeString(PlainTrap.class.getName())),
                in -> in.readParcelable(null),
                "not Parcelable");
        assertRefused(
                written(out -> out.writeString(parcelable)), in -> in.readParcelable(null, Node.class), "Expected a");
        for (int tag : new int[] {4, 11, 16, 17}) {
            Parcel parcel = written(out -> {
                out.writeInt(1);
                out.writeInt(tag);
                out.writeInt(0);
                if (tag != 4) {
                    out.writeInt(1);
                }
                if (tag == 11 || tag == 17) {
                    out.writeInt(4);
                    out.writeInt(0);
                }
                out.writeString(parcelable);
            });
            assertRefused(parcel, in -> in.readArrayList(null, Node.class), "Expected a");
        }
        assertThat(TRAP_SPRUNG).isFalse();
        assertRefused(written(out -> out.writeString("no\nSuch")), in -> in.readParcelable(null), "no\\nSuch");
        assertRefused(
                written(out -> out.writeString(WithoutCreator.class.getName())),
                in -> in.readParcelable(null),
                "CREATOR");
    }

    @Test
    void malformedAndUnsupportedValuesNameTheirCause() {
        assertRefused(fromHex("01000000 61006100"), Parcel::readString, "terminator");
        assertRefused(fromHex("02000000 c1a10000"), Parcel::readString8, "UTF-8");
        assertRefused(fromHex("00000000"), Parcel::readCharSequence, "Styled");
        assertRefused(fromHex("15000000"), in -> in.readValue(null), "serialization");
        assertRefused(fromHex("01000000 07000000"), in -> in.readByteArray(new byte[2]), "array of 2");
        assertThatThrownBy(() -> hex(out -> out.writeValue(new Object()))).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> hex(out -> out.writeByteArray(new byte[2], 1, 2)))
                .isInstanceOf(IndexOutOfBoundsException.class);
    }
}
