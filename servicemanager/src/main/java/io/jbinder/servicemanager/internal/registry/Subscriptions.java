package io.jbinder.servicemanager.internal.registry;

import io.jbinder.parcel.IBinder;
import io.jbinder.servicemanager.IServiceCallback;
import io.jbinder.servicemanager.internal.protocol.IWaiter;
import io.jbinder.servicemanager.internal.support.Caller;
import io.jbinder.servicemanager.internal.support.Courier;
import io.jbinder.servicemanager.internal.support.DeathWatch;
import io.jbinder.servicemanager.internal.support.Quota;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Who wants to hear of which key. */
final class Subscriptions {
    static final int MAX_PER_PROCESS = 16_384;

    enum Kind {
        /** An {@link IServiceCallback}. */
        NOTIFY,
        /** An {@link IWaiter}. */
        WAIT,
        /** An {@link IWaiter} for whom the service is started whenever it is absent. */
        WAIT_AND_START
    }

    private final Map<String, Map<IBinder, Subscription>> byKey = new HashMap<>();
    private final Quota quota = new Quota("subscriptions", MAX_PER_PROCESS);
    private final DeathWatch deaths;
    private final Courier courier;

    Subscriptions(DeathWatch deaths, Courier courier) {
        this.deaths = deaths;
        this.courier = courier;
    }

    /** Null if the callback is subscribed to the key already. */
    @Nullable
    Subscription add(Caller caller, String key, IBinder callback, Kind kind) {
        if (byKey.getOrDefault(key, Map.of()).containsKey(callback)) {
            return null;
        }
        Subscription added = new Subscription(caller, key, callback, kind);
        deaths.tie(callback, added, quota, caller);
        byKey.computeIfAbsent(key, unknown -> new LinkedHashMap<>()).put(callback, added);
        return added;
    }

    /** False if there is no such subscription. */
    boolean remove(@Nullable String key, IBinder callback) {
        Map<IBinder, Subscription> ofKey = byKey.get(key);
        Subscription removed = ofKey == null ? null : ofKey.remove(callback);
        if (ofKey == null || removed == null) {
            return false;
        }
        if (ofKey.isEmpty()) {
            byKey.remove(key);
        }
        quota.giveBack(removed.caller);
        courier.forget(callback, removed);
        deaths.untie(callback, removed);
        return true;
    }

    /** A copy, since a subscriber in this process may unsubscribe while it is told. */
    List<Subscription> to(String key) {
        return List.copyOf(byKey.getOrDefault(key, Map.of()).values());
    }

    final class Subscription implements DeathWatch.Mortal {
        final Caller caller;
        private final String key;
        private final IBinder callback;
        private final Kind kind;

        private Subscription(Caller caller, String key, IBinder callback, Kind kind) {
            this.caller = caller;
            this.key = key;
            this.callback = callback;
            this.kind = kind;
        }

        boolean wantsStart() {
            return kind == Kind.WAIT_AND_START;
        }

        void announce(IBinder service) {
            Courier.Letter letter = kind == Kind.NOTIFY
                    ? () -> IServiceCallback.Stub.asInterface(callback).onRegistration(key, service)
                    : () -> IWaiter.Stub.asInterface(callback).onAvailable(service);
            courier.post(callback, this, letter);
        }

        void announceFailure(String cause) {
            courier.post(
                    callback, this, () -> IWaiter.Stub.asInterface(callback).onStartFailed(cause));
        }

        @Override
        public void onDeath() {
            remove(key, callback);
        }
    }
}
