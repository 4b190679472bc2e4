package io.jbinder.engine.internal.flow;

import io.jbinder.engine.internal.wire.Status;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import org.jspecify.annotations.Nullable;

/** Sends replies. One that cannot be sent is replaced by the reason, and one to a dead caller is dropped. */
public final class Replies {
    private final Peer peer;
    private final Outbox outbox;

    public Replies(Peer peer, Outbox outbox) {
        this.peer = peer;
        this.outbox = outbox;
    }

    public void send(Outgoing answer, ParcelBuffer reply) {
        try {
            reply.checkLive();
            answer.load(reply, outbox);
            outbox.sendReply(answer);
        } catch (RemoteException e) {
            fail(answer.header.callId, e);
        } catch (IllegalStateException e) {
            fail(answer.header.callId, Status.failed("The reply could not be sent: " + e));
        }
    }

    /** For a failure of the driver's, not of a handler's. */
    public void fail(long callId, RemoteException why) {
        sendBare(callId, why);
    }

    /** An empty reply. */
    public void acknowledge(long callId) {
        sendBare(callId, null);
    }

    private void sendBare(long callId, @Nullable RemoteException why) {
        if (peer.isDead()) {
            return;
        }
        Outgoing answer = new Outgoing(true);
        answer.header.callId = callId;
        try (Parcel reason = Parcel.obtain()) {
            if (why != null) {
                Status.setDriverFailure(answer.header, reason, why);
            }
            answer.load(ParcelBuffer.of(reason), outbox);
            outbox.sendReply(answer);
        } catch (RemoteException e) {
            // A short text can fail only by the caller's death, and then nobody is left to tell.
            peer.die(String.valueOf(e.getMessage()));
        }
    }
}
