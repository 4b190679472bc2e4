package io.jbinder.tests.conformance;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.askInt;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;
import static io.jbinder.tests.harness.Calls.oneway;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.engine.Binder;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.engine.internal.wire.ObjectTableLayout;
import io.jbinder.engine.internal.wire.allocator.BestFitAllocator;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.ParcelView;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.platform.internal.memory.Memory;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Calls;
import io.jbinder.tests.harness.Forger;
import io.jbinder.tests.harness.Script;
import io.jbinder.tests.harness.Warnings;
import io.jbinder.tests.harness.World;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ArenaTest extends Conformance {
    private Actor server;
    private IBinder service;

    @BeforeEach
    void startServer() throws Exception {
        server = world.server();
        service = server.share(Conformance::gated);
    }

    @Row({"ALC-1", "ALC-7", "TXN-15"})
    void aFloodIsSlowedAndReportedAtHalfItsOwnRegion() throws Exception {
        Future<Integer> flood = Await.inBackground(() -> {
            for (int i = 0; i < 64; i++) {
                oneway(service, 1, data -> data.setDataSize(64 * KIB));
            }
            return 0;
        });
        until("the sender waits", () -> total(world.me(), ProcessSnapshot.Peer::waiting) == 1);
        assertThat(world.me().snapshot().peers())
                .filteredOn(ProcessSnapshot.Peer::spamSuspect)
                .singleElement()
                .matches(peer -> peer.regionSize() == 4 * MIB && peer.onewayBytes() == 2 * MIB);
        assertThat(Warnings.count("spam suspect")).isOne();

        call(service, 2, data -> data.setDataSize(2 * MIB));
        Actor other = world.actor();
        other.give("service", service);
        other.run(stage -> oneway(stage.get("service"), 1, data -> data.setDataSize(2 * MIB)));
        server.open("go");
        Await.get(flood);
        server.run(
                stage -> until("nothing is dropped", () -> stage.pendingEvents().size() == 66));
    }

    @Row("ALC-1")
    void aPeersMemoryIsMappedReadOnly() throws Exception {
        assumeTrue(kind == World.Kind.SHARED, "one JVM has one address space");
        String start = Long.toHexString(new Forger(service).channel().theirs().address());
        assertThat(Files.readAllLines(Path.of("/proc/self/maps")))
                .filteredOn(line -> line.startsWith(start))
                .singleElement()
                .asString()
                .contains("r--s", "memfd:jbinder");
    }

    @Row({"ALC-2", "ALC-3"})
    void whatAMessageIsCharged() throws Exception {
        oneway(service, 1);
        assertThat(total(world.me(), ProcessSnapshot.Peer::onewayBytes)).isEqualTo(8);
        server.nextEvent();
        oneway(service, 1, data -> data.writeStrongBinder(new Binder()));
        assertThat(total(world.me(), ProcessSnapshot.Peer::bytesInUse)).isEqualTo(32 + ObjectTableLayout.ENTRY_SIZE);
    }

    @Row("ALC-4")
    void theSmallestBlockThatFitsIsCutFromItsLowEnd() {
        BestFitAllocator allocator = new BestFitAllocator(128);
        List<Integer> blocks =
                Stream.of(48, 8, 24, 8, 40).map(allocator::allocate).toList();
        List.of(0, 2, 4).forEach(i -> allocator.free(blocks.get(i)));
        assertThat(allocator.allocate(49)).as("112 bytes are free, in pieces").isEqualTo(BestFitAllocator.NO_BLOCK);
        assertThat(allocator.offsetOf(allocator.allocate(10))).isEqualTo(56);
        assertThat(allocator.offsetOf(allocator.allocate(25))).isEqualTo(88);
    }

    @Row({"ALC-5", "TXN-11"})
    void aReplyHoldsItsRoomUntilItsParcelIsReleased() throws Exception {
        IBinder large = server.share(stage -> binderOf((code, data, reply) -> reply.setDataSize(3 * MIB)));
        Future<Integer> second;
        try (Parcel data = Parcel.obtain();
                Parcel held = Parcel.obtain()) {
            large.transact(1, data, held, 0);
            second = Await.inBackground(() -> call(large, 1, none -> {}, Parcel::dataSize));
            server.run(stage -> until(
                    "the second reply waits, and no thread with it",
                    () -> total(stage.process(), ProcessSnapshot.Peer::waiting) == 1
                            && stage.process().snapshot().threads().busy() == 0));
            assertThat(askInt(service, 2)).isEqualTo(2);
        }
        assertThat(Await.get(second)).isEqualTo(3 * MIB);
        server.run(stage -> until("all is free", () -> total(stage.process(), ProcessSnapshot.Peer::bytesInUse) == 0));
    }

    @Test
    void aParcelInPlaceCanBeChangedAndSentAgainWhileItIsRead() throws Exception {
        Script<IBinder> reader = stage -> binderOf((code, data, reply) -> {
            stage.waitAt("go");
            stage.report(data.readView().getLong(0));
        });
        IBinder first = server.share(reader);
        Actor elsewhere = world.server();
        IBinder second = elsewhere.share(reader);
        call(first, IBinder.PING_TRANSACTION);
        try (Parcel data = Parcel.obtain(first)) {
            ParcelView view = data.writeView(100_000);
            view.putLong(0, 1);
            first.transact(1, data, null, IBinder.FLAG_ONEWAY);
            first.transact(1, data, null, IBinder.FLAG_ONEWAY);
            view.putLong(0, 2);
            first.transact(1, data, null, IBinder.FLAG_ONEWAY);
            second.transact(1, data, null, IBinder.FLAG_ONEWAY);
        }
        server.open("go");
        elsewhere.open("go");
        assertThat(List.of(server.nextEvent(), server.nextEvent(), server.nextEvent(), elsewhere.nextEvent()))
                .containsExactly(1L, 1L, 2L, 2L);
    }

    @Test
    void theBufferThatIsMadeReadyTouchesNoParcelAndGivesWayToAny() throws Exception {
        IBinder echo =
                server.share(stage -> binderOf((code, data, reply) -> reply.writeByteArray(data.createByteArray())));
        call(echo, IBinder.PING_TRANSACTION);
        Random random = new Random(7);
        try (Parcel kept = Parcel.obtain(echo)) {
            byte[] keptBytes = Calls.bytes(5_000);
            kept.writeByteArray(keptBytes);
            for (int i = 0; i < 300; i++) {
                byte[] bytes = Calls.bytes((KIB << (i / 30)) + random.nextInt(KIB));
                try (Parcel data = Parcel.obtain(echo);
                        Parcel reply = Parcel.obtain()) {
                    data.writeByteArray(bytes);
                    echo.transact(1, data, reply, 0);
                    assertThat(reply.createByteArray()).isEqualTo(bytes);
                }
            }
            kept.setDataPosition(0);
            assertThat(kept.createByteArray()).isEqualTo(keptBytes);
        }
        try (Parcel nearlyAll = Parcel.obtain(echo)) {
            nearlyAll.reserveView(4 * MIB - KIB, new ParcelView());
            assertThat(ParcelBuffer.of(nearlyAll).lease()).isNotNull();
        }
    }

    @Test
    void aSecondFloodWithinAMinuteIsNotReportedAgain() throws Exception {
        for (int flood = 0; flood < 2; flood++) {
            oneway(service, 2, data -> data.setDataSize(2 * MIB));
            assertThat(world.me().snapshot().peers()).anyMatch(ProcessSnapshot.Peer::spamSuspect);
            until("the call has run", () -> total(world.me(), ProcessSnapshot.Peer::onewayBytes) == 0);
            oneway(service, 2, data -> {});
            assertThat(world.me().snapshot().peers()).noneMatch(ProcessSnapshot.Peer::spamSuspect);
        }
        assertThat(Warnings.count("spam suspect")).isOne();
    }

    @Test
    void aLargePayloadIsReadWhereItWasWrittenUnlessItIsCopiedFirst() throws Exception {
        for (boolean copies : new boolean[] {false, true}) {
            Actor receiver =
                    world.actor(config -> config.withCopyOnReceive(copies)).withPool();
            IBinder reader = receiver.share(stage -> binderOf((code, data, reply) -> {
                ParcelView view = data.readView();
                stage.report(view.getInt(0));
                stage.waitAt("go");
                stage.report(view.getInt(0));
            }));
            call(reader, IBinder.PING_TRANSACTION);
            try (Parcel data = Parcel.obtain(reader)) {
                data.writeView(MIB).putInt(0, 1);
                reader.transact(1, data, null, IBinder.FLAG_ONEWAY);
                assertThat(receiver.nextEvent()).isEqualTo(1);
                Memory.putInt(ParcelBuffer.of(data).address() + Integer.BYTES, 2);
                receiver.open("go");
                assertThat(receiver.nextEvent()).isEqualTo(copies ? 1 : 2);
            }
        }
    }
}
