package io.jbinder.tests.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.StringValue;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.ParcelView;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.platform.internal.jvm.Cleanups;
import io.jbinder.platform.internal.jvm.Reaper;
import io.jbinder.platform.internal.memory.Memory;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Calls;
import io.jbinder.tests.harness.World;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ReadOnlyBufferException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Payloads as byte buffers, for other codecs. */
class ByteBufferTest extends Conformance {
    @ParameterizedTest
    @ValueSource(ints = {10, 5000, 2_000_000})
    void protobufWritesAndReadsInPlace(int length) throws Exception {
        IBinder shouter = world.service(stage -> Calls.binderOf((code, data, reply) -> write(reply, read(data) + "!")));
        String text = "é".repeat(length / 2);

        assertThat(Calls.call(shouter, 1, data -> write(data, text), ByteBufferTest::read))
                .isEqualTo(text + "!");
    }

    @Test
    void aLargePayloadLiesInTheArenaOnBothSides() throws Exception {
        IBinder echo = world.service(stage -> Calls.echo());
        echo.pingBinder();
        try (Parcel data = Parcel.obtain(echo);
                Parcel reply = Parcel.obtain()) {
            ByteBuffer out = data.writeView(5000).asByteBuffer().putLong(8, 42);
            assertThat(Memory.addressOf(out))
                    .isEqualTo(ParcelBuffer.of(data).lease().address() + Integer.BYTES);

            echo.transact(1, data, reply, 0);
            ParcelView view = reply.readView();
            ByteBuffer in = view.asReadOnlyByteBuffer();

            assertThat(out.limit()).as("once sent").isZero();
            assertThat(Memory.addressOf(in))
                    .isEqualTo(ParcelBuffer.of(reply).lease().address() + Integer.BYTES);
            assertThat(in.getLong(8)).isEqualTo(view.getLong(8)).isEqualTo(42);
            assertThatThrownBy(() -> in.put(0, (byte) 1)).isInstanceOf(ReadOnlyBufferException.class);
            view.asByteBuffer().putLong(8, 43);
            assertThat(view.getLong(8)).as("in a private copy").isEqualTo(43);
        }
    }

    @Test
    void agronaWritesAndReadsInPlace() throws Exception {
        Assumptions.assumeTrue(Memory.usesUnsafe(), "this Agrona needs Unsafe");
        IBinder echo = world.service(stage -> Calls.echo());

        long echoed = Calls.call(
                echo,
                1,
                data -> new UnsafeBuffer(data.writeView(5000).asByteBuffer()).putLong(4992, 42),
                reply -> new UnsafeBuffer(reply.readView().asReadOnlyByteBuffer()).getLong(4992));

        assertThat(echoed).isEqualTo(42);
    }

    @Test
    void aBufferIsEmptiedWhenItsBytesMoveOrGo() {
        Parcel parcel = Parcel.obtain();
        ParcelView view = parcel.writeView(16);
        ByteBuffer moved = view.asByteBuffer().putInt(7);
        parcel.writeView(3 << 20);
        assertThat(moved.limit()).isZero();
        assertThat(view.getInt(0)).isEqualTo(7);

        ByteBuffer recycled = view.asByteBuffer();
        parcel.recycle();

        assertThatThrownBy(() -> recycled.putInt(0, 1)).isInstanceOf(IndexOutOfBoundsException.class);
        assertThatThrownBy(view::asByteBuffer).isInstanceOf(IllegalStateException.class);
    }

    /** Memory of this size goes back to the kernel when it is freed, so a late access would crash the JVM. */
    @Test
    void aSliceThatIsUsedLongAfterEverythingHasClosedDoesNoHarm() throws Exception {
        IBinder echo = world.service(stage -> Calls.echo());
        echo.pingBinder();
        List<ByteBuffer> late = new ArrayList<>();
        try (Parcel data = Parcel.obtain(echo);
                Parcel reply = Parcel.obtain();
                Parcel unplaced = Parcel.obtain()) {
            late.add(unplaced.writeView(40 << 20).asByteBuffer().slice());
            late.add(data.writeView(1 << 20).asByteBuffer().slice());
            echo.transact(1, data, reply, 0);
            late.add(reply.readView().asReadOnlyByteBuffer().slice());
        }
        world.driver().close();
        letCleanupsRun();

        for (ByteBuffer buffer : late) {
            int last = buffer.limit() - 1;
            assertThat(buffer.get(last)).isZero();
            if (!buffer.isReadOnly()) {
                assertThat(buffer.put(last, (byte) 1).get(last)).isOne();
            }
        }
    }

    @Test
    void theMemoryGoesOnceTheBufferHas() throws Exception {
        Assumptions.assumeTrue(kind == World.Kind.SHARED, "only mappings can be counted");
        Actor server = world.server();
        IBinder echo = server.share(stage -> Calls.echo());
        echo.pingBinder();
        ByteBuffer[] kept = new ByteBuffer[1];
        long start;
        try (Parcel data = Parcel.obtain(echo)) {
            kept[0] = data.writeView(5000).asByteBuffer();
            start = ParcelBuffer.of(data).lease().block().address();
        }
        server.kill();
        Await.until("the death is seen", () -> !echo.pingBinder());
        letCleanupsRun();
        assertThat(isMapped(start)).isTrue();

        kept[0] = null;

        Await.untilCollected("it is unmapped", () -> !isMapped(start));
    }

    private static boolean isMapped(long start) throws IOException {
        return Files.readAllLines(Path.of("/proc/self/maps")).stream()
                .anyMatch(line -> line.startsWith(Long.toHexString(start) + "-") && line.contains("memfd:jbinder"));
    }

    private static void letCleanupsRun() throws Exception {
        for (int round = 0; round < 2; round++) {
            AtomicBoolean ran = new AtomicBoolean();
            Cleanups.SHARED.register(new Object(), () -> ran.set(true));
            Await.untilCollected("a clean-up runs", () -> {
                Reaper.catchUp();
                return ran.get();
            });
        }
    }

    private static void write(Parcel parcel, String text) throws IOException {
        StringValue message = StringValue.of(text);
        ByteBuffer buffer = parcel.writeView(message.getSerializedSize()).asByteBuffer();
        CodedOutputStream out = CodedOutputStream.newInstance(buffer);
        message.writeTo(out);
        out.flush();
    }

    private static String read(Parcel parcel) throws IOException {
        return StringValue.parseFrom(parcel.readView().asReadOnlyByteBuffer()).getValue();
    }
}
