package io.jbinder.engine.internal.calls.callee;

import io.jbinder.engine.Binder;
import io.jbinder.engine.Interceptor;
import io.jbinder.engine.TransactionStatusException;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.CallingIdentity;
import io.jbinder.engine.internal.calls.thread.Frame;
import io.jbinder.engine.internal.calls.thread.Priority;
import io.jbinder.engine.internal.calls.typed.OwedResults;
import io.jbinder.engine.internal.calls.typed.ResultCalls;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.journal.Flight;
import io.jbinder.engine.internal.journal.TransactionLog;
import io.jbinder.engine.internal.objects.Node;
import io.jbinder.engine.internal.objects.Relay;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.Limits;
import io.jbinder.engine.internal.wire.Status;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.SlotReader;
import io.jbinder.parcel.SlotWriter;
import io.jbinder.parcel.internal.codec.WorkSource;
import io.jbinder.platform.internal.jvm.Handles;
import io.jbinder.platform.internal.jvm.Threads;
import io.jbinder.platform.internal.os.Self;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs a process's calls on their objects, each under its caller's identity and priority. The outcome is in the frame.
 */
public final class Invoker {
    /**
     * {@link Binder#transact}. Not final, so that the JIT compiles a handler apart from the engine. It inlines 15 calls
     * deep, and behind our frames a handler's loop over its payload would make several calls for each word.
     */
    @SuppressWarnings("FieldCanBeFinal")
    private static MethodHandle transact = Handles.method(
            Handles.inside(MethodHandles.lookup(), Binder.class),
            "transact",
            boolean.class,
            int.class,
            Parcel.class,
            Parcel.class,
            int.class);

    /** {@code Binder.onSlotTransact}. Stubs override it, so the JIT finds no one method to inline. */
    private static final MethodHandle SLOT_TRANSACT = Handles.method(
            Handles.inside(MethodHandles.lookup(), Binder.class),
            "onSlotTransact",
            boolean.class,
            String.class,
            int.class,
            SlotReader.class,
            SlotWriter.class);

    private final TransactionLog log;
    private final FailureReporter failures;
    private final int homeNice;
    private final IncomingContext context;
    private final boolean intercepted;
    private volatile @Nullable Tracer tracer;

    public Invoker(TransactionLog log, int homeNice, List<Interceptor> interceptors) {
        this.log = log;
        this.failures = new FailureReporter(log);
        this.homeNice = homeNice;
        this.context = new IncomingContext(interceptors);
        this.intercepted = !interceptors.isEmpty();
    }

    public void setTracer(@Nullable Tracer tracer) {
        this.tracer = tracer;
    }

    public boolean isTraced() {
        return tracer != null;
    }

    /** Whether somebody must see each call, so that none may go round {@link #run}. */
    boolean isWatched() {
        return intercepted || tracer != null;
    }

    /** Why a call must not run, or null. */
    public static @Nullable RemoteException refusal(
            @Nullable Node target, Header call, @Nullable String objectsRefused) {
        if (target == null) {
            return new TransactionStatusException(Status.DEAD_OBJECT, "That process is not the context manager");
        }
        if (objectsRefused != null) {
            return Status.failed(objectsRefused);
        }
        if (call.descriptors > 0 && target.key().isRoot()) {
            return Status.failed("Handle 0 accepts no file descriptors");
        }
        return call.depth < Limits.DEPTH ? null : Status.tooDeep();
    }

    /** Runs a call for which the frame is open: in place if there is a descriptor, and otherwise with parcels. */
    public void run(
            BinderThread thread, Frame frame, Peer caller, Node node, Header call, @Nullable String descriptor) {
        CallingIdentity identity = thread.identity();
        Peer earlierCaller = identity.caller();
        long earlierToken = identity.token();
        long earlierWorkSource = WorkSource.swap(WorkSource.UNSET);
        Priority priority = thread.priority();
        int earlierNice = priority.nice();
        Tracer tracer = this.tracer;
        long startNs = tracer == null ? 0 : System.nanoTime();
        Object flight = Flight.beginServe();
        Binder binder = node.binder();
        ClassLoader earlierLoader = Threads.swapContextLoader(binder == null ? null : Node.contextLoaderOf(binder));
        try {
            identity.set(caller, CallingIdentity.NO_TOKEN);
            priority.moveToward(Math.min(node.niceFloor(), inheritedNice(call, caller, earlierNice)));
            log.record(true, caller.pid(), call);
            if (binder == null || thread.level() > Limits.DEPTH) {
                throw binder == null ? caller.deadException() : Status.tooDeep();
            }
            if (node.isSystem()) {
                frame.dropDeadline();
            }
            if (intercepted || (call.flags & Header.FLAG_METADATA) != 0) {
                context.dispatch(frame, caller, node, binder, call, descriptor);
            } else {
                dispatch(frame, node, binder, call, descriptor);
            }
        } catch (Throwable e) {
            failures.onThrown(frame, caller, binder, call, e);
        } finally {
            restore(thread, earlierCaller, earlierToken, earlierWorkSource, earlierNice, earlierLoader);
        }
        Flight.end(flight, caller.pid(), call.target, call.code, call.flags, call.size);
        if (tracer != null && binder != null) {
            tracer.onServed(caller, binder, call, System.nanoTime() - startNs);
        }
    }

