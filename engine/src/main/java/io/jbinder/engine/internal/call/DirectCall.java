package io.jbinder.engine.internal.call;

import io.jbinder.engine.internal.channel.Header;
import io.jbinder.engine.internal.object.IncomingObjects;
import io.jbinder.engine.internal.object.Node;
import io.jbinder.engine.internal.object.OutgoingObjects;
import io.jbinder.engine.internal.process.Connection;
import io.jbinder.engine.internal.receive.Invocation;
import io.jbinder.engine.internal.support.DescriptorSets;
import io.jbinder.engine.internal.thread.BinderThread;
import io.jbinder.engine.internal.thread.Frame;
import io.jbinder.engine.internal.thread.Mailbox;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import java.io.IOException;
import java.util.Objects;

/**
 * A two-way call that runs on its caller's thread, in an embedded world. It skips the channel, but its objects are
 * translated, and its sizes limited, as any call's are.
 */
final class DirectCall {
    private DirectCall() {}

    /** A nested call still belongs to the thread that waits for it. */
    static boolean isAllowed(Connection callee, Header call, BinderThread thread) {
        Mailbox waiter = call.depth == 0 ? null : callee.process().chains().waiter(call.chain);
        return waiter == null || waiter == thread.mailbox();
    }

    static boolean run(Connection caller, Connection callee, ParcelBuffer data, Parcel reply, BinderThread thread)
            throws RemoteException {
        Header request = thread.request().header;
        request.callId = 1;
        request.nice = thread.priority().nice();
        request.flags |= data.isSensitive() ? IBinder.FLAG_CLEAR_BUF : 0;
        Frame frame = thread.enterFrame(request);
        try {
            Header call = frame.directCall();
            call.copyFrom(request);
            Node node = callee.inbox().directTarget(call.target);
            transfer(data, call, caller, callee, frame.dataBuffer());
            caller.process().log().record(false, caller.peer(), call);
            RemoteException refusal = Invocation.refusal(node, call, null);
            if (refusal != null) {
                throw refusal;
            }
            Invocation.run(thread, frame, callee.peer(), Objects.requireNonNull(node), call);
            frame.dataBuffer().close();
            if (callee.peer().isDead()) {
                throw caller.peer().deadException();
            }
            Header answer = frame.answer().header;
            ParcelBuffer.of(reply).checkLive();
            frame.replyBuffer().checkLive();
            transfer(frame.replyBuffer(), answer, callee, caller, ParcelBuffer.of(reply));
            return Caller.outcome(answer, reply);
        } finally {
            thread.leaveFrame();
        }
    }

    private static void transfer(
            ParcelBuffer from, Header header, Connection sender, Connection receiver, ParcelBuffer to)
            throws RemoteException {
        header.size = from.size();
        header.objects = from.objectCount();
        header.descriptors = 0;
        sender.outbox().checkSize(header.footprint(), "parcel", false);

        to.receiveCopy(from.address(), header.size);
        if (header.objects == 0) {
            return;
        }
        OutgoingObjects sent = OutgoingObjects.of(from, sender.peer());
        int[] fds;
        try {
            fds = DescriptorSets.duplicate(sent.descriptors());
        } catch (IOException e) {
            sent.undo();
            throw Status.failed("Cannot pass descriptors: " + e.getMessage());
        }
        header.descriptors = fds.length;
        IncomingObjects received = IncomingObjects.of(receiver.peer(), sent.table(), header, fds);
        String refusal = received.refusal();
        if (refusal != null) {
            throw Status.failed(refusal);
        }
        received.moveTo(to);
    }
}
