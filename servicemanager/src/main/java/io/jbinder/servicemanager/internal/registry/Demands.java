package io.jbinder.servicemanager.internal.registry;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The declared services that somebody has asked for, and that have yet to register. */
final class Demands {
    private final Object monitor;
    private final @Nullable Starter starter;
    private final Set<String> declared;
    private final Subscriptions subscriptions;
    private final Map<String, CompletableFuture<Boolean>> open = new HashMap<>();

    Demands(Object monitor, @Nullable Starter starter, Subscriptions subscriptions) {
        this.monitor = monitor;
        this.starter = starter;
        this.declared = starter == null ? Set.of() : starter.declared();
        this.subscriptions = subscriptions;
    }

    Set<String> declared() {
        return declared;
    }

    /** Does nothing for a key that is not declared, or is on its way. */
    @SuppressWarnings("FutureReturnValueIgnored")
    void raise(String key) {
        if (starter != null && declared.contains(key) && !open.containsKey(key)) {
            CompletableFuture<Boolean> registered = new CompletableFuture<>();
            open.put(key, registered);
            registered.exceptionally(failure -> fail(key, registered, String.valueOf(failure.getMessage())));
            starter.demand(key, registered);
        }
    }

    void onRegistered(String key) {
        CompletableFuture<Boolean> registered = open.remove(key);
        if (registered != null) {
            registered.complete(true);
        }
    }

    void onRemoved(String key) {
        if (subscriptions.to(key).stream().anyMatch(Subscriptions.Subscription::wantsStart)) {
            raise(key);
        }
    }

    private boolean fail(String key, CompletableFuture<Boolean> demand, String cause) {
        synchronized (monitor) {
            if (open.remove(key, demand)) {
                subscriptions.to(key).stream()
                        .filter(Subscriptions.Subscription::wantsStart)
                        .forEach(waiter -> waiter.announceFailure(cause));
            }
        }
        return false;
    }
}
