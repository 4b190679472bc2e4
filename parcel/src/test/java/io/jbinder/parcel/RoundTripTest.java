package io.jbinder.parcel;

import static io.jbinder.parcel.Fixtures.fromHex;
import static io.jbinder.parcel.Fixtures.hex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RoundTripTest {
    private final Random random = new Random(20_260_101);

    @Test
    void taggedValuesSurviveMarshalling() {
        for (int i = 0; i < 2000; i++) {
            Object value = RandomValues.value(random, 3);
            try (Parcel parcel = fromHex(hex(out -> out.writeValue(value)))) {
                assertThat(RandomValues.comparable(parcel.readValue(null))).isEqualTo(RandomValues.comparable(value));
                parcel.enforceNoDataAvail();
            }
        }
    }

    @Test
    void everyStringSurvivesEveryForm() {
        for (int i = 0; i < 2000; i++) {
            String text = RandomValues.text(random);
            try (Parcel parcel = Parcel.obtain()) {
                parcel.writeString16(text);
                parcel.writeString8(text);
                parcel.writeCharSequence(text);
                parcel.writeInterfaceToken(text);
                parcel.setDataPosition(0);
                assertThat(List.of(parcel.readString16(), parcel.readString8(), parcel.readCharSequence()))
                        .containsOnly(text);
                parcel.enforceInterface(text);
                parcel.enforceNoDataAvail();
            }
        }
    }

    /** Whatever moves the contents makes, they equal a plain array, and no earlier message shows through. */
    @Test
    void randomEditsMatchAPlainArray() {
        for (int round = 0; round < 300; round++) {
            FakePeer peer = new FakePeer();
            peer.room = random.nextInt(12_000);
            byte[] model = new byte[0];
            try (Parcel parcel = Parcel.obtain(peer.proxy)) {
                for (int step = 0; step < 25; step++) {
                    model = edit(parcel, model, peer);
                }
                parcel.setDataPosition(0);
                assertThat(Arrays.mismatch(parcel.marshall(), model))
                        .as("round %d", round)
                        .isEqualTo(-1);
            }
            assertThat(peer.blocks).allMatch(block -> block.releases.get() == 1);
        }
    }

    private byte[] edit(Parcel parcel, byte[] model, FakePeer peer) {
        int at = random.nextBoolean() ? model.length : random.nextInt(model.length + 20);
        parcel.setDataPosition(at);
        byte[] bytes = RandomValues.bytes(random, random.nextInt(700));
        switch (random.nextInt(6)) {
            case 0 -> parcel.writeByteArray(bytes);
            case 1 -> {
                parcel.setDataSize(at);
                return Arrays.copyOf(model, at);
            }
            case 2 -> {
                peer.blocks.forEach(block -> block.writable &= random.nextBoolean());
                ParcelBuffer.of(parcel).freeze();
                return model;
            }
            case 3 -> {
                int from = random.nextInt(model.length + 1);
                int length = random.nextInt(model.length - from + 1);
                parcel.appendFrom(parcel, from, length);
                return overlay(model, at, Arrays.copyOfRange(model, from, from + length));
            }
            default -> {
                ParcelView view = parcel.writeView(bytes.length);
                Arrays.fill(bytes, (byte) 0);
                for (int i = random.nextInt(14); i > 0 && bytes.length > 0; i--) {
                    int index = random.nextInt(bytes.length);
                    view.putByte(index, (byte) i);
                    bytes[index] = (byte) i;
                }
            }
        }
        ByteBuffer encoded = ByteBuffer.allocate(4 + (bytes.length + 3) / 4 * 4)
                .putInt(Integer.reverseBytes(bytes.length))
                .put(bytes);
        return overlay(model, at, encoded.array());
    }

    private static byte[] overlay(byte[] model, int at, byte[] bytes) {
        byte[] result = Arrays.copyOf(model, Math.max(model.length, at + bytes.length));
        System.arraycopy(bytes, 0, result, at, bytes.length);
        return result;
    }

    @Test
    void listsAreReplacedOrAppendedToAsOnAndroid() {
        List<Node> nodes = IntStream.range(0, 300).mapToObj(Node::new).toList();
        try (Parcel parcel = Parcel.obtain()) {
            parcel.writeStringList(Arrays.asList("a", null));
            parcel.writeTypedList(nodes);
            parcel.writeTypedList(null);
            parcel.writeParcelableList(nodes, 0);
            parcel.writeList(List.of(2));
            parcel.setDataPosition(0);

            List<String> strings = new ArrayList<>(List.of("x", "y", "z"));
            parcel.readStringList(strings);
            assertThat(strings).containsExactly("a", null);
            assertThat(parcel.createTypedArray(Node.CREATOR)).containsExactlyElementsOf(nodes);
            assertThat(parcel.createTypedArrayList(Node.CREATOR)).isNull();
            assertThat(parcel.readParcelableList(new ArrayList<>(), null, Node.class))
                    .isEqualTo(nodes);
            List<Integer> numbers = new ArrayList<>(List.of(1));
            parcel.readList(numbers, null, Integer.class);
            assertThat(numbers).containsExactly(1, 2);
        }
    }

    @Test
    void fixedArraysAndInterfaces() {
        record Service(IBinder asBinder) implements IInterface {}
        Service service = new Service(Fixtures.localBinder());
        long[][] longs = {{1, 2, 3}, {4, 5, 6}};
        Node[][] nodes = {{new Node(1), null}};
        try (Parcel parcel = Parcel.obtain()) {
            parcel.writeFixedArray(longs, 0, 2, 3);
            parcel.writeFixedArray(nodes, 0, 1, 2);
            parcel.writeFixedArray(new Service[] {service}, 0, 1);
            parcel.writeFixedArray(null, 0, 1);
            parcel.writeInterfaceList(List.of(service));
            parcel.setDataPosition(0);

            assertThat(parcel.createFixedArray(long[][].class, 2, 3)).isDeepEqualTo(longs);
            assertThat(parcel.createFixedArray(Node[][].class, Node.CREATOR, 1, 2))
                    .isDeepEqualTo(nodes);
            assertThat(parcel.createFixedArray(Service[].class, Service::new, 1))
                    .containsExactly(service);
            assertThat(parcel.createFixedArray(String[].class, 1)).isNull();
            assertThat(parcel.createInterfaceArray(Service[]::new, Service::new))
                    .containsExactly(service);

            parcel.setDataPosition(0);
            assertThatThrownBy(() -> parcel.readFixedArray(new long[2][4])).isInstanceOf(BadParcelableException.class);
            assertThatThrownBy(() -> parcel.writeFixedArray(longs, 0, 2, 4)).isInstanceOf(BadParcelableException.class);
            assertThatThrownBy(() -> parcel.writeFixedArray(longs, 0, 2)).isInstanceOf(BadParcelableException.class);
        }
    }

    @Test
    void holderPassesOnAValueWithoutDecodingIt() {
        ParcelableHolder sent = new ParcelableHolder(Parcelable.PARCELABLE_STABILITY_LOCAL);
        assertThat(hex(out -> sent.writeToParcel(out, 0))).isEqualTo("0000000000000000");
        sent.setParcelable(new Node(4));
        String bytes = hex(out -> sent.writeToParcel(out, 0));
        try (Parcel parcel = fromHex(bytes)) {
            ParcelableHolder received = ParcelableHolder.CREATOR.createFromParcel(parcel);
            parcel.enforceNoDataAvail();
            assertThat(hex(out -> received.writeToParcel(out, 0))).isEqualTo(bytes);
            assertThatThrownBy(() -> received.getParcelable(ParcelableHolder.class))
                    .isInstanceOf(BadParcelableException.class);
            assertThat(received.getParcelable(Node.class)).isEqualTo(new Node(4));
        }
        assertThatThrownBy(() -> new ParcelableHolder(Parcelable.PARCELABLE_STABILITY_VINTF).setParcelable(new Node(1)))
                .isInstanceOf(BadParcelableException.class);
    }
}
