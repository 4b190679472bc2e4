package io.jbinder.engine.internal.receive;

import io.jbinder.engine.internal.call.Status;
import io.jbinder.engine.internal.process.Connection;
import io.jbinder.engine.internal.send.Outgoing;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;

/** Sends replies. One that cannot be sent is replaced by the reason, and one to a dead caller is dropped. */
public final class Replies {
    private Replies() {}

    public static void send(Connection connection, Outgoing answer, ParcelBuffer reply) {
        try {
            reply.checkLive();
            answer.load(reply, connection);
            connection.outbox().sendReply(answer);
        } catch (RemoteException e) {
            fail(connection, answer.header.callId, e);
        } catch (RuntimeException | OutOfMemoryError e) {
            fail(connection, answer.header.callId, Status.failed("The reply could not be sent: " + e));
        }
    }

    /** For a failure of the driver's, not of a handler's. */
    public static void fail(Connection connection, long callId, RemoteException why) {
        if (connection.peer().isDead()) {
            return;
        }
        Outgoing answer = new Outgoing(true);
        answer.header.callId = callId;
        try (Parcel reason = Parcel.obtain()) {
            Status.setDriverFailure(answer.header, reason, why);
            answer.load(ParcelBuffer.of(reason), connection);
            connection.outbox().sendReply(answer);
        } catch (RemoteException e) {
            // A short text can fail only by the caller's death, and then nobody is left to tell.
            connection.peer().die(String.valueOf(e.getMessage()));
        }
    }
}
