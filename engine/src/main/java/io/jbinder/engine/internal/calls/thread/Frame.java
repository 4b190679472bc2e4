package io.jbinder.engine.internal.calls.thread;

import io.jbinder.engine.internal.flow.Outgoing;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.engine.internal.wire.Stash;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.slot.InPlaceReader;
import io.jbinder.parcel.internal.slot.InPlaceWriter;
import io.jbinder.platform.internal.arena.Block;
import io.jbinder.platform.internal.jvm.Deadlines;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * The request and the reply of a call that is being served: two parcels, or a reader and a writer that work in place
 * and open the parcels only if they spill. A thread keeps one frame for each level of nesting.
 */
public final class Frame {
    /** Somebody who wants to know how the call ends, even if that is after its handler has returned. */
    public interface Outcome {
        void endsWith(CompletionStage<?> result);
    }

    private final Parcel data = ParcelBuffer.newUnpooledParcel();
    private final Parcel reply = ParcelBuffer.newUnpooledParcel();
    private final ParcelBuffer dataBuffer = ParcelBuffer.of(data);
    private final ParcelBuffer replyBuffer = ParcelBuffer.of(reply);
    private final Outgoing answer = new Outgoing(true);

    private final Header directCall = new Header();
    private final InPlaceReader arguments = new InPlaceReader(this::openData);
    private final InPlaceWriter result = new InPlaceWriter(this::spillReply);
    private final CallingIdentity identity;
    private @Nullable Block batch;
    private boolean placesReply;
    private boolean relays;

    long chain;
    int depthBelow;
    long callId;
    long deadline;

    // What the thread had set for its own calls before it came to serve this one.
    long outerDeadline;

    @Nullable
    Map<String, String> outerMetadata;

    private Map<String, String> metadata = Map.of();
    private @Nullable Outcome outcome;

    Frame(CallingIdentity identity) {
        this.identity = identity;
    }

    public InPlaceReader arguments() {
        return arguments;
    }

    public InPlaceWriter result() {
        return result;
    }

    public Parcel data() {
        return data;
    }

    public Parcel reply() {
        return reply;
    }

    public ParcelBuffer dataBuffer() {
        return dataBuffer;
    }

    public ParcelBuffer replyBuffer() {
        return replyBuffer;
    }

    /** The reply's header, and the reply on its way out. */
    public Outgoing answer() {
        return answer;
    }

    /** Scratch for the header of a call that came by no channel. */
    public Header directCall() {
        return directCall;
    }

    /** The handler's own calls no longer inherit its caller's deadline. */
    public void dropDeadline() {
        deadline = Deadlines.NONE;
    }

    /** Whether it stands for a call from another host, whose answer is passed on as it is, even a status. */
    public boolean relays() {
        return relays;
    }

    /** Whoever sets it takes it back. */
    public void setRelays(boolean passesOn) {
        relays = passesOn;
    }

    public Map<String, String> metadata() {
        return metadata;
    }

    /** Whoever sets either takes it back when the handler has returned. */
    public void setContext(Map<String, String> received, @Nullable Outcome observer) {
        metadata = received;
        outcome = observer;
    }

    /** The handler answers with a future. */
    public void endsWith(CompletionStage<?> result) {
        if (outcome != null) {
            outcome.endsWith(result);
        }
    }

    /** Whether nobody waits for this call any more. */
    public boolean callerHasGone() {
        Peer caller = identity.caller();
        return Deadlines.nanosLeft(deadline) <= 0 || (caller != null && caller.hasGivenUp(callId));
    }

    /** A placed reply moves to its caller's region when it grows. */
    public void openParcels(Header call, boolean placed) {
        placesReply = placed;
        dataBuffer.open();
        replyBuffer.open();
        if (call.isSensitive()) {
            dataBuffer.markSensitive();
            replyBuffer.markSensitive();
        }
    }

    public void openInPlace(long payload, int size, long replyPayload, boolean placed) {
        placesReply = placed;
        arguments.open(payload, size);
        result.open(replyPayload, SegmentLayout.INLINE_CAPACITY);
    }

    /** A stub that answers all the same writes to a parcel. */
    public void openOneway(long payload, int size) {
        arguments.open(payload, size);
        if (!result.isInPlace()) {
            placesReply = false;
            result.open(0, 0);
        }
    }

    /** Turns a call that was opened in place into the parcels that its caller would have sent. */
    public void moveToParcels(String descriptor) {
        openData().writeInterfaceToken(descriptor);
        arguments.copyTo(dataBuffer);
        arguments.close();
        result.close();
        replyBuffer.open();
    }

    /** Call under the caller's identity. */
    public void placeReply() {
        Peer caller = identity.caller();
        if (placesReply && caller != null) {
            replyBuffer.placeIn(caller.placement());
        }
    }

    /** The handler may have recycled the reply, or left half of one. */
    public void restartReply() {
        result.close();
        replyBuffer.close();
        replyBuffer.open();
    }

    /** The address of a copy of the bytes, which is valid until the next. A reader is fastest off the heap. */
    public long copyOf(Stash bytes, int from, int to) {
        Block memory = batch;
        if (memory == null || memory.size() < to - from) {
            memory = Block.ownedBy(this, Integer.highestOneBit(2 * (to - from) - 1));
            batch = memory;
        }
        bytes.copyTo(memory, from, to);
        return memory.address();
    }

    public void closeRequest() {
        arguments.close();
        if (dataBuffer.isLive()) {
            dataBuffer.close();
        }
    }

    /** Between calls in place, which leave nothing else to undo. */
    public void closeIfSpilled() {
        if (!arguments.isInPlace() || !result.isInPlace()) {
            close();
        }
    }

    public void close() {
        closeRequest();
        result.close();
        if (replyBuffer.isLive()) {
            replyBuffer.close();
        }
    }

    public void enter(Header call) {
        chain = call.chain;
        depthBelow = call.isOneway() ? 0 : call.depth + 1;
        callId = call.callId;
        deadline = call.deadline;
        answer.header.callId = call.callId;
        answer.header.code = 0;
        answer.header.flags = call.flags & IBinder.FLAG_CLEAR_BUF;
    }

    private Parcel openData() {
        dataBuffer.open();
        return data;
    }

    private Parcel spillReply(long address, int size) {
        replyBuffer.open();
        placeReply();
        replyBuffer.append(address, size);
        return reply;
    }
}
