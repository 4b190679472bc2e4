package io.jbinder.servicemanager.internal.registry;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** What starts declared services for the manager. No method may wait. */
public interface Starter {
    /** The keys of the services that can be started. */
    Set<String> declared();

    /** The process has become the manager. Called before any demand. */
    void begin();

    /** Starts the service of a declared key. The manager completes the future, unless the starter fails it. */
    void demand(String key, CompletableFuture<Boolean> registered);

    /** One line for each service. */
    List<String> describe();
}
