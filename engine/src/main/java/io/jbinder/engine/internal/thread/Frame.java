package io.jbinder.engine.internal.thread;

import io.jbinder.engine.internal.channel.Header;
import io.jbinder.engine.internal.send.Outgoing;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;

/** The parcels of a call that is being served. A thread keeps one frame for each level of nesting. */
public final class Frame {
    private final Parcel data = ParcelBuffer.newUnpooledParcel();
    private final Parcel reply = ParcelBuffer.newUnpooledParcel();
    private final ParcelBuffer dataBuffer = ParcelBuffer.of(data);
    private final ParcelBuffer replyBuffer = ParcelBuffer.of(reply);
    private final Outgoing answer = new Outgoing(true);

    private final Header directCall = new Header();

    long chain;
    int depthBelow;

    Frame() {}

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

    void open(Header call) {
        chain = call.chain;
        depthBelow = call.isOneway() ? 0 : call.depth + 1;
        answer.header.callId = call.callId;
        answer.header.code = 0;
        answer.header.flags = call.flags & IBinder.FLAG_CLEAR_BUF;
        dataBuffer.open();
        replyBuffer.open();
        if (call.isSensitive()) {
            dataBuffer.markSensitive();
            replyBuffer.markSensitive();
        }
    }

    void close() {
        dataBuffer.close();
        replyBuffer.close();
    }
}
