package io.jbinder.engine.internal.calls.caller;

import io.jbinder.engine.Interceptor;
import io.jbinder.engine.internal.calls.context.Interception;
import io.jbinder.engine.internal.calls.context.Metadata;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.objects.MethodNames;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.engine.internal.wire.InterfaceNames;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** The way of a call that has metadata attached, or whose process has interceptors. It always takes a parcel. */
record CallInContext(
        Proxy target, int code, Parcel data, @Nullable Parcel reply, int flags) {
    /** The result is that of a method which returns a future. */
    boolean make(List<Interceptor> interceptors, Duration callTimeout, @Nullable CompletionStage<?> result)
            throws RemoteException {
        String descriptor = FailedCalls.interfaceOf(data, code);
        if (isLibrarys(descriptor)) {
            return send(Map.of());
        }
        BinderThread thread = BinderThread.current();
        String name = descriptor == null ? "" : descriptor;
        boolean oneway = (flags & IBinder.FLAG_ONEWAY) != 0;
        Interception call = new Interception(
                name,
                MethodNames.methodOf(name, code),
                oneway,
                target.owner(),
                oneway ? thread.onewayDeadlineWithin(callTimeout) : thread.deadlineWithin(callTimeout),
                thread.metadataToSend());
        if (result != null) {
            call.endsWith(result);
        }
        Throwable failure = null;
        try {
            call.begin(interceptors);
            boolean known = send(call.metadata());
            if (!known) {
                failure = new RemoteException("The service has no method " + call);
            } else if (!oneway && !interceptors.isEmpty() && MethodNames.find(name, code) != null) {
                failure = exceptionInReply();
            }
            return known;
        } catch (RemoteException | RuntimeException | Error e) {
            failure = e;
            throw e;
        } finally {
            call.returned(failure);
        }
    }

    /** A caller cannot ask what its target is, so it goes by the descriptor. */
    private boolean isLibrarys(@Nullable String descriptor) {
        return code < IBinder.FIRST_CALL_TRANSACTION
                || code > IBinder.LAST_CALL_TRANSACTION
                || "io.jbinder.IResult".equals(descriptor)
                || "io.jbinder.IStream".equals(descriptor)
                || "android.os.IServiceManager".equals(descriptor)
                || (descriptor != null && descriptor.startsWith("io.jbinder.servicemanager."));
    }

    private boolean send(Map<String, String> metadata) throws RemoteException {
        if (metadata.isEmpty()) {
            return target.transact(code, data, reply, flags, InterfaceNames.NONE);
        }
        try (Parcel whole = Parcel.obtain(target)) {
            Metadata.join(data, metadata, whole);
            return target.transact(code, whole, reply, flags | Header.FLAG_METADATA, InterfaceNames.NONE);
        }
    }

    /** A copy of what a generated proxy is about to read and throw. */
    private @Nullable Throwable exceptionInReply() {
        int header = reply == null || reply.dataSize() < Integer.BYTES
                ? 0
                : ParcelBuffer.of(reply).getInt(0);
        if (reply == null || header >= 0) {
            return null;
        }
        try {
            reply.readException();
            return null;
        } catch (RuntimeException e) {
            return e;
        } finally {
            reply.setDataPosition(0);
        }
    }
}
