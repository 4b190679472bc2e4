package io.jbinder.servicemanager.internal.support;

import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.CallInterruptedException;
import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.Deadline;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Makes oneway calls without ever waiting. What a stopped or slow receiver has no room for is kept and tried again, in
 * order. A later call on the same topic replaces a kept one, which bounds what is kept. Safe for any thread.
 */
public final class Courier {
    /** One oneway call. */
    public interface Letter {
        void send() throws RemoteException;
    }

    /** Soon at first: a receiver that is still being connected is ready within milliseconds. */
    private static final long FIRST_RETRY_MS = 2;

    private static final long SLOWEST_RETRY_MS = 100;

    private final Lane timer;
    private final Map<IBinder, Map<Object, Letter>> kept = new HashMap<>();
    private boolean retryDue;
    private long retryMs = FIRST_RETRY_MS;

    public Courier(Lane timer) {
        this.timer = timer;
    }

    public void post(IBinder receiver, Object topic, Letter letter) {
        if (receiver instanceof BinderProxy) {
            postRemote(receiver, topic, letter);
        } else {
            // It runs on this thread and may take locks of its own, so ours must be free.
            trySend(letter);
        }
    }

    /** Drops what is kept for a receiver that no longer wants it. */
    public synchronized void forget(IBinder receiver, Object topic) {
        Map<Object, Letter> letters = kept.get(receiver);
        if (letters != null) {
            letters.remove(topic);
        }
    }

    private synchronized void postRemote(IBinder receiver, Object topic, Letter letter) {
        if (kept.containsKey(receiver) || !trySend(letter)) {
            Map<Object, Letter> letters = kept.computeIfAbsent(receiver, key -> new LinkedHashMap<>());
            letters.remove(topic);
            letters.put(topic, letter);
            scheduleRetry();
        }
    }

    private void scheduleRetry() {
        if (kept.isEmpty()) {
            retryMs = FIRST_RETRY_MS;
        } else if (!retryDue) {
            retryDue = true;
            timer.after(Duration.ofMillis(retryMs), this::retry);
            retryMs = Math.min(2 * retryMs, SLOWEST_RETRY_MS);
        }
    }

    private synchronized void retry() {
        retryDue = false;
        kept.values().removeIf(Courier::trySendAll);
        scheduleRetry();
    }

    private static boolean trySendAll(Map<Object, Letter> letters) {
        Iterator<Letter> waiting = letters.values().iterator();
        while (waiting.hasNext() && trySend(waiting.next())) {
            waiting.remove();
        }
        return letters.isEmpty();
    }

    /** False if the call would have had to wait. */
    private static boolean trySend(Letter letter) {
        Deadline now = Deadline.after(Duration.ZERO);
        try (now) {
            letter.send();
        } catch (CallTimeoutException | CallInterruptedException noRoom) {
            return false;
        } catch (RemoteException | RuntimeException undeliverable) {
            // The receiver or an object in the call is gone, and a death notice cleans up after it.
        }
        return true;
    }
}
