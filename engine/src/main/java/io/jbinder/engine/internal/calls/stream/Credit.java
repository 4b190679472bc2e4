package io.jbinder.engine.internal.calls.stream;

import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;

/** What a receiver tells its sender: the items requested, and the cost consumed. Guarded by that receiver. */
final class Credit {
    /** A sender that may still send this many hears of more only in large steps, so its messages are few. */
    private static final int AMPLE_ITEMS = 64;

    private final Window window;
    private long requested;
    private long granted;
    private long received;
    private long costConsumed;
    private long costConfirmed;

    Credit(Window window) {
        this.window = window;
    }

    void request(long count) {
        requested = requested + count < 0 ? Long.MAX_VALUE : requested + count;
    }

    /** How many more items the sender may send. */
    long outstanding() {
        return granted - received;
    }

    void consume(long items, long cost) {
        received += items;
        costConsumed += cost;
    }

    void sendIfDue(IBinder creditTaker) throws RemoteException {
        long untold = requested - granted;
        boolean demandIsDue = untold > 0 && (outstanding() < AMPLE_ITEMS || untold >= outstanding());
        if (!demandIsDue && !window.callsForCredit(costConsumed - costConfirmed)) {
            return;
        }
        granted = requested;
        costConfirmed = costConsumed;
        try (Parcel message = Messages.begin(creditTaker)) {
            message.writeLong(granted);
            message.writeLong(costConfirmed);
            Messages.send(creditTaker, Messages.CREDIT, message);
        }
    }
}
