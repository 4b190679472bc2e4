package io.jbinder.engine.internal.flow;

import io.jbinder.engine.internal.transport.Waits;
import io.jbinder.engine.internal.wire.Command;
import io.jbinder.engine.internal.wire.ProtocolException;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.buffer.Placement;
import io.jbinder.platform.internal.jvm.Log;
import io.jbinder.platform.internal.os.Linux;
import java.util.HexFormat;
import java.util.concurrent.CountDownLatch;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Another process: being dialled, connected, or dead for good. If the same one connects again, it is a new peer. */
public final class Peer {
    private static final Linux.Credentials UNKNOWN = new Linux.Credentials(0, -1, null);
    private static final Placement NOWHERE = capacity -> null;

    /** The process whose peer this is. */
    public interface Listener {
        /** Called once, with no lock held. */
        void onDeath(Peer peer);
    }

    private final long id;
    private final Listener listener;
    private final CountDownLatch settled = new CountDownLatch(1);
    private volatile Linux.Credentials credentials = UNKNOWN;
    private volatile @Nullable Outbox outbox;
    private volatile @Nullable String causeOfDeath;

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

    public String causeOfDeath() {
        return String.valueOf(causeOfDeath);
    }

    public DeadObjectException deadException() {
        return new DeadObjectException("Cannot reach " + this + ": " + causeOfDeath());
    }

    /** Waits until the peer is connected or dead. */
    public void awaitSettled(long deadline) throws RemoteException {
        Waits.await(settled, deadline, "a connection");
    }

    /** Ends all dealings with the peer. Call it with no lock held. */
    public void die(String cause) {
        synchronized (this) {
            if (isDead()) {
                return;
            }
            causeOfDeath = cause;
            outbox = null;
        }
        try {
            listener.onDeath(this);
        } finally {
            settled.countDown();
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
}
