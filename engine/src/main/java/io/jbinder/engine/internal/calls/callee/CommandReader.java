package io.jbinder.engine.internal.calls.callee;

import io.jbinder.engine.internal.calls.thread.Work;
import io.jbinder.engine.internal.flow.Allowance;
import io.jbinder.engine.internal.flow.Outbox;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.objects.Expectant;
import io.jbinder.engine.internal.objects.Node;
import io.jbinder.engine.internal.objects.NodeKey;
import io.jbinder.engine.internal.objects.NodeTable;
import io.jbinder.engine.internal.objects.RefTable;
import io.jbinder.engine.internal.objects.Translator;
import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.engine.internal.wire.Command;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.ObjectTableLayout;
import io.jbinder.engine.internal.wire.RingReader;
import io.jbinder.engine.internal.wire.Will;
import io.jbinder.platform.internal.jvm.Log;
import org.jspecify.annotations.Nullable;

/**
 * Acts on what a peer has written, and sends each call to the thread that should run it. For the inbox's reader only.
 */
final class CommandReader {
    private static final int[] NO_DESCRIPTORS = {};

    private final Peer peer;
    private final Outbox outbox;
    private final Dispatcher dispatcher;
    private final Allowance allowance;
    private final ReplyListener replies;
    private final NodeTable nodes;
    private final RefTable refs;
    private final Translator translator;
    private final Channel channel;
    private final CallSlots slots;
    private final Targets targets;
    private final RingReader commands;
    private final MessagePool messages;
    private final WaitingCalls waiting;
    private final long[] received = Command.newCounts();
    private boolean keepsWork;
    private @Nullable Work keptWork;

    CommandReader(
            Peer peer,
            Channel channel,
            Outbox outbox,
            CallSlots slots,
            Targets targets,
            MessagePool messages,
            Allowance allowance,
            WaitingCalls waiting,
            Dispatcher dispatcher,
            ReplyListener replies,
            Reception process) {
        this.peer = peer;
        this.channel = channel;
        this.commands = new RingReader(channel.theirs());
        this.outbox = outbox;
        this.slots = slots;
        this.targets = targets;
        this.messages = messages;
        this.allowance = allowance;
        this.waiting = waiting;
        this.dispatcher = dispatcher;
        this.replies = replies;
        this.nodes = process.nodes();
        this.refs = process.refs();
        this.translator = process.translator();
    }

    long received(Command command) {
        return received[command.typeId()];
    }

    /** Any thread may ask. */
    boolean ringHasNext() {
        return commands.hasNext();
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
        long start = commands.position();
        read(commands, limit);
        if (commands.position() == start) {
            return false;
        }
        channel.signals().setRingHead(commands.position());
        return true;
    }

    /** Call once, after the hang-up and the last of the ring. */
    void readWill(int limitPerPage) {
        allowance.allowWill();
        int pages = channel.signals().peerWillPages();
        if (pages != 0) {
            for (long page : Will.pages(pages, channel.theirs().regionSize())) {
                read(new RingReader(channel.theirs(), page), limitPerPage);
            }
        }
    }

    void readSlots(int limit) {
        for (int left = Math.min(limit, slots.used()); left > 0 && keptWork == null; left--) {
            int slot = slots.findCall();
            if (slot == CallSlots.NONE) {
                return;
            }
            long callId = slots.beginTurn(slot);
            if (callId != 0) {
                Message call = slots.read(slot, callId);
                route(call, targets.find(call.header.target));
            }
        }
    }

    private void read(RingReader ring, int limit) {
        for (int left = limit; left > 0; ) {
            Command command = ring.next();
            if (command == null) {
                break;
            }
            if (command == Command.BRIEF) {
                left -= readBatch(ring, left);
            } else {
                execute(ring, command);
                left--;
            }
        }
    }

    /** Reads the current brief record and its like, and returns their number. */
    private int readBatch(RingReader ring, int limit) {
        long id = ring.briefTarget();
        Node target = targets.find(id);
        long charge = ring.skipBriefs(id, limit, messages.maxBatchBytes());
        allowance.countOneways(charge);
        OnewayBatch batch = messages.forBatch();
        batch.fill(ring.record(), ring.bytesRead(), charge);
        int calls = batch.calls();
        received[Command.TRANSACTION.typeId()] += calls;
        channel.retainAgain();
        keepOrSubmit(batch.accept(id, target));
        return calls;
    }

    private void execute(RingReader ring, Command command) {
        received[command.typeId()]++;
        switch (command) {
            case TRANSACTION -> {
                Message call = readMessage(ring);
                allowance.countCall(call.header);
                Node target = targets.find(call.header.target);
                readObjects(call);
                route(call, target);
            }
            case REPLY -> {
                Message reply = readMessage(ring);
                readObjects(reply);
                replies.onReply(reply);
            }
            case FREE_BUFFER -> ignoreUnless(outbox.onBufferFreed(ring.argument(0)), command);
            case ACQUIRE -> {
                NodeKey key = readKey(ring);
                int granted = nodes.acquire(key, peer) ? 1 : 0;
                outbox.command(Command.ACQUIRE_RESULT, key.id(), key.secretHigh(), key.secretLow(), granted, true);
            }
            case ACQUIRE_RESULT -> refs.onClaimResult(peer, readKey(ring), ring.argument(3) == 1);
            case ACQUIRE_DONE -> ignoreUnless(refs.endLoan(peer, ring.argument(0)), command);
            case RELEASE -> ignoreUnless(release(ring.argument(0), ring.argument(1)), command);
            case CANCEL -> waiting.forget(ring.argument(0));
            case BRIEF -> throw new IllegalArgumentException("Brief calls are read in batches");
        }
    }

    private boolean release(long nodeId, long count) {
        boolean released = targets.release(nodeId, count);
        if (released && nodes.findUnheld(nodeId) instanceof Expectant expectant) {
            expectant.onReleased();
        }
        return released;
    }

    private static NodeKey readKey(RingReader ring) {
        return new NodeKey(ring.argument(0), ring.argument(1), ring.argument(2));
    }

    private Message readMessage(RingReader ring) {
        Message message = messages.forRing();
        long payload = ring.readMessage(message.header);
        if (message.header.isInline()) {
            message.inline.fill(payload, message.header.size);
        }
        return message;
    }

    private void readObjects(Message message) {
        Header header = message.header;
        if (header.objects > 0) {
            allowance.countObjects(header);
            long[] table = channel.theirs()
                    .readWords(
                            header.payloadOffset() + Header.align(header.size),
                            header.objects * ObjectTableLayout.ENTRY_WORDS);
            int[] fds =
                    header.descriptors == 0 ? NO_DESCRIPTORS : channel.link().takeDescriptors();
            message.objects = translator.unpack(peer, table, header, fds);
        }
    }

    private void route(Message call, @Nullable Node target) {
        channel.retainAgain();
        keepOrSubmit(dispatcher.accept(call, target));
    }

    private void keepOrSubmit(@Nullable Work work) {
        if (work != null && keepsWork && keptWork == null && !work.isSystem()) {
            keptWork = work;
        } else if (work != null) {
            dispatcher.submit(work);
        }
    }

    private void ignoreUnless(boolean known, Command command) {
        if (!known && !peer.isDead()) {
            Log.warn("Ignored BC_" + command + " from " + peer + ": it holds no such thing");
        }
    }
}
