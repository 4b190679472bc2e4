package io.jbinder.engine.internal.flow;

import io.jbinder.engine.CallRefusedException;
import io.jbinder.engine.internal.transport.Transport;
import io.jbinder.engine.internal.transport.Waits;
import io.jbinder.engine.internal.wire.Command;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.ProtocolException;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.buffer.Placement;
import io.jbinder.platform.internal.jvm.Chore;
import io.jbinder.platform.internal.jvm.Headroom;
import io.jbinder.platform.internal.jvm.Log;
import io.jbinder.platform.internal.os.Linux;
import java.util.HexFormat;
import java.util.concurrent.CountDownLatch;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Another process: being dialled, connected, or dead for good. If the same one connects again, it is a new peer. */
public final class Peer {
    /** The cause of death of a peer that only stands in for the owner of a dead object. */
    public static final String NO_OBJECT = "the object no longer exists";

    private static final Linux.Credentials UNKNOWN = new Linux.Credentials(0, -1, null);
    private static final Placement NOWHERE = capacity -> null;
    private static final String FAILED = "an error in this process closed the channel";
    private static final String SHUT_DOWN = "it has shut down, and the call did not run";

    /** The process whose peer this is. */
    public interface Listener {
        /** Called with no lock held; again, if it ran out of memory. */
        void onDeath(Peer peer);

        /** The engine's own code cannot be linked, so no other channel will fare better. It must not need memory. */
        void fail(Throwable cause);

        /** Whether the peer has stopped waiting for a two-way call of its channel, which is running. */
        boolean hasGivenUp(Peer peer, long callId);
    }

    private final long id;
    private final Listener listener;
    private final CountDownLatch settled = new CountDownLatch(1);
    private final Chore burial = new Chore(this::bury);

    /** Guarded by the burial. */
    private boolean buried;

    private volatile Linux.Credentials credentials = UNKNOWN;
    private volatile @Nullable Outbox outbox;
    private volatile @Nullable String causeOfDeath;
    private volatile @Nullable Throwable failure;
    private volatile String obstacle = "it has not answered, and may be stopped";

    public Peer(long id, Listener listener) {
        this.id = id;
        this.listener = listener;
    }

    public long id() {
        return id;
    }

    public Linux.Credentials credentials() {
        return credentials;
    }

    public int pid() {
        return credentials.pid();
    }

    public int uid() {
        return credentials.uid();
    }

    public boolean reportsTo(Listener process) {
        return listener.equals(process);
    }

    /** False again once it has died. */
    public boolean isConnected() {
        return outbox != null;
    }

    /** Opens its outbox, during which it cannot die. False if it is dead or connected. */
    public synchronized boolean connect(Linux.Credentials identity, Supplier<Outbox> opener) {
        if (isDead() || isConnected()) {
            return false;
        }
        credentials = identity;
        outbox = opener.get();
        settled.countDown();
        return true;
    }

    /** Where a large parcel for this peer is best written. */
    public Placement placement() {
        Outbox current = outbox;
        return current == null ? NOWHERE : current;
    }

    /** Sends a command and wakes the peer for it, if it is connected. */
    public void send(Command command, long a, long b, long c) {
        Outbox current = outbox;
        if (current != null) {
            current.command(command, a, b, c, 0, true);
        }
    }

    public boolean isDead() {
        return causeOfDeath != null;
    }

    /** For a call of this peer's that is running. Nobody gives up a oneway or a direct call, except by dying. */
    public boolean hasGivenUp(long callId) {
        return isDead() || (callId != Header.ONEWAY && callId != Header.DIRECT && listener.hasGivenUp(this, callId));
    }

    public String causeOfDeath() {
        Throwable error = failure;
        return error == null ? String.valueOf(causeOfDeath) : causeOfDeath + ": " + error;
    }

    public DeadObjectException deadException() {
        String message = "Cannot reach " + this + ": " + causeOfDeath();
        return SHUT_DOWN.equals(causeOfDeath) ? new CallRefusedException(message) : new DeadObjectException(message);
    }

    /** For a oneway call that was written just as the channel closed. */
    public DeadObjectException missedException() {
        return new DeadObjectException("The channel to " + this + " closed while the call was sent, so it may not run");
    }

    /** Whether it is dead because its process is, and not for some trouble with the channel. */
    public boolean hasEnded() {
        return Transport.GONE.equals(causeOfDeath) || SHUT_DOWN.equals(causeOfDeath);
    }

    /** What is in the way of a connection; empty if there is one, or no process to have one with. */
    public String obstacle() {
        if (isDead()) {
            return hasEnded() || NO_OBJECT.equals(causeOfDeath) ? "" : causeOfDeath();
        }
        return isConnected() ? "" : obstacle;
    }

    /** Why it is not connected yet, for whoever gives up waiting. */
    public void noteObstacle(String why) {
        obstacle = why;
    }

    /** Waits until the peer is connected or dead. */
    public void awaitSettled(long deadline) throws RemoteException {
        if (!Waits.await(settled, deadline)) {
            throw Waits.ended("a connection to " + this + ": " + obstacle);
        }
    }

    /** Ends all dealings with the peer. Call it with no lock held. */
    public void die(String cause) {
        if (markDead(cause, null)) {
            burial.run();
        }
    }

    /** The same for a process that closes, and cannot leave the rest to a chore. If it throws, call it again. */
    public void dieForGood(String cause) {
        markDead(cause, null);
        bury();
    }

    /** The same for a peer that has hung up, after a shutdown that it finished or otherwise. */
    public void onHungUp(boolean inOrder) {
        die(inOrder ? SHUT_DOWN : Transport.GONE);
    }

    /**
     * The same after anything was thrown in the engine's work for this peer, when nobody knows what is left half done.
     * For an error it needs no memory and next to no stack, and may be called with any lock held.
     */
    public void fail(Throwable cause) {
        if (cause instanceof ProtocolException violation) {
            try {
                expel(violation);
                return;
            } catch (VirtualMachineError noMemoryToSaySo) {
                // It loses its channel all the same.
            }
        }
        if (markDead(FAILED, cause)) {
            burial.runAfter(0);
        }
        if (cause instanceof LinkageError) {
            listener.fail(cause);
        }
    }

    /** The same for a peer that has broken the protocol. */
    public void expel(ProtocolException violation) {
        if (!isDead()) {
            Log.warn("Closing the channel to " + this + " (uid " + uid() + "): it sent " + violation.getMessage());
            die("it broke the protocol with " + violation.getMessage());
        }
    }

    @Override
    public String toString() {
        return pid() == 0 ? "process " + HexFormat.of().toHexDigits(id) : "pid " + pid();
    }

    private synchronized boolean markDead(String cause, @Nullable Throwable error) {
        if (isDead()) {
            return false;
        }
        failure = error;
        causeOfDeath = cause;
        outbox = null;
        return true;
    }

    private void bury() {
        Headroom.checkToBegin();
        synchronized (burial) {
            if (buried) {
                return;
            }
            try {
                listener.onDeath(this);
            } finally {
                settled.countDown();
            }
            buried = true;
        }
        if (failure != null) {
            Log.warn("Closed the channel to " + this + " after an error in this process", failure);
        }
    }
}
