package io.jbinder.engine.internal.calls.caller;

import io.jbinder.engine.CallInterruptedException;
import io.jbinder.engine.CallRefusedException;
import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.TransactionStatusException;
import io.jbinder.engine.internal.objects.MethodNames;
import io.jbinder.parcel.BadParcelableException;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.TransactionTooLargeException;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.codec.TokenCodec;
import io.jbinder.parcel.internal.text.Printable;
import org.jspecify.annotations.Nullable;

/** Puts the method's name into a call's failure afterwards, so that a call which succeeds carries no name around. */
final class FailedCalls {
    /** Where the descriptor lies in an interface token. */
    private static final int DESCRIPTOR_OFFSET = 12;

    private static final int MAX_DESCRIPTOR = 1024;

    private FailedCalls() {}

    /** The same failure with {@code (in demo.Prices.latest)} after its message, if the method has a name. */
    static RemoteException named(RemoteException failure, @Nullable String descriptor, int code) {
        String method = descriptor == null ? null : MethodNames.find(descriptor, code);
        if (method == null) {
            return failure;
        }
        RemoteException named =
                withMessage(failure, failure.getMessage() + " (in " + Printable.of(descriptor + "." + method) + ")");
        if (named == null) {
            return failure;
        }
        named.setStackTrace(failure.getStackTrace());
        if (failure.getCause() != null) {
            named.initCause(failure.getCause());
        }
        for (Throwable suppressed : failure.getSuppressed()) {
            named.addSuppressed(suppressed);
        }
        return named;
    }

    /** The descriptor in a request's token. A request without one gives null. */
    static @Nullable String interfaceOf(Parcel request, int code) {
        ParcelBuffer buffer = ParcelBuffer.of(request);
        if (code > Proxy.LAST_CALL_TRANSACTION
                || !buffer.isLive()
                || buffer.size() < DESCRIPTOR_OFFSET + Integer.BYTES
                || buffer.getInt(DESCRIPTOR_OFFSET - Integer.BYTES) != TokenCodec.MARKER
                || buffer.getInt(DESCRIPTOR_OFFSET) > MAX_DESCRIPTOR) {
            return null;
        }
        int position = request.dataPosition();
        try {
            request.setDataPosition(DESCRIPTOR_OFFSET);
            return request.readString();
        } catch (BadParcelableException noToken) {
            return null;
        } finally {
            request.setDataPosition(position);
        }
    }

    /** Null for a class that this does not know how to make. */
    private static @Nullable RemoteException withMessage(RemoteException failure, String message) {
        if (failure instanceof CallTimeoutException) {
            return new CallTimeoutException(message);
        } else if (failure instanceof CallInterruptedException) {
            return new CallInterruptedException(message);
        } else if (failure instanceof CallRefusedException) {
            return new CallRefusedException(message);
        } else if (failure instanceof TransactionStatusException status) {
            return new TransactionStatusException(status.status(), message);
        } else if (failure.getClass() == DeadObjectException.class) {
            return new DeadObjectException(message);
        } else if (failure.getClass() == TransactionTooLargeException.class) {
            return new TransactionTooLargeException(message);
        }
        return failure.getClass() == RemoteException.class ? new RemoteException(message) : null;
    }
}
