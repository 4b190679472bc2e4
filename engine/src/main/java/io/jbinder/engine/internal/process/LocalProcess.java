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
import io.jbinder.engine.internal.calls.thread.Admission;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.Chains;
import io.jbinder.engine.internal.calls.typed.PendingResult;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.journal.TransactionLog;
import io.jbinder.engine.internal.objects.Face;
import io.jbinder.engine.internal.objects.NodeKey;
import io.jbinder.engine.internal.objects.NodeTable;
import io.jbinder.engine.internal.objects.Ref;
import io.jbinder.engine.internal.objects.RefTable;
import io.jbinder.engine.internal.objects.Translator;
import io.jbinder.engine.internal.pool.ThreadPool;
import io.jbinder.engine.internal.transport.Transport;
import io.jbinder.engine.internal.transport.Waits;
import io.jbinder.engine.internal.wire.Channel;
import io.jbinder.engine.internal.wire.Departure;
import io.jbinder.engine.internal.wire.Status;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.jvm.Chore;
import io.jbinder.platform.internal.jvm.Cleanups;
import io.jbinder.platform.internal.jvm.Deadlines;
import io.jbinder.platform.internal.jvm.Handles;
import io.jbinder.platform.internal.jvm.Headroom;
import io.jbinder.platform.internal.jvm.Log;
import io.jbinder.platform.internal.jvm.Threads;
import io.jbinder.platform.internal.os.Self;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What stands behind a {@link BinderProcess}: it puts the layers together, and takes them apart. */
public final class LocalProcess {
    private static final VarHandle BEHIND_FACADE =
            Handles.field(Handles.inside(MethodHandles.lookup(), BinderProcess.class), "process", LocalProcess.class);

    private static final Duration TIME_TO_RECONNECT = Duration.ofSeconds(1);
    private static final Duration TIME_TO_LEAVE = Duration.ofSeconds(2);
    private static final String FAILED = "A process met an error that it cannot recover from, and has closed";

    private final ProcessConfig config;
    private final Consumer<LocalProcess> onClose;
    private final TransactionLog log = new TransactionLog();
    private final Chains chains = new Chains();
    private final Attachments attachments = new Attachments();
    private final Admission admission;
    private final PeerTable peers;
    private final Transport transport;
    private final ThreadPool pool;
    private final NodeTable nodes;
    private final RefTable refs;
    private final Invoker invoker;
    private final Reception reception;
    private final BinderProcess facade;
    /** Unlike an AtomicBoolean, it needs no memory on its first use. */
    private final AtomicInteger closed = new AtomicInteger();

    private final CountDownLatch willsLeft = new CountDownLatch(1);
    private final Chore closing = new Chore(this::takeApart);
    private volatile @Nullable Peer manager;
    private volatile @Nullable Throwable failure;
    private boolean resident;

    public LocalProcess(
            ProcessConfig config,
            Transport.Factory world,
            Function<LocalProcess, BinderProcess> facades,
            Consumer<LocalProcess> onClose) {
        this.config = config;
        this.onClose = onClose;
        this.peers = new PeerTable(new PeerEvents(), config);
        this.admission = new Admission(peers::announce);
        this.transport = world.join(peers);
        ThreadPool threads = new ThreadPool(config, transport.sleepers(), admission, this::fail);
        this.pool = threads;
        Cleanups cleanups = new Cleanups();
        this.nodes = new NodeTable((node, system, whenDry) -> new OnewayLane(threads, node, system, whenDry));
        Proxies proxies = new Proxies(this::facade, peers::callerTo, pool, log, cleanups, config);
        this.refs = new RefTable(toString(), proxies, config.maxReferencesPerPeer());
        this.invoker = new Invoker(log, pool.homeNice(), config.incomingInterceptors());
        Translator translator = new Translator(nodes, refs, peers);
        this.reception =
                new Reception(nodes, refs, translator, chains, invoker, pool, admission, log, config.waitMode());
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

    /** Runs the action at the start of a shutdown, with its deadline, while calls are still taken. */
    public void beforeShutdown(LongConsumer action) {
        attachments.beforeShutdown(action);
    }

    /** The owner of an object that is known to be dead, or null. One that has died before gets a moment to connect. */
    public @Nullable Peer deadOwnerOf(IBinder object) {
        if (!(object instanceof Face proxy)) {
            return null;
        }
        Ref ref = proxy.ref();
        Peer owner = ref.owner();
        try {
            if (!owner.isConnected() && peers.hasDied(owner.id())) {
                owner.awaitSettled(Deadlines.earlier(deadline(), Deadlines.after(TIME_TO_RECONNECT)));
            }
            return ref.isGone() ? owner : null;
        } catch (RemoteException silent) {
            return owner;
        }
    }

    public boolean isClosed() {
        return closed.get() != 0;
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
        Headroom.checkToBegin();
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

    /** As {@link BinderProcess#shutdown}. */
    public boolean shutdown(Duration timeout) {
        Headroom.checkToBegin();
        long deadline = Deadlines.after(timeout);
        if (!isClosed() && (caller() != null || pool.isInsideWork())) {
            // It would wait for itself.
            Threads.startDaemon("binder:shutdown", () -> shutDownBy(deadline));
            return false;
        }
        return shutDownBy(deadline);
    }

    public void close() {
        Headroom.checkToBegin();
        if (closed.compareAndSet(0, 1)) {
            closing.run();
        }
        // Another thread may be at it, and the JVM may end as soon as this returns.
        Waits.await(willsLeft, Deadlines.after(TIME_TO_LEAVE));
    }

    @Override
    public String toString() {
        return "process " + HexFormat.of().toHexDigits(id()) + " (pid " + Self.PID + ")";
    }

    private boolean shutDownBy(long deadline) {
        try {
            if (isClosed()) {
                return admission.departure() == Departure.DONE;
            }
            attachments.onShutdown(deadline);
            return new Shutdown(admission, peers, nodes, pool, deadline).finishWork();
        } finally {
            close();
        }
    }

    /** Closes the process from any thread, with any lock held, and with no memory. */
    private void fail(Throwable cause) {
        if (closed.compareAndSet(0, 1)) {
            failure = cause;
            closing.runAfter(0);
        }
    }

    /** Each step bears being taken again after an error. */
    private void takeApart() {
        try {
            // First the names, so that nobody who sees the death can find this process again.
            synchronized (this) {
                transport.close();
            }
            // Before the pool, whose end may be the end of the JVM.
            peers.connections().forEach(Connection::leaveWill);
        } catch (RuntimeException | LinkageError e) {
            Log.warn("Leaving the world failed", e);
        }
        willsLeft.countDown();
        pool.close();
        peers.close();
        nodes.close();
        PendingResult.abandonAll(facade());
        onClose.accept(this);
        attachments.close();
        if (failure != null) {
            Log.warn(FAILED, failure);
        }
        if (resident) {
            resident = false;
            Residency.leave();
        }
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
                    peer.hasEnded()
                            ? transport.noManagerAdvice()
                            : "Cannot reach the service manager: " + peer.causeOfDeath());
        }
        return peer;
    }

    private void start(Transport.Factory world) {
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
        public void onConnected(Connection connection) {
            connection.announce(admission.departure());
            connection.start();
            refs.onConnected(connection.peer());
        }

        @Override
        public void onDeath(Peer peer) {
            pool.onChannelClosed();
            nodes.dropHolder(peer);
            refs.onDeath(peer);
        }

        @Override
        public void fail(Throwable cause) {
            LocalProcess.this.fail(cause);
        }
    }
}
