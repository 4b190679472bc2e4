package io.jbinder.tests.faults;

import static io.jbinder.tests.harness.Await.until;
import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.bytes;
import static io.jbinder.tests.harness.Calls.call;
import static io.jbinder.tests.harness.Calls.echo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import io.jbinder.engine.internal.process.LocalProcess;
import io.jbinder.engine.internal.transport.unix.Greeting;
import io.jbinder.engine.internal.transport.unix.SocketLink;
import io.jbinder.engine.internal.wire.BriefLayout;
import io.jbinder.engine.internal.wire.Command;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.InterfaceNames;
import io.jbinder.engine.internal.wire.ObjectTableLayout;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.parcel.IBinder;
import io.jbinder.platform.internal.memory.Memory;
import io.jbinder.platform.internal.os.Linux;
import io.jbinder.tests.harness.Actor;
import io.jbinder.tests.harness.Forger;
import io.jbinder.tests.harness.Stage;
import io.jbinder.tests.harness.World;
import java.nio.charset.StandardCharsets;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A peer that breaks the protocol loses its channel. One victim with a small heap takes it all, and serves on. */
class GarbageTest {
    private static final int REPORTED = 2;

    private static World world;
    private static Actor victim;
    private static IBinder service;
    private static IBinder secret;
    private static long withheld;
    private static Usage before;

    interface Misdeed {
        void commit(BrokenPeer peer) throws Exception;
    }

    @BeforeAll
    static void startVictim() throws Exception {
        world = new World(World.Kind.SHARED);
        victim = world.actorIn(Confined.withOptions("-Xmx32m", "-XX:+ExitOnOutOfMemoryError"), config -> config)
                .withPool();
        service = victim.share(stage -> binderOf((code, data, reply) -> {
            if (code == REPORTED) {
                stage.report("a forged call ran");
            }
            reply.appendFrom(data, 0, data.dataSize());
        }));
        secret = victim.share(stage -> binderOf((code, data, reply) -> stage.report("a withheld object ran")));
        withheld = BrokenPeer.refOf(secret).key().id();
        assertThat(secret.pingBinder()).isTrue();
        before = Usage.of(victim);
    }

    @AfterAll
    static void stopVictim() throws Exception {
        if (world != null) {
            world.close();
        }
    }

    @AfterEach
    void theVictimIsUnharmed() throws Exception {
        before.awaitIn(victim);
        Faults.assertEchoes(service);
        assertThat(victim.ask(Stage::pendingEvents)).isEmpty();
        assertThat(victim.warnings()).noneMatch(warning -> warning.contains("Exception"));
    }

