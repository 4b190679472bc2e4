package io.jbinder.parcel;

import static io.jbinder.parcel.Fixtures.written;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.platform.internal.jvm.Reaper;
import java.io.FileDescriptor;
import java.lang.ref.Reference;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LifeCycleTest {
    @Test
    void everyMethodRefusesARecycledParcel() {
        Parcel recycled = written(out -> out.writeLongArray(new long[8]));
        Map<Class<?>, Object> samples = samples(recycled);
        recycled.recycle();
        for (Method method : Parcel.class.getDeclaredMethods()) {
            int modifiers = method.getModifiers();
            if (Modifier.isPublic(modifiers)
                    && !Modifier.isStatic(modifiers)
                    && !Set.of("recycle", "close").contains(method.getName())) {
                Object[] args = Stream.of(method.getParameterTypes())
                        .map(type -> type.isArray() ? Array.newInstance(type.getComponentType(), 1) : samples.get(type))
                        .toArray();
                assertThatThrownBy(() -> method.invoke(recycled, args), "%s", method)
                        .cause()
                        .as("%s", method)
                        .isInstanceOf(IllegalStateException.class)
                        .hasMessageContaining("recycled");
            }
        }
    }

    private static Map<Class<?>, Object> samples(Parcel parcel) {
        Map<Class<?>, Object> samples = new HashMap<>(Map.of(
                int.class,
                0,
                long.class,
                0L,
                float.class,
                0f,
                double.class,
                0d,
                boolean.class,
                true,
                byte.class,
                (byte) 0,
                String.class,
                "s",
                Class.class,
                int[].class,
                Object.class,
                new int[0]));
        samples.putAll(Map.of(
                Parcel.class,
                parcel,
                ParcelView.class,
                new ParcelView(),
                FileDescriptor.class,
                FileDescriptor.out,
                Parcelable.class,
                new Node(1),
                Parcelable.Creator.class,
                Node.CREATOR));
        return samples;
    }

    @Test
    void recyclingTwiceDoesNotPoolItTwice() {
        Parcel first = written(out -> out.writeInt(1));
        first.pushAllowFds(false);
        first.markSensitive();
        first.recycle();
        first.close();
        try (Parcel again = Parcel.obtain();
                Parcel other = Parcel.obtain()) {
            assertThat(again).isSameAs(first).isNotSameAs(other);
            assertThat(again.dataSize()).isZero();
            assertThat(again.pushAllowFds(true)).isTrue();
            assertThat(ParcelBuffer.of(again).isSensitive()).isFalse();
        }
    }

    @Test
    void anUnpooledParcelIsOnlyClosed() {
        Parcel parcel = ParcelBuffer.newUnpooledParcel();
        assertThatThrownBy(parcel::dataSize).isInstanceOf(IllegalStateException.class);
        ParcelBuffer.of(parcel).open();
        parcel.writeInt(1);
        parcel.recycle();
        try (Parcel pooled = Parcel.obtain()) {
            assertThat(pooled).isNotSameAs(parcel);
        }
        ParcelBuffer.of(parcel).open();
        assertThat(parcel.dataSize()).isZero();
    }

    @Test
    void onlyModestMemoryStaysInThePool() {
        written(out -> out.writeView(1 << 20)).recycle();
        try (Parcel parcel = Parcel.obtain()) {
            assertThat(parcel.dataCapacity()).isGreaterThan(1 << 20);
            parcel.writeView(2 << 20);
        }
        try (Parcel parcel = Parcel.obtain()) {
            assertThat(parcel.dataCapacity()).isEqualTo(1024);
        }
    }

    @Test
    void threadsThatOverflowThePoolNeverShareAParcel() {
        IntStream.range(0, 4)
                .mapToObj(id -> CompletableFuture.runAsync(() -> churn(id), task -> new Thread(task).start()))
                .toList()
                .forEach(CompletableFuture::join);
    }

    private static void churn(int id) {
        for (int round = 0; round < 200; round++) {
            List<Parcel> held = IntStream.range(0, 90)
                    .mapToObj(i -> written(out -> out.writeInt(id * 100 + i)))
                    .toList();
            for (int i = 0; i < held.size(); i++) {
                assertThat(held.get(i).readInt()).isEqualTo(id * 100 + i);
                held.get(i).recycle();
            }
        }
    }

    @Test
    void aSteadyStateAllocatesNothing() {
        byte[] payload = new byte[64];
        ParcelView view = new ParcelView();
        Runnable calls = () -> {
            for (int i = 0; i < 20_000; i++) {
                try (Parcel parcel = Parcel.obtain()) {
                    parcel.writeInterfaceToken("demo.IEcho");
                    parcel.writeByteArray(payload);
                    parcel.writeView(8, view).putLong(0, i);
                    parcel.setDataPosition(0);
                    parcel.enforceInterface("demo.IEcho");
                    parcel.readByteArray(payload);
                    parcel.readView(view).getLong(0);
                }
            }
        };
        calls.run();
        assertThat(Fixtures.allocatedBy(calls)).as("less than a byte a call").isLessThan(20_000);
    }

    @Test
    void aDroppedParcelGivesBackItsLeaseAndObjects() throws InterruptedException {
        FakePeer peer = new FakePeer();
        // Only a process lends memory, and it keeps the reaper running.
        Reaper.retain();
        ByteBuffer lent = drop(peer);
        Fixtures.collectUntil(() -> peer.blocks.get(0).releases.get() > 0);
        Reaper.release();
        assertThat(peer.holds).hasValue(0);
        assertThat(lent.limit()).isZero();
    }

    private static ByteBuffer drop(FakePeer peer) {
        Parcel parcel = Parcel.obtain(peer.proxy);
        parcel.writeStrongBinder(peer.proxy);
        return parcel.writeView(5000).asByteBuffer();
    }

    @Test
    void sensitiveMemoryIsZeroedWhereverItWas() {
        FakePeer peer = new FakePeer();
        Parcel parcel = Parcel.obtain(peer.proxy);
        long address = ParcelBuffer.of(parcel).address();
        parcel.markSensitive();
        parcel.writeView(500).fill(0, 500, (byte) 1);
        parcel.setDataSize(100);
        parcel.writeView(2000).fill(0, 2000, (byte) 1);
        parcel.recycle();
        assertThat(Fixtures.memory(address, 504)).containsOnly(0);
        assertThat(Fixtures.memory(peer.blocks.get(0).address(), 2104)).containsOnly(0);
        Reference.reachabilityFence(parcel);
    }
}
