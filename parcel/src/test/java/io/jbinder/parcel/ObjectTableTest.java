package io.jbinder.parcel;

import static io.jbinder.parcel.Fixtures.written;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.parcel.internal.buffer.BinderObject;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ObjectTableTest {
    private final FakePeer peer = new FakePeer();
    private final IBinder local = Fixtures.localBinder();
    private final Parcel parcel = written(out -> {
        out.writeInt(1);
        out.writeStrongBinder(peer.proxy);
        out.writeStrongBinder(local);
        out.writeInt(2);
    });
    private final ParcelBuffer buffer = ParcelBuffer.of(parcel);

    @AfterEach
    void everyHoldIsLetGo() {
        parcel.recycle();
        assertThat(peer.holds).hasValue(0);
    }

    private List<Integer> offsets() {
        return IntStream.range(0, buffer.objectCount())
                .mapToObj(buffer::objectOffset)
                .toList();
    }

    @Test
    void bindersComeBackAsThemselves() {
        assertThat(parcel.readInt()).isEqualTo(1);
        assertThat(parcel.readStrongBinder()).isSameAs(peer.proxy);
        assertThat(parcel.readStrongBinder()).isSameAs(local);
        assertThat(parcel.readInt()).isEqualTo(2);
        assertThat(peer.holds).hasValue(1);
        assertThatThrownBy(parcel::marshall).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void onlyTheTableMakesAnObject() {
        try (Parcel imitation = Fixtures.fromBytes(Fixtures.memory(buffer.address() + 4, 28), 28)) {
            assertThat(imitation.readStrongBinder()).isNull();
            imitation.setDataPosition(0);
            ParcelBuffer.of(imitation).addObject(0, new BinderObject.Local(local));
            assertThat(imitation.readStrongBinder()).isSameAs(local);
            assertThatThrownBy(() -> ParcelBuffer.of(imitation).addObject(4, peer.carry()))
                    .isInstanceOf(IllegalArgumentException.class);
        }
    }

    @Test
    void plainReadsDoNotShowAnObject() {
        parcel.setDataPosition(4);
        assertThat(parcel.readLong()).isZero();
        assertThat(parcel.dataPosition()).isEqualTo(12);
        parcel.setDataPosition(0);
        assertThatThrownBy(parcel::createByteArray).isInstanceOf(BadParcelableException.class);
        assertThatThrownBy(parcel::readFileDescriptor).hasMessageContaining("found a binder");
    }

    @Test
    void overwritingOrTruncatingDropsAnObject() {
        parcel.writeInt(9);
        assertThat(offsets()).containsExactly(4, 32);
        parcel.setDataPosition(24);
        parcel.writeInt(9);
        assertThat(offsets()).containsExactly(32);
        assertThat(peer.holds).hasValue(0);
        parcel.setDataPosition(0);
        parcel.writeStrongBinder(peer.proxy);
        assertThat(offsets()).containsExactly(0, 32);
        parcel.setDataSize(55);
        assertThat(offsets()).containsExactly(0);
    }

    @Test
    void appendingCarriesOnlyWholeObjects() {
        parcel.setDataPosition(64);
        parcel.appendFrom(parcel, 4, 40);
        assertThat(offsets()).containsExactly(4, 32, 64);
        assertThat(peer.holds).hasValue(2);
        assertThatThrownBy(() -> parcel.appendFrom(parcel, 100, 8)).isInstanceOf(IllegalArgumentException.class);
    }
}
