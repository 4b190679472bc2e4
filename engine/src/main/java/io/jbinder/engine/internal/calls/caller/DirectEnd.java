package io.jbinder.engine.internal.calls.caller;

import io.jbinder.engine.CallRefusedException;
import io.jbinder.engine.internal.calls.callee.Inbox;
import io.jbinder.engine.internal.calls.callee.Invoker;
import io.jbinder.engine.internal.calls.callee.Reception;
import io.jbinder.engine.internal.calls.thread.Admission;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.Chains;
import io.jbinder.engine.internal.calls.thread.Frame;
import io.jbinder.engine.internal.calls.thread.Mailbox;
import io.jbinder.engine.internal.flow.Cargo;
import io.jbinder.engine.internal.flow.Outbox;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.objects.IncomingObjects;
import io.jbinder.engine.internal.objects.Node;
import io.jbinder.engine.internal.objects.Translator;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.Status;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.platform.internal.os.DescriptorSets;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One end of a connection inside a JVM, as a {@link DirectCall} uses it. */
public final class DirectEnd {
    /** The process at the other end. */
    final Peer peer;

    private final Outbox outbox;
    private final Inbox inbox;
    private final Translator translator;
    private final Chains chains;
    private final Invoker invoker;
    private final Admission admission;

    public DirectEnd(Peer peer, Outbox outbox, Inbox inbox, Reception process) {
        this.peer = peer;
        this.outbox = outbox;
        this.inbox = inbox;
        this.translator = process.translator();
        this.chains = process.chains();
        this.invoker = process.invoker();
        this.admission = process.admission();
    }

    @Nullable
    Mailbox waiterIn(long chain) {
        return chains.waiter(chain);
    }

    @Nullable
    Node target(long id) {
        return inbox.directTarget(id);
    }

    @Nullable
    Node recentTarget(long id) {
        return inbox.recentTarget(id);
    }

    /** Counts a call that a shutdown must wait for, until {@link #leave}; or refuses it. */
    void enter(@Nullable Node target, BinderThread thread) throws CallRefusedException {
        // The first look keeps a storm of refused calls out of the count.
        if (admits(target, thread)) {
            admission.enter();
            if (admits(target, thread)) {
                return;
            }
            admission.leave();
        }
        throw Status.shuttingDown("its process");
    }

    void leave() {
        admission.leave();
    }

    /** Serves the frame's direct call. */
    void invoke(@Nullable Node node, Frame frame, @Nullable String descriptor, BinderThread thread)
            throws RemoteException {
        Header call = frame.directCall();
        RemoteException refusal = Invoker.refusal(node, call, null);
        if (refusal != null) {
            throw refusal;
        }
        invoker.run(thread, frame, peer, Objects.requireNonNull(node), call, descriptor);
        frame.closeRequest();
    }

    /** Copies a parcel to one of the other end's, with its objects translated and its size limited. */
    void send(ParcelBuffer from, Header header, DirectEnd receiver, ParcelBuffer to) throws RemoteException {
        header.size = from.size();
        header.objects = from.objectCount();
        header.descriptors = 0;
        outbox.checkSize(header.footprint(), "parcel", false);
        to.receiveCopy(from.address(), header.size);
        if (header.objects == 0) {
            return;
        }
        Cargo sent = translator.pack(from, peer);
        int[] fds;
        try {
            fds = DescriptorSets.duplicate(sent.descriptors());
        } catch (IOException e) {
            sent.undo();
            throw Status.failed("Cannot pass descriptors: " + e.getMessage());
        }
        header.descriptors = fds.length;
        receiver.receiveObjects(sent.table(), header, fds, to);
    }

    private boolean admits(@Nullable Node target, BinderThread thread) {
        return admission.isOpen()
                || admission.admits((target != null && target.isSystem())
                        || (thread.depth() > 0 && waiterIn(thread.chain()) != null));
    }

    private void receiveObjects(long[] table, Header header, int[] fds, ParcelBuffer to) throws RemoteException {
        IncomingObjects received = translator.unpack(peer, table, header, fds);
        String refusal = received.refusal();
        if (refusal != null) {
            throw Status.failed(refusal);
        }
        try {
            received.moveTo(to);
        } finally {
            received.close();
        }
    }
}
