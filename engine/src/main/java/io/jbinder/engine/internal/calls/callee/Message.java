package io.jbinder.engine.internal.calls.callee;

import io.jbinder.engine.Binder;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.Mailbox;
import io.jbinder.engine.internal.calls.thread.Source;
import io.jbinder.engine.internal.calls.thread.Work;
import io.jbinder.engine.internal.calls.thread.WorkQueue;
import io.jbinder.engine.internal.objects.IncomingObjects;
import io.jbinder.engine.internal.objects.MethodNames;
import io.jbinder.engine.internal.objects.Node;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.Stash;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A call or a reply that has arrived, and whose header and objects have been checked. A call retains its channel until
 * it has run. Its {@link Dispatcher} does the work.
 */
public final class Message extends Arrival implements Work, Mailbox.Mail {
    public final Header header = new Header();

    /** Null for a message of the ring. */
    final @Nullable CallSlots home;

    /** The payload of a message of the ring, if that is inline. */
    final Stash inline = new Stash();

    @Nullable
    IncomingObjects objects;

    @Nullable
    Node node;

    /** A oneway call keeps its target alive; a two-way call's caller does. */
    @Nullable
    Binder keptTarget;

    private final Dispatcher dispatcher;
    private final WorkQueue.Ticket ticket = new WorkQueue.Ticket(this);

    Message(Inbox inbox, Dispatcher dispatcher, @Nullable CallSlots home) {
        super(inbox);
        this.dispatcher = dispatcher;
        this.home = home;
    }

    /** Why its objects could not be received, or null. */
    public @Nullable String refusal() {
        return objects == null ? null : objects.refusal();
    }

    /** Gives a reply to a parcel, or drops it. The message must not be used afterwards. */
    public void consumeReply(@Nullable ParcelBuffer parcel) {
        dispatcher.consumeReply(this, parcel);
    }

    /** After an error, or when the channel closes. */
    void dropObjects() {
        IncomingObjects held = objects;
        if (held != null) {
            objects = null;
            held.close();
        }
    }

    @Override
    public boolean isAwaitedBy(Mailbox mailbox) {
        return dispatcher.waiterFor(this) == mailbox;
    }

    @Override
    public void submit() {
        dispatcher.submit(this);
    }

    @Override
    public void run(BinderThread thread) {
        dispatcher.serve(this, thread, true);
    }

    @Override
    public void serveNested(BinderThread thread) {
        dispatcher.serveNested(this, thread);
    }

    @Override
    public boolean isSystem() {
        return node != null && node.isSystem();
    }

    @Override
    public WorkQueue.Share share() {
        return inbox.share(isSystem());
    }

    @Override
    public WorkQueue.Ticket ticket() {
        return ticket;
    }

    @Override
    public String describe() {
        return MethodNames.of(node, header.code);
    }

    @Override
    public @Nullable Source unwatchedSource() {
        return inbox.ifUnwatched();
    }

    @Override
    public void discard() {
        dispatcher.discard(this);
    }

    @Override
    int calls() {
        return 1;
    }

    @Override
    int serve(BinderThread thread, int limit) {
        if (!dispatcher.serve(this, thread, false)) {
            inbox.noteLostOneway();
        }
        return 0;
    }
}
