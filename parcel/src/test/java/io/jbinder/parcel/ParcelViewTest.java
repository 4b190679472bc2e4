package io.jbinder.parcel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.ReadOnlyBufferException;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ParcelViewTest {
    private final Parcel parcel = Parcel.obtain();

    @AfterEach
    void recycle() {
        parcel.recycle();
    }

    @Test
    void isLaidOutAsAByteArrayAndFollowsGrowth() {
        ParcelView view = parcel.writeView(27);
        parcel.writeByteArray(new byte[2 << 20]);
        view.putByte(0, (byte) 1);
        view.putShort(1, (short) 0x0302);
        view.putInt(3, 0x07060504);
        view.putLong(7, -1);
        view.putFloat(15, 1f);
        view.putDouble(19, 2d);
        parcel.setDataPosition(0);
        assertThat(HexFormat.of().formatHex(parcel.createByteArray()))
                .isEqualTo("01020304050607ffffffffffffffff0000803f0000000000000040");
        parcel.setDataPosition(0);
        ParcelView read = parcel.readView();
        assertThat(List.<Number>of(
                        read.length(),
                        read.getByte(0),
                        read.getShort(1),
                        read.getInt(3),
                        read.getLong(7),
                        read.getFloat(15),
                        read.getDouble(19)))
                .containsExactly(27, (byte) 1, (short) 0x0302, 0x07060504, -1L, 1f, 2d);
        assertThat(parcel.dataPosition()).isEqualTo(32);
    }

    @Test
    void copiesToAndFromEveryKindOfBuffer() {
        ParcelView view = parcel.writeView(4);
        for (ByteBuffer whole : List.of(ByteBuffer.allocate(10), ByteBuffer.allocateDirect(10))) {
            ByteBuffer slice = whole.slice(2, 6).put(new byte[] {0, 1, 2, 3, 0, 0});
            ByteBuffer source = slice.asReadOnlyBuffer().position(1).limit(4);
            view.fill(0, 4, (byte) 9);
            view.putBytes(1, source);
            assertThat(source.hasRemaining()).isFalse();
            view.getBytes(0, slice.position(2));
            assertThat(whole.getInt(4)).isEqualTo(0x09010203);
            assertThatThrownBy(() -> view.getBytes(0, source)).isInstanceOf(ReadOnlyBufferException.class);
        }
    }

    @Test
    void copiesBetweenArraysAndViews() {
        ParcelView view = parcel.writeView(5);
        view.putBytes(0, new byte[] {9, 1, 2, 3, 4}, 1, 4);
        view.putBytes(1, view, 0, 4);
        try (Parcel other = Parcel.obtain()) {
            ParcelView copy = other.writeView(5);
            copy.putBytes(0, view, 0, 5);
            byte[] bytes = new byte[5];
            copy.getBytes(0, bytes);
            assertThat(bytes).containsExactly(1, 1, 2, 3, 4);
        }
    }

    @Test
    void staysInsideItsWindow() {
        ParcelView view = parcel.writeView(6);
        parcel.writeView(100);
        List<Runnable> accesses = List.of(
                () -> view.getByte(6),
                () -> view.getInt(3),
                () -> view.putLong(0, 0),
                () -> view.putShort(-1, (short) 0),
                () -> view.getInt(Integer.MAX_VALUE),
                () -> view.fill(1, -1, (byte) 0),
                () -> view.getBytes(0, new byte[2], 1, 2),
                () -> view.putBytes(0, new byte[7]),
                () -> view.putBytes(0, view, 1, 6),
                () -> view.putBytes(0, ByteBuffer.allocate(7)));
        assertThat(accesses)
                .allSatisfy(access -> assertThatThrownBy(access::run).isInstanceOf(IndexOutOfBoundsException.class));
    }

    @Test
    void endsWithItsContentsEvenIfTheParcelIsReused() {
        List<Consumer<Parcel>> endings =
                List.of(Parcel::recycle, old -> old.setDataSize(4), old -> old.unmarshall(new byte[64], 0, 64));
        ParcelView view = new ParcelView();
        assertThatThrownBy(view::length).isInstanceOf(IllegalStateException.class);
        for (Consumer<Parcel> ending : endings) {
            Parcel old = Parcel.obtain();
            old.writeView(8, view).putLong(0, 1);
            ending.accept(old);
            try (Parcel next = Parcel.obtain()) {
                next.writeView(8);
                assertThatThrownBy(() -> view.getLong(0)).isInstanceOf(IllegalStateException.class);
                assertThatThrownBy(() -> view.putLong(0, 2)).isInstanceOf(IllegalStateException.class);
            }
            old.recycle();
        }
    }

    @Test
    void aNullArrayHasNoView() {
        parcel.writeByteArray(null);
        parcel.setDataPosition(0);
        assertThat(parcel.readView()).isNull();
    }
}
