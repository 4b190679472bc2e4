package io.jbinder.engine.internal.receive;

import io.jbinder.engine.internal.channel.Channel;
import io.jbinder.engine.internal.channel.Command;
import io.jbinder.engine.internal.channel.Header;
import io.jbinder.engine.internal.channel.ObjectTableLayout;
import io.jbinder.engine.internal.channel.ProtocolException;
import io.jbinder.engine.internal.channel.RingReader;
import io.jbinder.engine.internal.channel.Slots;
import io.jbinder.engine.internal.object.IncomingObjects;
import io.jbinder.engine.internal.object.Node;
import io.jbinder.engine.internal.object.NodeKey;
import io.jbinder.engine.internal.pool.Work;
import io.jbinder.engine.internal.process.Connection;
import io.jbinder.engine.internal.process.LocalProcess;
import io.jbinder.engine.internal.process.Peer;
import io.jbinder.engine.internal.support.Log;
import org.jspecify.annotations.Nullable;

/**
 * Acts on what a peer has written, and sends each call to the thread that should run it. For the inbox's reader only.
 */
final class CommandReader {
    private static final int[] NO_DESCRIPTORS = {};

    private final Connection connection;
    private final Channel channel;
    private final Slots slots;
    private final RingReader ring;
    private final MessagePool messages;
    private final int regionSize;
    private final long[] received = Command.newCounts();
    private int nextSlot;
    private boolean keepsWork;
    private @Nullable Work keptWork;

    /** Valid until the peer next gives a count back. It saves most calls the node table's lock. */
    private @Nullable Node lastTarget;

    CommandReader(Connection connection, Channel channel) {
        this.connection = connection;
        this.channel = channel;
        this.slots = channel.slots();
        this.ring = new RingReader(channel.theirs());
        this.regionSize = channel.theirs().regionSize();
        this.messages = new MessagePool(connection, channel.signals(), regionSize);
    }

    MessagePool messages() {
        return messages;
    }

    long received(Command command) {
        return received[command.typeId()];
    }

    /** Any thread may ask. */
    boolean ringHasNext() {
        return ring.hasNext();
    }

    /** Any thread may ask. */
    boolean slotHasCall() {
        for (int slot = slots.usedByPeer() - 1; slot >= 0; slot--) {
            if (slots.callId(slot) != slots.lastTaken(slot)) {
                return true;
            }
        }
        return false;
    }

    /** Whether the reading thread will itself run the first work that it finds. */
    void keepFirstWork(boolean keep) {
        keepsWork = keep;
    }

    @Nullable
    Work takeKeptWork() {
        Work work = keptWork;
        keptWork = null;
        return work;
    }

    /** Returns whether anything was read. */
    boolean readRing(int limit) {
        long start = ring.position();
        for (int left = limit; left > 0; left--) {
            Command command = ring.next();
            if (command == null) {
                break;
            }
            received[command.typeId()]++;
            execute(command);
        }
        if (ring.position() == start) {
            return false;
        }
        channel.signals().setRingHead(ring.position());
        return true;
    }

    /** Starts after the slot that was served last, so that no caller is passed over for ever. */
    void readSlots(int limit) {
        int used = slots.usedByPeer();
        int taken = 0;
        for (int left = used; left > 0 && taken < limit && keptWork == null; left--) {
            int slot = nextSlot < used ? nextSlot : 0;
            nextSlot = slot + 1;
            long callId = slots.callId(slot);
            if (callId != slots.lastTaken(slot)) {
                takeSlot(slot, callId);
                taken++;
            }
        }
    }

    private void takeSlot(int slot, long callId) {
        Message call = messages.forSlot(slot, callId);
        call.header.read(slots.callAddress(slot), callId, regionSize);
        if (call.header.objects != 0) {
            throw new ProtocolException("objects in a slot");
        }
        slots.markTaken(slot, callId);
        received[Command.TRANSACTION.typeId()]++;
        route(call, target(call.header.target));
    }

    private void execute(Command command) {
        Peer peer = connection.peer();
        LocalProcess process = connection.process();
        switch (command) {
            case TRANSACTION -> {
                Message call = readMessage();
                messages.countCall(call.header);
                Node target = target(call.header.target);
                readObjects(call);
                route(call, target);
            }
            case REPLY -> {
                Message reply = readMessage();
                readObjects(reply);
                connection.calls().onReply(reply);
            }
            case FREE_BUFFER -> ignoreUnless(connection.outbox().onBufferFreed(ring.argument(0)), command);
            case ACQUIRE -> {
                NodeKey key = readKey();
                int granted = process.nodes().acquire(key, peer) ? 1 : 0;
                connection
                        .outbox()
                        .command(Command.ACQUIRE_RESULT, key.id(), key.secretHigh(), key.secretLow(), granted, true);
            }
            case ACQUIRE_RESULT -> process.refs().onClaimResult(peer, readKey(), ring.argument(3) == 1);
            case ACQUIRE_DONE -> ignoreUnless(process.refs().endLoan(peer, ring.argument(0)), command);
            case RELEASE -> {
                lastTarget = null;
                ignoreUnless(process.nodes().release(ring.argument(0), ring.argument(1), peer), command);
            }
        }
    }

    private NodeKey readKey() {
        return new NodeKey(ring.argument(0), ring.argument(1), ring.argument(2));
    }

    private Message readMessage() {
        Message message = messages.forRing();
        long payload = ring.readMessage(message.header);
        if (message.header.isInline()) {
            message.keepInlinePayload(payload);
        }
        return message;
    }

    private void readObjects(Message message) {
        Header header = message.header;
        if (header.objects > 0) {
            messages.countObjects(header);
            long[] table = channel.theirs()
                    .readWords(
                            header.payloadOffset() + Header.align(header.size),
                            header.objects * ObjectTableLayout.ENTRY_WORDS);
            int[] fds =
                    header.descriptors == 0 ? NO_DESCRIPTORS : channel.link().takeDescriptors();
            message.objects = IncomingObjects.of(connection.peer(), table, header, fds);
        }
    }

    private @Nullable Node target(long id) {
        Node node = lastTarget;
        if (node == null || node.key().id() != id) {
            node = connection.process().nodes().heldBy(id, connection.peer());
            lastTarget = node;
        }
        return node;
    }

    private void route(Message call, @Nullable Node target) {
        channel.retainAgain();
        Work work = call.accept(target);
        if (work != null && keepsWork && keptWork == null && !work.isSystem()) {
            keptWork = work;
        } else if (work != null) {
            connection.process().pool().submit(work);
        }
    }

    private void ignoreUnless(boolean known, Command command) {
        if (!known && !connection.peer().isDead()) {
            Log.warn("Ignored BC_" + command + " from " + connection.peer() + ": it holds no such thing");
        }
    }
}
