package io.jbinder.servicemanager.internal.registry;

import io.jbinder.parcel.IBinder;
import io.jbinder.servicemanager.IClientCallback;
import io.jbinder.servicemanager.internal.support.Caller;
import io.jbinder.servicemanager.internal.support.Courier;
import io.jbinder.servicemanager.internal.support.DeathWatch;
import io.jbinder.servicemanager.internal.support.Quota;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tells services whether they have clients. Android asks the kernel how many processes hold an object. Here only its
 * owner knows, so each tick sends the owner a question, and the answer comes as a call of its own.
 */
final class ClientTracker {
    private final Map<String, Registration> tracked = new HashMap<>();
    private final Quota quota = new Quota("client callbacks", Registry.MAX_NAMES_PER_PROCESS);
    private final DeathWatch deaths;
    private final Courier courier;
    private final Sessions sessions;
    private long lastQuestion;

    ClientTracker(DeathWatch deaths, Courier courier, Sessions sessions) {
        this.deaths = deaths;
        this.courier = courier;
        this.sessions = sessions;
    }

    void listen(Registration registration, IClientCallback callback, boolean hadClients) {
        Registration.Usage usage = registration.usage;
        if (usage.listeners.stream().anyMatch(known -> known.binder().equals(callback.asBinder()))) {
            return;
        }
        Listener listener = new Listener(registration, callback, hadClients);
        deaths.tie(listener.binder(), listener, quota, registration.owner);
        usage.listeners.add(listener);
        tracked.put(registration.key, registration);
        set(registration, usage.hasClients || hadClients);
    }

    void onHandedOut(Registration registration, Caller client) {
        Registration.Usage usage = registration.usage;
        usage.handedOutSinceTick = true;
        usage.decidingQuestion = 0;
        usage.heldByManager |= client.isSelf() && !registration.owner.isSelf();
        if (!usage.hasClients) {
            set(registration, true);
        }
    }

    void onRenewed(Registration earlier, Registration later) {
        later.usage = earlier.usage;
        tracked.replace(later.key, later);
    }

    void onRemoved(Registration registration) {
        List.copyOf(registration.usage.listeners).forEach(Listener::onDeath);
    }

    void tick() {
        for (Registration registration : List.copyOf(tracked.values())) {
            Registration.Usage usage = registration.usage;
            long question = ++lastQuestion;
            // A reference that was just handed out may not have reached the owner's count yet.
            usage.decidingQuestion = usage.handedOutSinceTick ? 0 : question;
            usage.handedOutSinceTick = false;
            sessions.askForHolders(registration, question);
        }
    }

    /** The question is 0 for a count that nobody asked for. */
    void onHolders(Registration registration, long question, int holders) {
        Registration.Usage usage = registration.usage;
        int heldByRegistry = registration.owner.isSelf() ? 0 : 1;
        if (holders > heldByRegistry || usage.heldByManager) {
            usage.decidingQuestion = 0;
            set(registration, true);
        } else if (question != 0 && question == usage.decidingQuestion) {
            set(registration, false);
        }
    }

    /** Why the service may not be unregistered, or null. */
    @Nullable
    String objection(Registration registration) {
        Registration.Usage usage = registration.usage;
        if (usage.listeners.isEmpty()) {
            return "without a client callback it counts as having clients";
        }
        if (usage.handedOutSinceTick) {
            return "it has just been looked up";
        }
        return usage.hasClients ? "it has clients" : null;
    }

    private void set(Registration registration, boolean hasClients) {
        registration.usage.hasClients = hasClients;
        List.copyOf(registration.usage.listeners).forEach(listener -> listener.tell(hasClients));
    }

    final class Listener implements DeathWatch.Mortal {
        private final Registration registration;
        private final IClientCallback callback;
        private boolean told;

        private Listener(Registration registration, IClientCallback callback, boolean told) {
            this.registration = registration;
            this.callback = callback;
            this.told = told;
        }

        @Override
        public void onDeath() {
            List<Listener> listeners = registration.usage.listeners;
            if (listeners.remove(this)) {
                quota.giveBack(registration.owner);
                courier.forget(binder(), this);
                deaths.untie(binder(), this);
                if (listeners.isEmpty()) {
                    tracked.remove(registration.key);
                }
            }
        }

        private IBinder binder() {
            return callback.asBinder();
        }

        private void tell(boolean hasClients) {
            if (told != hasClients) {
                told = hasClients;
                courier.post(binder(), this, () -> callback.onClients(registration.service, hasClients));
            }
        }
    }
}
