package io.jbinder.cli.internal.manager;

import io.jbinder.engine.Deadline;
import io.jbinder.engine.TransactionStatusException;
import io.jbinder.parcel.BadParcelableException;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.TransactionTooLargeException;
import io.jbinder.platform.internal.os.Linux;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How a {@code service call} ended, in the form in which Android prints a parcel. */
final class CallResult {
    private static final int UNKNOWN_TRANSACTION = -74;
    private static final int DEAD_OBJECT = -32;
    private static final int UNKNOWN_ERROR = 0x80000000;
    private static final int SERVICE_SPECIFIC = -8;
    private static final int LOWEST_EXCEPTION_CODE = -9;

    /** The exceptions that {@code transact} makes of a status. */
    private static final Map<Class<?>, Integer> STATUSES = Map.of(
            SecurityException.class, -1,
            NoSuchElementException.class, -2,
            IllegalArgumentException.class, -22,
            DeadObjectException.class, DEAD_OBJECT,
            UnsupportedOperationException.class, -38,
            NullPointerException.class, 0x80000008,
            TransactionTooLargeException.class, TransactionStatusException.FAILED_TRANSACTION);

    /** A call takes as long as it takes; the tool's own limit is for its questions. */
    private static final Duration NO_LIMIT = Duration.ofDays(365);

    private final int status;
    private final byte[] reply;
    private final @Nullable String failure;

    private CallResult(int status, byte[] reply, @Nullable String failure) {
        this.status = status;
        this.reply = reply;
        this.failure = failure;
    }

    static CallResult of(IBinder service, int code, Parcel data) {
        Deadline unlimited = Deadline.after(NO_LIMIT);
        try (unlimited;
                Parcel reply = Parcel.obtain()) {
            if (!service.transact(code, data, reply, 0)) {
                return new CallResult(UNKNOWN_TRANSACTION, new byte[0], "The service has no method " + code);
            }
            String thrown = exceptionIn(reply);
            return new CallResult(0, bytesOf(reply), thrown);
        } catch (RemoteException | RuntimeException e) {
            int status = e instanceof TransactionStatusException known
                    ? known.status()
                    : STATUSES.getOrDefault(e.getClass(), UNKNOWN_ERROR);
            return new CallResult(status, new byte[0], "The call failed: " + e.getMessage());
        }
    }

    Optional<String> failure() {
        return Optional.ofNullable(failure);
    }

    Reply forJson() {
        return new Reply(status, HexFormat.of().formatHex(reply), failure);
    }

    @Override
    public String toString() {
        if (status != 0) {
            return "Parcel(Error: 0x" + Long.toHexString(status) + " \"" + Linux.describe(-status) + "\")";
        }
        return "Parcel(" + (reply.length == 0 ? "NULL" : "\t" + HexDump.of(reply)) + ")";
    }

    /** Not {@code marshall}, which refuses a parcel that holds objects. */
    private static byte[] bytesOf(Parcel reply) {
        reply.setDataPosition(0);
        ByteBuffer bytes =
                ByteBuffer.allocate(reply.dataSize() & -Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        while (bytes.hasRemaining()) {
            bytes.putInt(reply.readInt());
        }
        return bytes.array();
    }

    /**
     * Not every reply has a header, so only one that is an exception and nothing else counts as one. The service's
     * stack is cut off such a reply, which leaves Android's bytes.
     */
    private static @Nullable String exceptionIn(Parcel reply) {
        reply.setDataPosition(0);
        int code = reply.dataSize() < 3 * Integer.BYTES ? 0 : reply.readInt();
        if (code >= 0 || code < LOWEST_EXCEPTION_CODE) {
            return null;
        }
        try {
            reply.readString();
            if (reply.readInt() != 0) {
                return null;
            }
        } catch (BadParcelableException otherData) {
            return null;
        }
        int headerSize = reply.dataPosition() + (code == SERVICE_SPECIFIC ? Integer.BYTES : 0);
        reply.setDataPosition(0);
        try {
            reply.readException();
            return null;
        } catch (RuntimeException thrown) {
            if (reply.dataAvail() != 0) {
                return null;
            }
            if (thrown.getCause() != null) {
                reply.setDataSize(headerSize);
            }
            return "The service threw " + thrown;
        }
    }

    record Reply(int status, String hex, @Nullable String error) {}
}
