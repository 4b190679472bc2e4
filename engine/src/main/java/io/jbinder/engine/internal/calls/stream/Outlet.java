package io.jbinder.engine.internal.calls.stream;

import io.jbinder.engine.internal.calls.typed.CallbackHost;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import java.util.function.BiConsumer;

/**
 * Sends one subscription's items as its {@link Window} allows, and then its ending. Guarded by its sender.
 *
 * <p>An item leaves at once while the receiver keeps up. Once credit is due, items gather in a batch until that comes
 * or the batch is full. So no timer is needed, and no item waits for a later one.
 */
final class Outlet {
    /** The account is shared between threads, so it is told of whole pages only. */
    private static final long PAGE_MASK = -4096;

    private final CallbackHost receiver;
    private final Account account;
    private final Window window;
    private final ItemQueue queue;

    private int serial;
    private long costSent;
    private long costConfirmed;
    private long bytesCharged;

    Outlet(CallbackHost receiver, Account account, Window window) {
        this.receiver = receiver;
        this.account = account;
        this.window = window;
        this.queue = new ItemQueue(window);
    }

    /** Whether a full batch waits for room. */
    boolean isBackedUp() {
        return queue.hasFullBatch();
    }

    void announce(IBinder creditTaker) throws RemoteException {
        try (Parcel message = Messages.begin(receiver)) {
            message.writeStrongBinder(creditTaker);
            Messages.send(receiver, Messages.SUBSCRIBED, message);
        }
    }

    /** Queues the item, and returns its size. */
    <T> int add(T item, BiConsumer<Parcel, T> writeItem) throws RemoteException {
        if (bytesCharged > 0 && account.waitingBytes.get() >= Account.MAX_WAITING_BYTES && isBackedUp()) {
            throw new RemoteException("The subscriber's process has fallen behind or is stopped: "
                    + (Account.MAX_WAITING_BYTES >> 20) + " MiB of items wait for it");
        }
        return queue.add(item, writeItem);
    }

    void confirm(long cost) throws RemoteException {
        if (cost < costConfirmed || cost > costSent) {
            throw Messages.violation("credit for items that it was never sent");
        }
        costConfirmed = cost;
    }

    void flush() throws RemoteException {
        while (queue.hasFullBatch() && window.hasRoomForPiece(costSent - costConfirmed)) {
            sendPiece();
        }
        if (queue.hasPartialBatch() && !window.callsForCredit(costSent - costConfirmed)) {
            queue.seal();
            flush();
        }
        settleAccount();
    }

    /** False if items must still wait, and so the ending. */
    boolean tryEnd(Ending ending) throws RemoteException {
        queue.seal();
        flush();
        if (isBackedUp()) {
            return false;
        }
        ending.sendTo(receiver, serial);
        return true;
    }

    /** Drops what waits. */
    void clear() {
        queue.clear();
        settleAccount();
    }

    private void sendPiece() throws RemoteException {
        try (Parcel message = Messages.begin(receiver)) {
            message.writeInt(serial++);
            queue.movePieceTo(message);
            costSent += window.costOf(message);
            Messages.send(receiver, Messages.ITEMS, message);
        }
    }

    private void settleAccount() {
        long waiting = queue.bytes() & PAGE_MASK;
        if (waiting != bytesCharged) {
            account.waitingBytes.addAndGet(waiting - bytesCharged);
            bytesCharged = waiting;
        }
    }
}
