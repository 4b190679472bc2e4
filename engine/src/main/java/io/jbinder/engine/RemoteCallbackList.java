package io.jbinder.engine;

import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.IInterface;
import io.jbinder.parcel.RemoteException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Callbacks from other processes, each dropped when its process dies. They are told apart by
 * {@link IInterface#asBinder()}. Safe for any thread, with one broadcast at a time.
 */
public class RemoteCallbackList<E extends IInterface> {
    private final Map<IBinder, Entry> entries = new LinkedHashMap<>();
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
