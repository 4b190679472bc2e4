package io.jbinder.engine;

import io.jbinder.engine.internal.calls.typed.CallbackHost;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.IInterface;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.jvm.Log;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Callbacks from other processes, each dropped when its process dies. They are told apart by
 * {@link IInterface#asBinder()}. Safe for any thread, with one broadcast at a time.
 */
public class RemoteCallbackList<E extends IInterface> {
    /** What a broadcast does with a callback that is too far behind to take a call without a wait. */
    public enum WhenLagging {
        /** It misses this call, and stays registered. */
        SKIP,
        /** It is unregistered, so it never gets a call after one that it has missed. */
        DROP
    }

    private final Map<IBinder, Entry> entries = new LinkedHashMap<>();
    private final AtomicLong skipped = new AtomicLong();
    private final AtomicLong dropped = new AtomicLong();
    private List<Entry> broadcast = List.of();
    private boolean broadcasting;
    private boolean killed;

    public RemoteCallbackList() {}

    public boolean register(E callback) {
        return register(callback, null);
    }

    /** Adds the callback, or replaces its entry. False after {@link #kill()}, or if it is known to be dead. */
    public boolean register(E callback, @Nullable Object cookie) {
        synchronized (entries) {
            if (killed) {
                return false;
            }
            unregister(callback);
            Entry entry = new Entry(callback, cookie);
            try {
                callback.asBinder().linkToDeath(entry, 0);
            } catch (RemoteException dead) {
                return false;
            }
            entries.put(callback.asBinder(), entry);
            return true;
        }
    }

    /** Removes the callback; false if it was not there. */
    public boolean unregister(E callback) {
        synchronized (entries) {
            Entry entry = entries.remove(callback.asBinder());
            if (entry != null) {
                entry.unlink();
            }
            return entry != null;
        }
    }

    /** Removes all callbacks, and refuses new ones. */
    public void kill() {
        synchronized (entries) {
            entries.values().forEach(Entry::unlink);
            entries.clear();
            killed = true;
        }
    }

    /** Called on a pool thread, after a dead callback has been removed. */
    public void onCallbackDied(E callback) {}

    /** Calls {@link #onCallbackDied(IInterface)} unless overridden. */
    public void onCallbackDied(E callback, @Nullable Object cookie) {
        onCallbackDied(callback);
    }

    /**
     * Takes a snapshot for {@link #getBroadcastItem}, and returns its size. End with {@link #finishBroadcast()}.
     *
     * @throws IllegalStateException during a broadcast to at least one callback
     */
    public int beginBroadcast() {
        synchronized (entries) {
            if (!broadcast.isEmpty()) {
                throw new IllegalStateException("beginBroadcast() during a broadcast");
            }
            broadcasting = true;
            broadcast = List.copyOf(entries.values());
            return broadcast.size();
        }
    }

    public E getBroadcastItem(int index) {
        return broadcast.get(index).callback;
    }

    public @Nullable Object getBroadcastCookie(int index) {
        return broadcast.get(index).cookie;
    }

    public void finishBroadcast() {
        synchronized (entries) {
            if (!broadcasting) {
                throw new IllegalStateException("finishBroadcast() without beginBroadcast()");
            }
            broadcasting = false;
            broadcast = List.of();
        }
    }

    /** Runs the action for each callback that is registered now. Several threads may do so at once. */
    public void broadcast(Consumer<E> action) {
        registered().forEach(entry -> action.accept(entry.callback));
    }

    /**
     * Makes a oneway call to each callback that is registered now, and waits for none; see {@link OnewayCall#trySend}.
     * One that fails for another reason than lag, or is not connected yet, is skipped. Several threads may do so at
     * once.
     *
     * @return how many living callbacks did not get the call
     */
    public int broadcast(WhenLagging policy, OnewayCall<? super E> call) {
        Objects.requireNonNull(policy, "policy");
        int missed = 0;
        for (Entry entry : registered()) {
            missed += entry.isMissed(policy, call) ? 1 : 0;
        }
        return missed;
    }

    /** Called on the broadcasting thread, after a callback has been dropped because it lagged. */
    public void onCallbackDropped(E callback, @Nullable Object cookie) {}

    /** How many calls broadcasts have skipped. */
    public long getSkippedCallCount() {
        return skipped.get();
    }

    /** How many callbacks broadcasts have dropped. */
    public long getDroppedCallbackCount() {
        return dropped.get();
    }

    public int getRegisteredCallbackCount() {
        synchronized (entries) {
            return entries.size();
        }
    }

    public E getRegisteredCallbackItem(int index) {
        return registered().get(index).callback;
    }

    public @Nullable Object getRegisteredCallbackCookie(int index) {
        return registered().get(index).cookie;
    }

    private List<Entry> registered() {
        synchronized (entries) {
            return List.copyOf(entries.values());
        }
    }

    private final class Entry implements IBinder.DeathRecipient {
        final E callback;
        final @Nullable Object cookie;

        Entry(E callback, @Nullable Object cookie) {
            this.callback = callback;
            this.cookie = cookie;
        }

        boolean isMissed(WhenLagging policy, OnewayCall<? super E> call) {
            boolean lags = callback.asBinder() instanceof CallbackHost proxy && proxy.isConnected();
            try {
                if (!(callback.asBinder() instanceof BinderProxy)) {
                    // It runs right here, and the calls that it makes are its own affair.
                    call.sendTo(callback);
                    return false;
                }
                if (OnewayCall.trySend(callback, call)) {
                    return false;
                }
            } catch (DeadObjectException dead) {
                // Its death notice removes it.
                return false;
            } catch (RemoteException e) {
                Log.warn("A broadcast skipped a callback", e);
                lags = false;
            }
            if (lags && policy == WhenLagging.DROP) {
                drop();
            } else {
                skipped.incrementAndGet();
            }
            return true;
        }

        void drop() {
            synchronized (entries) {
                if (!entries.remove(callback.asBinder(), this)) {
                    return;
                }
                unlink();
            }
            dropped.incrementAndGet();
            onCallbackDropped(callback, cookie);
        }

        void unlink() {
            callback.asBinder().unlinkToDeath(this, 0);
        }

        @Override
        public void binderDied() {
            synchronized (entries) {
                entries.remove(callback.asBinder(), this);
            }
            onCallbackDied(callback, cookie);
        }
    }
}
