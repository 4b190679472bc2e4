package io.jbinder.engine.internal.calls.typed;

import io.jbinder.engine.Binder;
import io.jbinder.engine.DeclaredException;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.objects.Face;
import io.jbinder.engine.internal.objects.MethodNames;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.codec.ExceptionCodec;
import io.jbinder.parcel.internal.codec.ServiceTrace;
import io.jbinder.parcel.internal.codec.TraceCodec;
import io.jbinder.parcel.internal.codec.TraceCodec.Link;
import io.jbinder.platform.internal.jvm.Log;
import io.jbinder.platform.internal.os.Self;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a service's code threw, on its way to one receiver. Its stack and causes travel only to a process of the same
 * user; for any other they go to the log.
 */
public final class ServiceFailure {
    /** Bytes, which leave the smallest region most of its room. */
    private static final int TRACE_SIZE = 12 << 10;

    /** With a longer message the reply may not fit, and then only the log has the stack. */
    private static final int LONG_MESSAGE = 8 << 10;

    /** Causes may form a ring. */
    private static final int MAX_CAUSES_FOLLOWED = 1000;

    /** Frames from here down are the engine's. */
    private static final String DISPATCHER = ".engine.internal.calls.callee.";

    private final Throwable thrown;
    private final String source;
    private final List<String> declared;
    private final @Nullable Peer receiver;

    private ServiceFailure(Throwable thrown, String source, List<DeclaredException> clause, @Nullable Peer receiver) {
        this.thrown = thrown;
        this.source = source;
        this.declared = DeclaredExceptions.namesFor(thrown, clause);
        this.receiver = receiver;
    }

    /** For a method of a stub. No receiver stands for this process. */
    public static ServiceFailure ofMethod(Throwable thrown, @Nullable Binder stub, int code, @Nullable Peer receiver) {
        List<DeclaredException> clause =
                stub instanceof DeclaredException.Source declaring ? declaring.declaredBy(code) : List.of();
        return new ServiceFailure(thrown, MethodNames.inWords(stub, code), clause, receiver);
    }

    /** For anything else, which is named in words such as "a stream". The receiver is the object that will be told. */
    public static ServiceFailure of(Throwable thrown, String source, IBinder receiver) {
        return new ServiceFailure(thrown, source, List.of(), ownerOf(receiver));
    }

    /** Reads what {@link #writeTo} wrote. It throws only if the parcel is malformed. */
    public static Exception read(Parcel parcel) {
        int code = parcel.readExceptionCode();
        return code == 0
                ? readText(parcel)
                : ExceptionCodec.readRest(ParcelBuffer.of(parcel), code, parcel.readString());
    }

    /** Reads what {@link #writeTextTo} wrote. */
    static RemoteException readText(Parcel parcel) {
        RemoteException failure = new RemoteException(parcel.readString());
        ServiceTrace trace = TraceCodec.read(ParcelBuffer.of(parcel));
        if (trace != null) {
            failure.initCause(trace);
        }
        return failure;
    }

    /** Null for an object of this process. */
    static @Nullable Peer ownerOf(IBinder object) {
        return object instanceof Face proxy ? proxy.ref().owner() : null;
    }

    public String source() {
        return source;
    }

    /** Whether {@link Parcel#writeException} can carry it. */
    public boolean hasHeader() {
        return ExceptionCodec.isSupported(thrown);
    }

    /** Logs it, unless it is a failure that its receiver expects and can trace. */
    public void log() {
        boolean expected = hasHeader() || !declared.isEmpty();
        String message = thrown.getMessage();
        if (!expected || !isForSameUser() || (message != null && message.length() > LONG_MESSAGE)) {
            Log.warn("The handler of " + source + (receiver == null ? "" : " from " + receiver) + " threw", thrown);
        }
    }

    /** Writes any failure. The receiver gets a {@link RemoteException} for one that has no header. */
    public void writeTo(Parcel parcel) {
        if (hasHeader()) {
            parcel.writeException((Exception) thrown);
            appendTraceTo(parcel);
        } else {
            parcel.writeNoException();
            writeTextTo(parcel);
        }
    }

    /** For a parcel that ends in the exception's header or in a text about it. */
    public void appendTraceTo(Parcel parcel) {
        TraceCodec.Declared names =
                declared.isEmpty() ? null : new TraceCodec.Declared(declared, hasHeader() ? null : thrown.getMessage());
        TraceCodec.write(ParcelBuffer.of(parcel), names, links(), TRACE_SIZE);
    }

    void writeTextTo(Parcel parcel) {
        parcel.writeString(thrown.toString());
        appendTraceTo(parcel);
    }

    private boolean isForSameUser() {
        return receiver == null || receiver.uid() == Self.UID;
    }

    /** Of a long chain of causes it keeps the start and the root. */
    private List<Link> links() {
        String where = source + " in pid " + Self.PID;
        if (!isForSameUser()) {
            return List.of(new Link(where + " failed. It is another user's, so its log has the stack", List.of()));
        }
        List<Throwable> chain = new ArrayList<>(List.of(thrown));
        Throwable cause = thrown.getCause();
        for (int i = 0; cause != null && i < MAX_CAUSES_FOLLOWED && !chain.contains(cause); i++) {
            if (chain.size() == TraceCodec.MAX_LINKS) {
                chain.remove(chain.size() - 1);
            }
            chain.add(cause);
            cause = cause.getCause();
        }
        List<Link> links = new ArrayList<>();
        for (Throwable each : chain) {
            links.add(new Link(links.isEmpty() ? where + " threw " + each : each.toString(), ownFrames(each)));
        }
        return links;
    }

    private static List<StackTraceElement> ownFrames(Throwable thrown) {
        StackTraceElement[] frames = thrown.getStackTrace();
        int count = Math.min(1, frames.length);
        while (count < frames.length && !frames[count].getClassName().contains(DISPATCHER)) {
            count++;
        }
        return Arrays.asList(frames).subList(0, count);
    }
}
