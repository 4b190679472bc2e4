package io.jbinder.engine.internal.wire;

import io.jbinder.engine.CallRefusedException;
import io.jbinder.engine.TransactionStatusException;
import io.jbinder.parcel.BadParcelableException;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.TransactionTooLargeException;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.codec.ServiceTrace;
import io.jbinder.parcel.internal.codec.TraceCodec;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** How a call ends without a reply. Such an answer has a flag set, a status as its code, and a text as its payload. */
public final class Status {
    public static final int DEAD_OBJECT = -32;
    public static final int UNKNOWN_TRANSACTION = -74;

    private static final int PERMISSION_DENIED = -1;
    private static final int NAME_NOT_FOUND = -2;
    private static final int NO_MEMORY = -12;
    private static final int BAD_VALUE = -22;
    private static final int INVALID_OPERATION = -38;
    private static final int UNKNOWN_ERROR = 0x80000000;
    private static final int BAD_TYPE = 0x80000001;
    private static final int FDS_NOT_ALLOWED = 0x80000007;
    private static final int UNEXPECTED_NULL = 0x80000008;

    /** Binder's {@code TF_STATUS_CODE}. */
    private static final int FLAG_STATUS = 0x08;

    private static final int FLAG_THREW = 0x100;
    private static final int FLAG_TOO_LARGE = 0x200;
    private static final int FLAG_REFUSED = 0x400;

    private static final int MAX_TEXT = 4096;
    private static final String NO_TEXT = "The handler threw, and its process could not say what: its heap may be full";

    private Status() {}

    public static TransactionStatusException failed(String why) {
        return new TransactionStatusException(TransactionStatusException.FAILED_TRANSACTION, why);
    }

    public static TransactionStatusException tooDeep() {
        return failed("Calls are nested more than " + Limits.DEPTH + " deep");
    }

    public static CallRefusedException shuttingDown(Object process) {
        return new CallRefusedException("The call did not run, because " + process + " is shutting down");
    }

    public static void set(Header answer, Parcel payload, int status, @Nullable String text) {
        answer.flags |= FLAG_STATUS;
        answer.code = status;
        ParcelBuffer.of(payload).clear();
        payload.writeString(text == null || text.length() <= MAX_TEXT ? text : text.substring(0, MAX_TEXT));
    }

    /** For what a handler threw. Its own calls' deaths and limits are not the caller's, so they travel as text. */
    public static void setFailure(Header answer, Parcel payload, Throwable thrown) {
        if (thrown instanceof TransactionStatusException e) {
            set(answer, payload, e.status(), e.getMessage());
        } else {
            set(answer, payload, UNKNOWN_ERROR, thrown.toString());
            answer.flags |= FLAG_THREW;
        }
    }

    /** The same, with no use of the heap. */
    public static void setBareFailure(Header answer, Parcel payload) {
        set(answer, payload, UNKNOWN_ERROR, NO_TEXT);
        answer.flags |= FLAG_THREW;
    }

    public static void setDriverFailure(Header answer, Parcel payload, RemoteException why) {
        if (why instanceof TransactionTooLargeException) {
            set(answer, payload, TransactionStatusException.FAILED_TRANSACTION, why.getMessage());
            answer.flags |= FLAG_TOO_LARGE;
        } else if (why instanceof CallRefusedException) {
            set(answer, payload, DEAD_OBJECT, why.getMessage());
            answer.flags |= FLAG_REFUSED;
        } else {
            setFailure(answer, payload, why);
        }
    }

    /** Those of an answer's flags that say which kind of status it is, if any. */
    public static int flagsOf(int answerFlags) {
        return isStatus(answerFlags) ? answerFlags & (FLAG_STATUS | FLAG_THREW | FLAG_TOO_LARGE | FLAG_REFUSED) : 0;
    }

    public static boolean isStatus(int answerFlags) {
        return (answerFlags & FLAG_STATUS) != 0;
    }

    /** What {@code transact} returns for a status, unless it throws. Leaves the payload empty. */
    public static boolean outcome(int answerFlags, int status, Parcel payload) throws RemoteException {
        String text;
        ServiceTrace trace = null;
        try {
            text = startsWithShortText(ParcelBuffer.of(payload)) ? payload.readString() : null;
            trace = TraceCodec.read(ParcelBuffer.of(payload));
        } catch (BadParcelableException garbled) {
            text = null;
        }
        ParcelBuffer.of(payload).clear();
        String message = text == null ? "Status " + status : text;
        if ((answerFlags & FLAG_THREW) != 0) {
            throw trace == null ? new RemoteException(message) : new RemoteException(message, trace);
        }
        if ((answerFlags & FLAG_TOO_LARGE) != 0) {
            throw new TransactionTooLargeException(message);
        }
        if ((answerFlags & FLAG_REFUSED) != 0) {
            throw new CallRefusedException(message);
        }
        return switch (status) {
            case 0 -> true;
            case UNKNOWN_TRANSACTION -> false;
            case DEAD_OBJECT -> throw new DeadObjectException(message);
            case BAD_VALUE, BAD_TYPE -> throw new IllegalArgumentException(message);
            case PERMISSION_DENIED -> throw new SecurityException(message);
            case INVALID_OPERATION -> throw new UnsupportedOperationException(message);
            case NAME_NOT_FOUND -> throw new NoSuchElementException(message);
            case UNEXPECTED_NULL -> throw new NullPointerException(message);
            case NO_MEMORY -> throw new OutOfMemoryError(message);
            case UNKNOWN_ERROR, FDS_NOT_ALLOWED -> throw new RuntimeException(message);
            default -> throw new TransactionStatusException(status, message);
        };
    }

    private static boolean startsWithShortText(ParcelBuffer payload) {
        return payload.available() >= Integer.BYTES && payload.getInt(payload.position()) <= MAX_TEXT;
    }
}