    static boolean tryInPlace(Binder binder, String descriptor, int code, Frame frame) throws Throwable {
        SlotReader arguments = frame.arguments();
        SlotWriter result = frame.result();
        return (boolean) SLOT_TRANSACT.invokeExact(binder, descriptor, code, arguments, result);
    }

    /** Goes on where {@link #tryInPlace} threw, spilled its reply or returned false, under the caller's identity. */
    void finish(Frame frame, Peer caller, Binder binder, Header call, String descriptor, @Nullable Throwable thrown) {
        if (thrown != null) {
            failures.onThrown(frame, caller, binder, call, thrown);
        } else if (frame.result().isInPlace()) {
            try {
                frame.moveToParcels(descriptor);
                dispatchWithParcels(binder, frame, call);
            } catch (Throwable e) {
                failures.onThrown(frame, caller, binder, call, e);
            }
        }
    }

    void logRefusal(Peer caller, @Nullable Node target, Header call, RemoteException why) {
        failures.onRefused(caller, target, call, why);
    }

    void logPing(Peer caller, Node target, Header call) {
        log.record(true, caller.pid(), call);
        Tracer current = tracer;
        Binder binder = target.binder();
        if (current != null && binder != null) {
            current.onServed(caller, binder, call, 0);
        }
    }

    static void restore(
            BinderThread thread,
            @Nullable Peer caller,
            long token,
            long workSource,
            int nice,
            @Nullable ClassLoader loader) {
        Threads.swapContextLoader(loader);
        thread.identity().set(caller, token);
        WorkSource.swap(workSource);
        thread.priority().moveToward(nice);
    }

    /** A caller's word for its own priority is not checked, so another user's cannot raise a thread above its home. */
    private int inheritedNice(Header call, Peer caller, int current) {
        if (call.isOneway() || call.nice == current) {
            return current;
        }
        return Self.trusts(caller.uid()) ? call.nice : Math.max(call.nice, homeNice);
    }

    /** False if the object has no such method. */
    static boolean dispatch(Frame frame, Node node, Binder binder, Header call, @Nullable String descriptor)
            throws Throwable {
        if (descriptor != null) {
            if (node.servesInPlace() && tryInPlace(binder, descriptor, call.code, frame)) {
                return true;
            }
            frame.moveToParcels(descriptor);
        }
        return dispatchWithParcels(binder, frame, call);
    }

    private static boolean dispatchWithParcels(Binder binder, Frame frame, Header call) throws Throwable {
        int flags = call.flags & Header.USER_FLAGS;
        frame.placeReply();
        if (binder instanceof Relay relay) {
            relay.relay(call.code, flags | (call.flags & Header.FLAG_METADATA), frame.data(), frame.reply());
            return true;
        }
        switch (call.code) {
            case IBinder.PING_TRANSACTION -> {}
            case IBinder.EXTENSION_TRANSACTION -> frame.reply().writeStrongBinder(binder.getExtension());
            case IBinder.DEBUG_PID_TRANSACTION -> frame.reply().writeInt(Self.PID);
            case ResultCalls.CANCEL -> OwedResults.onCancel(frame.data());
            default -> {
                if (!(boolean) transact.invokeExact(binder, call.code, frame.data(), frame.reply(), flags)) {
                    Status.set(frame.answer().header, frame.reply(), Status.UNKNOWN_TRANSACTION, null);
                    return false;
                }
            }
        }
        return true;
    }
}