    static Stream<Named<Misdeed>> misdeeds() {
        return Stream.of(
                named("a record longer than the ring", peer -> Memory.putInt(peer.nextRecord(), Integer.MAX_VALUE)),
                named("a record shorter than its header", peer -> Memory.putInt(peer.nextRecord(), 1)),
                named("a record of negative length", peer -> Memory.putInt(peer.nextRecord(), Integer.MIN_VALUE)),
                named("an unknown command", peer -> Memory.putLong(peer.nextRecord(), 99L << 32 | 40)),
                named("padding in mid-ring", peer -> Memory.putLong(peer.nextRecord(), -1L << 32 | 40)),
                named("a call as long as a count", peer -> peer.command(Command.TRANSACTION, 0, 0, 0)),
                named("a payload of 2 GiB", lie(header -> header.size = Integer.MAX_VALUE)),
                named("a negative size", lie(header -> header.size = -8)),
                named("a place past the segment", lie(header -> header.place = Integer.MAX_VALUE)),
                named("a place before the region", lie(header -> header.place = -2)),
                named("two billion objects", lie(header -> header.objects = Integer.MAX_VALUE)),
                named("a negative number of objects", lie(header -> header.objects = -1)),
                named("descriptors without objects", lie(header -> header.descriptors = 1)),
                named("a slot's id in the ring", lie(header -> header.callId = -1)),
                named("a call to an object that it was not given", lie(header -> header.target = withheld)),
                named("a call to no object", lie(header -> header.target = Long.MIN_VALUE)),
                named("the same after a claim with a guessed secret", peer -> {
                    peer.command(Command.ACQUIRE, withheld, 1, 1);
                    lie(header -> header.target = withheld).commit(peer);
                }),
                named("a call after its release", peer -> {
                    peer.command(Command.RELEASE, peer.oneway(0).target, 1, 0);
                    peer.call(peer.oneway(REPORTED));
                }),
                named(
                        "an object that it was not given, in a table",
                        peer -> peer.call(peer.withObjects(
                                peer.oneway(REPORTED),
                                1,
                                i -> Forger.entry(0, ObjectTableLayout.RECEIVERS, withheld)))),
                named("a descriptor that never came", peer -> {
                    Header header = peer.withObjects(
                            peer.oneway(REPORTED), 1, i -> Forger.entry(0, ObjectTableLayout.DESCRIPTOR, 0));
                    header.descriptors = 1;
                    peer.call(header);
                }),
                named("a reply to no call", peer -> peer.send(Command.REPLY, peer.twoWay(0))),
                named("the answer to no claim", peer -> peer.command(Command.ACQUIRE_RESULT, 1, 2, 3)),
                named("more in a slot than it holds", slotLie(header -> header.size = SegmentLayout.SLOT_SIZE)),
                named("another slot's id", slotLie(header -> header.callId = Header.slotCallId(1, 1))),
                named("a withheld object in a slot", slotLie(header -> header.target = withheld)),
                named("a position past all that it was sent", peer -> {
                    Memory.putLong(peer.at(SegmentLayout.RING_HEAD), Long.MAX_VALUE);
                    for (int i = 0; i < 4000; i++) {
                        peer.command(Command.ACQUIRE, 0, 0, 0);
                    }
                }),
                named(
                        "text on the socket",
                        peer -> peer.wire().send("GET / HTTP/1.1\r\n".getBytes(StandardCharsets.US_ASCII))),
                named("bells out of turn", peer -> peer.wire().send(new byte[] {SocketLink.BELL, SocketLink.BELL})),
                named("a descriptor on a bell", peer -> peer.wire().send(new byte[] {SocketLink.BELL}, 2)));
    }

    static Stream<Named<Misdeed>> typedMisdeeds() {
        return Stream.of(
                named("an interface name for a payload in the region", slotLie(header -> {
                    header.name = 1;
                    header.place = 0;
                })),
                named("an interface name in a full record", peer -> {
                    Header header = peer.twoWay(REPORTED);
                    header.name = peer.nameFor("test");
                    peer.call(header);
                }),
                named("an interface name longer than its entry", peer -> {
                    Memory.putInt(peer.at(InterfaceNames.offsetOf(1)), InterfaceNames.MAX_LENGTH + 1);
                    slotLie(header -> header.name = 1).commit(peer);
                }),
                named("the same in a brief call", peer -> {
                    Memory.putInt(peer.at(InterfaceNames.offsetOf(1)), -1);
                    peer.briefs(1, BriefLayout.method(REPORTED, 1), 0);
                }),
                named(
                        "a brief call without a target",
                        peer -> Memory.putLong(peer.nextRecord(), BriefLayout.firstWord(-16))),
                named(
                        "a brief call larger than a slot",
                        peer -> Memory.putLong(
                                peer.nextRecord(), BriefLayout.firstWord(SegmentLayout.INLINE_CAPACITY + 1))),
                named("a brief call to a withheld object", peer -> {
                    Memory.putLong(peer.nextRecord() + BriefLayout.TARGET, withheld);
                    Memory.putLongRelease(peer.nextRecord(), BriefLayout.firstWord(0));
                }));
    }

