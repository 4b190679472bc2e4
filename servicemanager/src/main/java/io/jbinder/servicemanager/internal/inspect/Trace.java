package io.jbinder.servicemanager.internal.inspect;

import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.internal.seam.Party;
import io.jbinder.engine.internal.seam.SystemWork;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.TransactionTooLargeException;
import io.jbinder.servicemanager.internal.protocol.ITraceSink;
import io.jbinder.servicemanager.internal.protocol.TracedCall;
import io.jbinder.servicemanager.internal.support.Caller;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;

/** The calls on their way to one sink. A slow sink loses calls, and never slows the traced process. */
final class Trace implements IBinder.DeathRecipient, SystemWork {
    private static final int CAPACITY = 16_384;
    private static final int BATCH = 512;
    private static final long POLL_MS = 200;

    private final ITraceSink sink;
    private final Caller viewer;
    private final BlockingQueue<TracedCall> calls = new ArrayBlockingQueue<>(CAPACITY);
    private final AtomicLong dropped = new AtomicLong();
    private volatile boolean sinkDied;

    Trace(ITraceSink sink, Caller viewer) {
        this.viewer = viewer;
        this.sink = sink;
    }

    /** The viewer's own calls are noise. */
    void offer(Party caller, TracedCall call) {
        if (!caller.equals(viewer.peer()) && !calls.offer(call)) {
            dropped.incrementAndGet();
        }
    }

    /** Returns when the condition fails or the sink is gone. */
    void sendWhile(BooleanSupplier wanted) {
        try {
            while (!sinkDied && wanted.getAsBoolean()) {
                TracedCall first = calls.poll(POLL_MS, TimeUnit.MILLISECONDS);
                if (first != null) {
                    send(first);
                }
            }
        } catch (RemoteException | InterruptedException over) {
            // Nobody is left to tell.
        }
    }

    @Override
    public void binderDied() {
        sinkDied = true;
    }

    private void send(TracedCall first) throws RemoteException {
        List<TracedCall> batch = new ArrayList<>(List.of(first));
        calls.drainTo(batch, BATCH - 1);
        long missed = dropped.getAndSet(0);
        try {
            sink.onCalls(batch.toArray(TracedCall[]::new), missed);
        } catch (CallTimeoutException | TransactionTooLargeException unsent) {
            dropped.addAndGet(missed + batch.size());
        }
    }
}
