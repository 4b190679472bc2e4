package io.jbinder.engine.internal.calls.stream;

import io.jbinder.engine.internal.calls.typed.CallbackHost;
import io.jbinder.engine.internal.calls.typed.ServiceFailure;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.TransactionTooLargeException;
import io.jbinder.parcel.internal.text.Printable;
import org.jspecify.annotations.Nullable;

/** How a sender ends its stream: the last message, and what that holds. */
final class Ending {
    private static final int COMPLETE = 0;
    private static final int THROWN = 1;
    private static final int TOO_LARGE = 2;
    private static final int SHUTTING_DOWN = 3;
    private static final int BROKEN = 4;

    private final int kind;
    private final @Nullable Throwable cause;

    private Ending(int kind, @Nullable Throwable cause) {
        this.kind = kind;
        this.cause = cause;
    }

    static Ending complete() {
        return new Ending(COMPLETE, null);
    }

    /** What the user's code threw or signalled. The limits and deaths that it met are not the subscriber's. */
    static Ending thrown(Throwable cause) {
        return new Ending(THROWN, cause);
    }

    /** What the stream itself met. */
    static Ending broken(RemoteException cause) {
        return new Ending(cause instanceof TransactionTooLargeException ? TOO_LARGE : BROKEN, cause);
    }

    static Ending shuttingDown() {
        return new Ending(SHUTTING_DOWN, null);
    }

    /** Reads the rest of a FAILED message. */
    static Throwable read(Parcel message) {
        int kind = message.readInt();
        return switch (kind) {
            case THROWN -> ServiceFailure.read(message);
            case TOO_LARGE -> new TransactionTooLargeException(message.readString());
            case SHUTTING_DOWN -> new DeadObjectException("The publisher's process is shutting down");
            case BROKEN -> new RemoteException(message.readString());
            default -> Messages.violation("an ending of the unknown kind " + kind);
        };
    }

    void sendTo(CallbackHost receiver, int serial) throws RemoteException {
        if (kind == COMPLETE) {
            Messages.sendLast(receiver, Messages.COMPLETED, message -> message.writeInt(serial));
            return;
        }
        try {
            Messages.sendLast(receiver, Messages.FAILED, message -> write(message, receiver));
        } catch (TransactionTooLargeException | RuntimeException unsendable) {
            Messages.sendLast(receiver, Messages.FAILED, message -> {
                message.writeInt(BROKEN);
                message.writeString(Printable.of(String.valueOf(cause)));
            });
        }
    }

    private void write(Parcel message, IBinder receiver) {
        message.writeInt(kind);
        if (cause != null && kind == THROWN) {
            ServiceFailure failure = ServiceFailure.of(cause, "a stream", receiver);
            failure.log();
            failure.writeTo(message);
        } else if (cause != null) {
            message.writeString(cause.getMessage());
        }
    }
}
