package io.jbinder.servicemanager.internal.client;

import io.jbinder.engine.internal.seam.SystemWork;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.jvm.Log;
import io.jbinder.servicemanager.IServiceCallback;
import io.jbinder.servicemanager.internal.protocol.IServiceManager;
import io.jbinder.servicemanager.internal.support.Lane;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** The subscriptions of this process's users, which it keeps for the manager's successor. */
public final class Notifications {
    private record Key(String name, Object callback) {
        static Key of(String name, IServiceCallback callback) {
            return new Key(name, Objects.requireNonNullElse(callback.asBinder(), callback));
        }
    }

    private final ManagerLink link;
    private final Lane callbacks;

    /** Guarded by the link's changes. */
    private final Map<Key, Relay> relays = new LinkedHashMap<>();

    Notifications(ManagerLink link, Lane callbacks) {
        this.link = link;
        this.callbacks = callbacks;
    }

    public void subscribe(String name, IServiceCallback callback) {
        link.change(manager -> {
            if (callback == null) {
                // The manager chooses the error, since a denial comes before a bad argument.
                manager.registerForNotifications(name, null);
            }
            Key key = Key.of(name, callback);
            Relay relay = relays.getOrDefault(key, new Relay(callback));
            manager.registerForNotifications(name, relay);
            relays.put(key, relay);
        });
    }

    public void unsubscribe(String name, IServiceCallback callback) {
        Key key = Key.of(name, Objects.requireNonNull(callback, "The callback is null"));
        link.change(manager -> {
            Relay relay = relays.getOrDefault(key, new Relay(callback));
            manager.unregisterForNotifications(name, relay);
            relay.active = false;
            relays.remove(key);
        });
    }

    void restore(IServiceManager manager) throws RemoteException {
        for (Map.Entry<Key, Relay> each : relays.entrySet()) {
            try {
                manager.registerForNotifications(each.getKey().name(), each.getValue());
            } catch (RuntimeException refused) {
                Log.warn("The new service manager refused a subscription: " + refused.getMessage());
            }
        }
    }

    private final class Relay extends IServiceCallback.Stub implements SystemWork {
        private final IServiceCallback callback;
        private volatile boolean active = true;

        Relay(IServiceCallback callback) {
            this.callback = callback;
        }

        @Override
        public void onRegistration(String name, IBinder binder) {
            callbacks.call(() -> {
                if (active) {
                    callback.onRegistration(name, binder);
                }
            });
        }
    }
}
