package io.jbinder.engine.internal.receive;

import io.jbinder.engine.Binder;
import io.jbinder.engine.TransactionStatusException;
import io.jbinder.engine.internal.call.Status;
import io.jbinder.engine.internal.channel.Header;
import io.jbinder.engine.internal.channel.Limits;
import io.jbinder.engine.internal.inspect.Flight;
import io.jbinder.engine.internal.inspect.Tracer;
import io.jbinder.engine.internal.object.Node;
import io.jbinder.engine.internal.process.LocalProcess;
import io.jbinder.engine.internal.process.Peer;
import io.jbinder.engine.internal.support.Handles;
import io.jbinder.engine.internal.support.Log;
import io.jbinder.engine.internal.support.Self;
import io.jbinder.engine.internal.thread.BinderThread;
import io.jbinder.engine.internal.thread.CallingIdentity;
import io.jbinder.engine.internal.thread.Frame;
import io.jbinder.engine.internal.thread.Priority;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.SlotReader;
import io.jbinder.parcel.SlotWriter;
import io.jbinder.parcel.internal.codec.ExceptionCodec;
import io.jbinder.parcel.internal.codec.WorkSource;
import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/** Runs one call on its object, under the caller's identity and priority, and leaves the outcome in the frame. */
public final class Invocation {
    /**
     * {@link Binder#transact}. Not final, so that the JIT compiles a handler apart from the engine. It inlines 15 calls
     * deep, and behind our frames a handler's loop over its payload would make several calls for each word.
     */
    @SuppressWarnings("FieldCanBeFinal")
    private static MethodHandle transact =
            Handles.method(Binder.class, "transact", boolean.class, int.class, Parcel.class, Parcel.class, int.class);

    /** {@code Binder.onSlotTransact}. Stubs override it, so the JIT finds no one method to inline. */
    private static final MethodHandle SLOT_TRANSACT = Handles.method(
            Binder.class, "onSlotTransact", boolean.class, String.class, int.class, SlotReader.class, SlotWriter.class);

    private Invocation() {}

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
    public static void run(
            BinderThread thread, Frame frame, Peer caller, Node node, Header call, @Nullable String descriptor) {
        LocalProcess process = caller.process();
        CallingIdentity identity = thread.identity();
        Peer earlierCaller = identity.caller();
        long earlierToken = identity.token();
        long earlierWorkSource = WorkSource.swap(WorkSource.UNSET);
        Priority priority = thread.priority();
        int earlierNice = priority.nice();
        Tracer tracer = process.isTraced() ? process.tracer() : null;
        long startNs = tracer == null ? 0 : System.nanoTime();
        Object flight = Flight.beginServe();
        Binder binder = node.binder();
        try {
            identity.set(caller, CallingIdentity.NO_TOKEN);
            priority.moveToward(Math.min(node.niceFloor(), inheritedNice(call, caller, earlierNice)));
            process.log().record(true, caller, call);
            if (binder == null || thread.level() > Limits.DEPTH) {
                throw binder == null ? caller.deadException() : Status.tooDeep();
            }
            if (descriptor == null) {
                dispatchWithParcels(binder, frame, call);
            } else if (!node.servesInPlace() || !tryInPlace(binder, descriptor, call.code, frame)) {
                frame.moveToParcels(descriptor);
                dispatchWithParcels(binder, frame, call);
            }
        } catch (Throwable e) {
            onThrown(frame, caller, call, e);
        } finally {
            restore(thread, earlierCaller, earlierToken, earlierWorkSource, earlierNice);
        }
        Flight.end(flight, caller, call.target, call.code, call.flags, call.size);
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
    static void finish(
            Frame frame, Peer caller, Binder binder, Header call, String descriptor, @Nullable Throwable thrown) {
        if (thrown != null) {
            onThrown(frame, caller, call, thrown);
        } else if (frame.result().isInPlace()) {
            try {
                frame.moveToParcels(descriptor);
                dispatchWithParcels(binder, frame, call);
            } catch (Throwable e) {
                onThrown(frame, caller, call, e);
            }
        }
    }

    static void logRefusal(Peer caller, Header call, RemoteException why) {
        caller.process().log().failed(true, caller, call.target, call.code, call.flags, call.size, why.toString());
        if (call.isOneway()) {
            Log.warn("A oneway call from " + caller + " is lost: " + why.getMessage());
        }
    }

    static void restore(BinderThread thread, @Nullable Peer caller, long token, long workSource, int nice) {
        thread.identity().set(caller, token);
        WorkSource.swap(workSource);
        thread.priority().moveToward(nice);
    }

    /** Replaces whatever reply there is with the failure. */
    public static void fail(Frame frame, Throwable failure) {
        frame.restartReply();
        Status.setFailure(frame.answer().header, frame.reply(), failure);
    }

    /** A caller's word for its own priority is not checked, so another user's cannot raise a thread above its home. */
    private static int inheritedNice(Header call, Peer caller, int current) {
        if (call.isOneway() || call.nice == current) {
            return current;
        }
        return Self.trusts(caller.credentials().uid())
                ? call.nice
                : Math.max(call.nice, caller.process().pool().homeNice());
    }

    private static void dispatchWithParcels(Binder binder, Frame frame, Header call) throws Throwable {
        frame.placeReply();
        switch (call.code) {
            case IBinder.PING_TRANSACTION -> {}
            case IBinder.EXTENSION_TRANSACTION -> frame.reply().writeStrongBinder(binder.getExtension());
            case IBinder.DEBUG_PID_TRANSACTION -> frame.reply().writeInt(Self.PID);
            default -> {
                if (!(boolean) transact.invokeExact(binder, call.code, frame.data(), frame.reply(), call.flags)) {
                    Status.set(frame.answer().header, frame.reply(), Status.UNKNOWN_TRANSACTION, null);
                }
            }
        }
    }

    private static void onThrown(Frame frame, Peer caller, Header call, Throwable thrown) {
        caller.process().log().failed(true, caller, call.target, call.code, call.flags, call.size, thrown.toString());
        boolean supported = ExceptionCodec.isSupported(thrown);
        if (call.isOneway() || !(supported || thrown instanceof TransactionStatusException)) {
            Log.warn(
                    "The handler of " + (call.isOneway() ? "oneway " : "") + "call " + call.code + " from " + caller
                            + " threw",
                    thrown);
        }
        if (supported) {
            frame.restartReply();
            frame.reply().writeException((Exception) thrown);
        } else {
            fail(frame, thrown);
        }
    }
}
