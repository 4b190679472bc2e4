package io.jbinder.parcel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import java.lang.ref.Reference;
import java.util.HexFormat;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The seam that the engine drives. */
class LeaseTest {
    private final FakePeer peer = new FakePeer();
    private final Parcel parcel = Parcel.obtain(peer.proxy);
    private final ParcelBuffer buffer = ParcelBuffer.of(parcel);

    @AfterEach
    void everyLeaseComesBackOnce() {
        parcel.recycle();
        assertThat(peer.blocks).allMatch(block -> block.releases.get() == 1);
    }

    @Test
    void movesOnceItOutgrowsASlotWhateverItsPrivateCapacity() {
        buffer.placeIn(null);
        parcel.setDataCapacity(100_000);
        buffer.placeIn(peer);
        for (int i = 0; i < ParcelBuffer.INLINE_CAPACITY / 4; i++) {
            parcel.writeInt(i);
        }
        assertThat(buffer.lease()).isNull();
        parcel.writeInt(-1);
        assertThat(buffer.lease()).isSameAs(peer.blocks.get(0));
        assertThat(peer.blocks.get(0).memory.getInt(956)).isEqualTo(239);
        assertThat(peer.blocks.get(0).memory.getInt(960)).isEqualTo(-1);
    }

    @Test
    void smallWritesGrowGeometricallyEvenInATightArena() {
        peer.room = 200_000;
        for (int i = 0; i < 100_000; i++) {
            parcel.writeInt(i);
        }
        assertThat(peer.requests).hasSizeLessThan(15);
        assertThat(buffer.lease()).isNull();
        parcel.setDataPosition(0);
        assertThat(IntStream.range(0, 100_000).filter(i -> parcel.readInt() != i))
                .isEmpty();
    }

    @Test
    void aLargeWriteAsksForALittleMoreAndThenForExactlyItsNeed() {
        peer.room = 100_004;
        parcel.writeView(100_000);
        assertThat(peer.requests).containsExactly(100_260, 100_004);
        assertThat(buffer.lease()).isNotNull();
    }

    @Test
    void aWriteAfterSendingMovesOnlyIfThePeerStillReads() {
        ParcelView view = parcel.writeView(2000);
        FakePeer.Loan sent = peer.blocks.get(0);
        buffer.freeze();
        view.putInt(0, 1);
        assertThat(buffer.lease()).isSameAs(sent);

        sent.writable = false;
        buffer.freeze();
        view.putInt(0, 2);
        assertThat(sent.memory.getInt(4)).isEqualTo(1);
        assertThat(sent.releases).hasValue(1);
        assertThat(view.getInt(0)).isEqualTo(2);
    }

    @Test
    void aReceivedLeaseIsReadInPlaceAndCopiedOnWrite() {
        FakePeer.Loan block = peer.place(16);
        block.memory.putInt(0, 5).putInt(4, 6);
        block.writable = false;
        buffer.receive(block, 8);
        assertThat(buffer.address()).isEqualTo(block.address());
        assertThat(parcel.readInt()).isEqualTo(5);
        parcel.writeInt(7);
        assertThat(block.memory.getInt(4)).isEqualTo(6);
        assertThat(HexFormat.of().formatHex(parcel.marshall())).isEqualTo("0500000007000000");
    }

    @Test
    void receivingACopyReplacesEverythingButThePlacement() {
        parcel.writeStrongBinder(peer.proxy);
        ParcelView view = parcel.writeView(2000);
        FakePeer.Loan source = new FakePeer.Loan(5000);
        buffer.receiveCopy(source.address(), 5000);
        Reference.reachabilityFence(source);
        assertThat(peer.holds).hasValue(0);
        assertThat(buffer.lease()).isNull();
        assertThat(parcel.dataPosition()).isZero();
        assertThat(parcel.marshall()).hasSize(5000).containsOnly(FakePeer.EARLIER);
        assertThatThrownBy(() -> view.getByte(0)).isInstanceOf(IllegalStateException.class);
        buffer.clear();
        parcel.writeView(2000);
        assertThat(buffer.lease()).isNotNull();
    }

    @Test
    void onlyAReservedViewLeavesTheArenaAsItWas() {
        parcel.writeView(100_000);
        assertThat(Fixtures.memory(buffer.address(), buffer.size())).doesNotContain(FakePeer.EARLIER);
        buffer.clear();
        parcel.reserveView(100_000, new ParcelView()).putLong(0, -1);
        assertThat(Fixtures.memory(buffer.address() + 12, 99_992)).containsOnly(FakePeer.EARLIER);
    }

    @Test
    void privateMemoryShowsNothingOfEarlierContents() {
        parcel.writeView(200).fill(0, 200, FakePeer.EARLIER);
        buffer.clear();
        parcel.reserveView(96, new ParcelView());
        assertThat(Fixtures.memory(buffer.address() + 4, 96)).containsOnly(0);
    }
}
