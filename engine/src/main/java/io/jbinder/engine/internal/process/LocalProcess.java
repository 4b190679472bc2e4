package io.jbinder.engine.internal.process;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.internal.call.Chains;
import io.jbinder.engine.internal.call.Status;
import io.jbinder.engine.internal.channel.Chronicle;
import io.jbinder.engine.internal.inspect.Tracer;
import io.jbinder.engine.internal.inspect.TransactionLog;
import io.jbinder.engine.internal.object.NodeKey;
import io.jbinder.engine.internal.object.NodeTable;
import io.jbinder.engine.internal.object.Ref;
import io.jbinder.engine.internal.object.RefTable;
import io.jbinder.engine.internal.pool.ThreadPool;
import io.jbinder.engine.internal.support.Deadlines;
import io.jbinder.engine.internal.support.Handles;
import io.jbinder.engine.internal.support.Self;
import io.jbinder.engine.internal.thread.BinderThread;
import io.jbinder.engine.internal.transport.Transport;
import io.jbinder.engine.internal.typed.PendingResult;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.invoke.VarHandle;
import java.time.Duration;
import java.util.HexFormat;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What stands behind a {@link BinderProcess}. */
public final class LocalProcess {

    private static final VarHandle BEHIND_FACADE =
            Handles.field(Handles.inside(BinderProcess.class), "process", LocalProcess.class);

    private final ProcessConfig config;
    private final Consumer<LocalProcess> onClose;
    private final BinderProcess facade;
    private final NodeTable nodes = new NodeTable();
    private final Chains chains = new Chains();
    private final TransactionLog log = new TransactionLog();
    private final Attachments attachments = new Attachments();
    private final RefTable refs;
    private final PeerTable peers;
    private final Transport transport;
    private final ThreadPool pool;
    private final AtomicBoolean closed = new AtomicBoolean();
    private volatile @Nullable Tracer tracer;
    private volatile @Nullable Peer manager;

    public LocalProcess(
            ProcessConfig config,
            Transport.Factory world,
            Function<LocalProcess, BinderProcess> facades,
            Consumer<LocalProcess> onClose) {
        Chronicle.start();
        this.facade = facades.apply(this);
        this.config = config;
        this.onClose = onClose;
        this.refs = new RefTable(config.maxReferencesPerPeer());
        this.peers = new PeerTable(this, config);
        this.transport = world.join(peers);
        this.pool = new ThreadPool(config, transport.sleepers());
        try {
            transport.start();
        } catch (IOException e) {
            transport.close();
            throw new UncheckedIOException("Cannot open a process in " + world + ": " + e.getMessage(), e);
        }
    }

    public static LocalProcess of(BinderProcess facade) {
        return (LocalProcess) BEHIND_FACADE.get(facade);
    }

    public BinderProcess facade() {
        return facade;
    }

    /** Random, and never used again; unlike a pid. */
    public long id() {
        return peers.id();
    }

    public ProcessConfig config() {
        return config;
    }

    public NodeTable nodes() {
        return nodes;
    }

    public RefTable refs() {
        return refs;
    }

    public PeerTable peers() {
        return peers;
    }

    public Chains chains() {
        return chains;
    }

    public ThreadPool pool() {
        return pool;
    }

    public TransactionLog log() {
        return log;
    }

    public @Nullable Tracer tracer() {
        return tracer;
    }

    /** The JIT does not inline {@link #tracer()} before its type is loaded. */
    public boolean isTraced() {
        return tracer != null;
    }

    public void setTracer(@Nullable Tracer tracer) {
        this.tracer = tracer;
    }

    /** The process's one object of a class from a higher module, which is made on first use. */
    public <T> T attachment(Class<T> type, Supplier<T> maker) {
        return attachments.get(type, maker);
    }

    /** Runs the action once the process has closed, which may be now. It must not wait. */
    public void whenClosed(Runnable action) {
        attachments.whenClosed(action);
    }

    public boolean isClosed() {
        return closed.get();
    }

    public void checkOpen() {
        if (isClosed()) {
            throw new IllegalStateException("The process is closed");
        }
    }

    /** The deadline of a call that the thread starts now. */
    public long deadlineFor(BinderThread thread) {
        Duration timeout = config.callTimeout();
        return thread.deadline() != Deadlines.NONE || timeout.isZero() ? thread.deadline() : Deadlines.after(timeout);
    }

    public synchronized void becomeContextManager(Binder object) {
        checkOpen();
        // The object must be in place before a peer can find this process.
        nodes.setRoot(object);
        try {
            transport.becomeContextManager();
        } catch (RuntimeException e) {
            nodes.clearRoot();
            throw e;
        }
    }

    public IBinder contextObject() throws RemoteException {
        Peer peer = manager;
        if (peer == null || peer.isDead()) {
            peer = connectToManager();
            manager = peer;
        }
        Ref ref = refs.claim(peer, NodeKey.ROOT, null);
        try {
            return ref.proxy();
        } finally {
            ref.unpin();
        }
    }

    public void close() {
        if (!closed.compareAndSet(false, true)) {
            return;
        }
        // First the names, so that nobody who sees the death can find this process again.
        synchronized (this) {
            transport.close();
        }
        pool.close();
        peers.close();
        nodes.close();
        PendingResult.abandonAll(facade());
        onClose.accept(this);
        attachments.close();
    }

    @Override
    public String toString() {
        return "process " + HexFormat.of().toHexDigits(id()) + " (pid " + Self.PID + ")";
    }

    void dial(long peerId) {
        transport.dial(peerId);
    }

    private Peer connectToManager() throws RemoteException {
        if (isClosed()) {
            throw new DeadObjectException("The process is closed");
        }
        long managerId = transport.contextManager();
        if (managerId == id()) {
            throw Status.failed("The context manager cannot call handle 0: it has the object itself");
        }
        Peer peer = peers.find(managerId);
        peer.awaitSettled(deadlineFor(BinderThread.current()));
        if (peer.isDead()) {
            throw new DeadObjectException(
                    Transport.GONE.equals(peer.causeOfDeath())
                            ? transport.noManagerAdvice()
                            : "Cannot reach the service manager: " + peer.causeOfDeath());
        }
        return peer;
    }
}
