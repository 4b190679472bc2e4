package io.jbinder.parcel.internal.codec;

import io.jbinder.parcel.BadParcelableException;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.ServiceSpecificException;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.text.Printable;
import org.jspecify.annotations.Nullable;

/**
 * The header of a reply: 0, or an exception's code, its message and the size of Android's stack trace, which we never
 * send. The engine's own follows the header; see {@link TraceCodec}.
 */
public final class ExceptionCodec {
    private static final int NONE = 0;
    private static final int SECURITY = -1;
    private static final int BAD_PARCELABLE = -2;
    private static final int ILLEGAL_ARGUMENT = -3;
    private static final int NULL_POINTER = -4;
    private static final int ILLEGAL_STATE = -5;
    private static final int UNSUPPORTED_OPERATION = -7;
    private static final int SERVICE_SPECIFIC = -8;
    private static final int PARCELABLE = -9;
    private static final int SUCCESS_WITH_HEADER = -128;

    private ExceptionCodec() {}

    /** Whether {@link Parcel#writeException} can carry it. */
    public static boolean isSupported(Throwable failure) {
        return codeOf(failure) != NONE;
    }

    public static void write(ParcelBuffer out, Exception failure) {
        out.checkLive();
        int code = codeOf(failure);
        if (code == NONE) {
            throw failure instanceof RuntimeException unchecked ? unchecked : new RuntimeException(failure);
        }
        out.writeInt(code);
        StringCodec.write16(out, failure.getMessage());
        out.writeInt(0);
        if (failure instanceof ServiceSpecificException specific) {
            out.writeInt(specific.errorCode);
        }
    }

    public static void read(ParcelBuffer in) {
        int code = readCode(in);
        if (code != NONE) {
            throw readRest(in, code, StringCodec.read16(in));
        }
    }

    public static int readCode(ParcelBuffer in) {
        int code = in.readInt();
        if (code != SUCCESS_WITH_HEADER) {
            return code;
        }
        skipSized(in);
        return NONE;
    }

    /** Reads what follows an exception's message. */
    public static RuntimeException readRest(ParcelBuffer in, int code, @Nullable String message) {
        String trace = in.readInt() > 0 ? StringCodec.read16(in) : null;
        RuntimeException failure = switch (code) {
            case SECURITY -> new SecurityException(message);
            case BAD_PARCELABLE -> new BadParcelableException(message);
            case ILLEGAL_ARGUMENT -> new IllegalArgumentException(message);
            case NULL_POINTER -> new NullPointerException(message);
            case ILLEGAL_STATE -> new IllegalStateException(message);
            case UNSUPPORTED_OPERATION -> new UnsupportedOperationException(message);
            case SERVICE_SPECIFIC -> new ServiceSpecificException(in.readInt(), message);
            case PARCELABLE -> {
                // Only Android's own classes travel this way, and we have none of them.
                skipSized(in);
                yield new RuntimeException(message);
            }
            default -> new RuntimeException("Unknown exception code " + code + ": " + Printable.of(message));
        };
        ServiceTrace served = TraceCodec.read(in);
        if (served != null) {
            failure.initCause(served);
        } else if (trace != null) {
            failure.initCause(new RemoteException("Remote stack trace: " + Printable.of(trace)));
        }
        return failure;
    }

    /** Skips a block that starts with a size that counts itself. */
    private static void skipSized(ParcelBuffer in) {
        int size = in.readInt();
        if (size < 0) {
            throw in.malformed("A size cannot be negative: " + size);
        }
        in.consume(Math.max(0, size - Integer.BYTES));
    }

    private static int codeOf(Throwable failure) {
        if (failure instanceof SecurityException) {
            return SECURITY;
        } else if (failure instanceof BadParcelableException) {
            return BAD_PARCELABLE;
        } else if (failure instanceof IllegalArgumentException) {
            return ILLEGAL_ARGUMENT;
        } else if (failure instanceof NullPointerException) {
            return NULL_POINTER;
        } else if (failure instanceof IllegalStateException) {
            return ILLEGAL_STATE;
        } else if (failure instanceof UnsupportedOperationException) {
            return UNSUPPORTED_OPERATION;
        }
        return failure instanceof ServiceSpecificException ? SERVICE_SPECIFIC : NONE;
    }
}
