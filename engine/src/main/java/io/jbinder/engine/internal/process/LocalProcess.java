package io.jbinder.engine.internal.process;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.engine.internal.calls.callee.Invoker;
import io.jbinder.engine.internal.calls.callee.OnewayLane;
import io.jbinder.engine.internal.calls.callee.Reception;
import io.jbinder.engine.internal.calls.callee.Tracer;
import io.jbinder.engine.internal.calls.caller.Proxies;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.Chains;
import io.jbinder.engine.internal.calls.typed.PendingResult;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.journal.TransactionLog;
import io.jbinder.engine.internal.objects.NodeKey;
import io.jbinder.engine.internal.objects.NodeTable;
import io.jbinder.engine.internal.objects.Ref;
import io.jbinder.engine.internal.objects.RefTable;
import io.jbinder.engine.internal.objects.Translator;
import io.jbinder.engine.internal.pool.ThreadPool;
import io.jbinder.engine.internal.transport.Transport;
import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.engine.internal.wire.Status;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.jvm.Cleanups;
import io.jbinder.platform.internal.jvm.Handles;
import io.jbinder.platform.internal.os.Self;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What stands behind a {@link BinderProcess}: it puts the layers together, and takes them apart. */
public final class LocalProcess {
    private static final VarHandle BEHIND_FACADE =
            Handles.field(Handles.inside(MethodHandles.lookup(), BinderProcess.class), "process", LocalProcess.class);

    private final ProcessConfig config;
    private final Consumer<LocalProcess> onClose;
    private final TransactionLog log = new TransactionLog();
    private final Chains chains = new Chains();
    private final Attachments attachments = new Attachments();
    private final PeerTable peers;
    private final Transport transport;
    private final ThreadPool pool;
    private final NodeTable nodes;
    private final RefTable refs;
    private final Invoker invoker;
    private final Reception reception;
    private final BinderProcess facade;
    private final AtomicBoolean closed = new AtomicBoolean();
    private volatile @Nullable Peer manager;

    public LocalProcess(
            ProcessConfig config,
            Transport.Factory world,
            Function<LocalProcess, BinderProcess> facades,
            Consumer<LocalProcess> onClose) {
        this.config = config;
        this.onClose = onClose;
        this.peers = new PeerTable(new PeerEvents(), config);
        this.transport = world.join(peers);
        ThreadPool threads = new ThreadPool(config, transport.sleepers());
        this.pool = threads;
        Cleanups cleanups = new Cleanups();
        this.nodes = new NodeTable((node, system) -> new OnewayLane(threads, node, system), cleanups);
        Proxies proxies = new Proxies(this::facade, peers::callerTo, pool, log, cleanups, config.callTimeout());
        this.refs = new RefTable(toString(), proxies, config.maxReferencesPerPeer());
        this.invoker = new Invoker(log, pool.homeNice());
        Translator translator = new Translator(nodes, refs, peers);
        this.reception = new Reception(nodes, refs, translator, chains, invoker, pool, log, config.waitMode());
        this.facade = facades.apply(this);
        start(world);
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

    public ProcessSnapshot snapshot() {
        return Snapshots.of(peers, nodes, refs, pool, log);
    }

    public void setTracer(@Nullable Tracer tracer) {
        invoker.setTracer(tracer);
    }

    public boolean isTraced() {
        return invoker.isTraced();
    }

    /** The peer of this process whose call the calling thread serves, if any. */
    public @Nullable Peer caller() {
        Peer peer = BinderThread.current().identity().caller();
        return peer != null && peer.reportsTo(peers) ? peer : null;
    }

    /** The processes that hold the object now. */
    public List<Peer> holdersOf(Binder object) {
        return nodes.holdersOf(object);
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

    /** The deadline of a call that the calling thread starts now. */
    public long deadline() {
        return BinderThread.current().deadlineWithin(config.callTimeout());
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
        Residency.leave();
    }

    @Override
    public String toString() {
        return "process " + HexFormat.of().toHexDigits(id()) + " (pid " + Self.PID + ")";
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
        peer.awaitSettled(deadline());
        if (peer.isDead()) {
            throw new DeadObjectException(
                    Transport.GONE.equals(peer.causeOfDeath())
                            ? transport.noManagerAdvice()
                            : "Cannot reach the service manager: " + peer.causeOfDeath());
        }
        return peer;
    }

    private void start(Transport.Factory world) {
        boolean resident = false;
        boolean started = false;
        try {
            Residency.enter();
            resident = true;
            transport.start();
            started = true;
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot open a process in " + world + ": " + e.getMessage(), e);
        } finally {
            if (!started) {
                transport.close();
                if (resident) {
                    Residency.leave();
                }
            }
        }
    }

    private final class PeerEvents implements PeerTable.Events {
        @Override
        public void dial(long peerId) {
            transport.dial(peerId);
        }

        @Override
        public Connection open(Peer peer, Channel channel) {
            return new Connection(peer, channel, reception, config);
        }

        @Override
        public void onConnected(Peer peer) {
            refs.onConnected(peer);
        }

        @Override
        public void onDeath(Peer peer) {
            pool.onChannelClosed();
            nodes.dropHolder(peer);
            refs.onDeath(peer);
        }
    }
}
