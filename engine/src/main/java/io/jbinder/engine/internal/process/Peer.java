package io.jbinder.engine.internal.process;

import io.jbinder.engine.internal.channel.Channel;
import io.jbinder.engine.internal.support.Deadlines;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.buffer.Placement;
import io.jbinder.parcel.internal.os.Linux;
import java.util.HexFormat;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/** Another process: being dialled, connected, or dead for good. If the same one connects again, it is a new peer. */
public final class Peer {
    private static final Linux.Credentials UNKNOWN = new Linux.Credentials(0, -1, null);

    private static final Placement NOWHERE = capacity -> null;

    private final LocalProcess process;
    private final long id;
    private final CountDownLatch settled = new CountDownLatch(1);
    private volatile Linux.Credentials credentials = UNKNOWN;
    private volatile @Nullable Connection connection;
    private volatile @Nullable String causeOfDeath;

    Peer(LocalProcess process, long id) {
        this.process = process;
        this.id = id;
    }

    /** The process of this JVM whose peer this is. */
    public LocalProcess process() {
        return process;
    }

    public long id() {
        return id;
    }

    public Linux.Credentials credentials() {
        return credentials;
    }

    /** Null before the peer is connected, and after it has died. */
    public @Nullable Connection connection() {
        return connection;
    }

    /** Where a large parcel for this peer is best written. */
    public Placement placement() {
        Connection current = connection;
        return current == null ? NOWHERE : current.outbox();
    }

    public boolean isDead() {
        return causeOfDeath != null;
    }

    public DeadObjectException deadException() {
        return new DeadObjectException("Cannot reach " + this + ": " + causeOfDeath());
    }

    /** Waits until the peer is connected or dead. */
    public void awaitSettled(long deadline) throws RemoteException {
        Deadlines.await(settled, deadline, "a connection");
    }

    /** Ends all dealings with the peer. Call it with no lock held. */
    public void die(String cause) {
        Connection lost;
        synchronized (this) {
            if (isDead()) {
                return;
            }
            causeOfDeath = cause;
            lost = connection;
            connection = null;
        }
        process.peers().forget(this, lost);
        settled.countDown();
        if (lost != null) {
            lost.close();
        }
        process.nodes().dropHolder(this);
        process.refs().onDeath(this);
    }

    @Override
    public String toString() {
        return credentials.pid() == 0 ? "process " + HexFormat.of().toHexDigits(id) : "pid " + credentials.pid();
    }

    String causeOfDeath() {
        return String.valueOf(causeOfDeath);
    }

    /** False if the peer is dead or has a channel. */
    boolean attach(Channel channel) {
        Connection attached;
        synchronized (this) {
            if (isDead() || connection != null) {
                return false;
            }
            credentials = channel.link().peer();
            attached = new Connection(this, channel);
            connection = attached;
        }
        channel.link().start(attached);
        settled.countDown();
        process.refs().onConnected(this);
        return true;
    }
}