    @ParameterizedTest
    @MethodSource({"misdeeds", "typedMisdeeds"})
    void costsThePeerItsChannel(Misdeed misdeed) throws Exception {
        try (BrokenPeer peer = BrokenPeer.holding(world.directory(), service)) {
            misdeed.commit(peer);
            peer.awaitLoss();
        }
    }

    @Test
    void soDoesNoiseInMemoryWhileItIsRead() throws Exception {
        for (int seed = 0; seed < 30; seed++) {
            Random random = new Random(seed);
            try (BrokenPeer peer = BrokenPeer.holding(world.directory(), service)) {
                for (int call = 0; call < 200; call++) {
                    peer.call(peer.twoWay(1));
                }
                until("noise of seed " + seed + " costs the channel", () -> {
                    peer.ring();
                    for (int i = 0; i < 20_000; i++) {
                        Memory.putByte(peer.at(random.nextInt(SegmentLayout.REGION)), (byte) random.nextInt());
                    }
                    return peer.wire().isHungUp();
                });
            }
        }
    }

    @Test
    void noChannelComesOfNoiseOrOfAnotherProcessesName() throws Exception {
        try (Wire wire = Wire.to(world.directory(), Wire.idOf(victim))) {
            wire.send(bytes(Greeting.SIZE));
            wire.awaitHangUp();
        }
        for (long id : new long[] {LocalProcess.of(world.me()).id(), Wire.idOf(victim), 12_345}) {
            try (Wire wire = Wire.to(world.directory(), Wire.idOf(victim))) {
                wire.send(new Greeting(Greeting.HELLO, id, BrokenPeer.REGION_SIZE).encode());
                assertThat(wire.receive().type()).isEqualTo(Greeting.REFUSED);
                wire.awaitHangUp();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void norOfMemoryThatCouldFault(boolean tooShort) throws Exception {
        int fd = Linux.createMemory("unsafe", tooShort ? 4096 : SegmentLayout.segmentSize(BrokenPeer.REGION_SIZE));
        try (Listener name = new Listener(world.directory());
                Wire wire = Wire.to(world.directory(), Wire.idOf(victim))) {
            Linux.addSeals(fd, tooShort ? Linux.SEAL_SHRINK : Linux.SEAL_GROW);
            wire.send(new Greeting(Greeting.HELLO, name.id, BrokenPeer.REGION_SIZE).encode());
            assertThat(wire.receive().type()).isEqualTo(Greeting.HELLO);
            wire.send(new Greeting(Greeting.MEMORY, name.id, BrokenPeer.REGION_SIZE).encode(), fd);
            wire.awaitHangUp();
        } finally {
            Linux.close(fd);
        }
    }

    @Test
    void aSecondReplyToAFinishedCallLeavesNoDescriptorBehind() throws Exception {
        Actor liar = world.server();
        victim.give("liar", liar.share(stage -> echo()));
        victim.run(stage -> call(stage.get("liar"), 1));
        liar.give("service", service);
        liar.run(stage -> {
            Forger forger = new Forger(stage.get("service"));
            Header reply = forger.header();
            reply.callId = Header.slotCallId(0, 1);
            reply.place = 0;
            reply.size = 32;
            reply.objects = 1;
            reply.descriptors = 1;
            forger.channel().link().sendDescriptors(new int[] {2});
            forger.send(Command.REPLY, reply, Forger.entry(0, ObjectTableLayout.DESCRIPTOR, 0));
            until("the channel is lost", () -> !stage.<IBinder>get("service").pingBinder());
        });
    }

    private static Misdeed lie(Consumer<Header> change) {
        return peer -> {
            Header header = peer.twoWay(REPORTED);
            header.place = 0;
            header.size = 64;
            change.accept(header);
            peer.call(header);
        };
    }

    private static Misdeed slotLie(Consumer<Header> change) {
        return peer -> {
            Header header = peer.oneway(REPORTED);
            header.callId = Header.slotCallId(0, 1);
            change.accept(header);
            peer.callInSlot(0, header);
        };
    }
}
