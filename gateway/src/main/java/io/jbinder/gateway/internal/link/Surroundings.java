package io.jbinder.gateway.internal.link;

import io.jbinder.engine.Driver;
import io.jbinder.engine.ProcessConfig;
import io.jbinder.gateway.internal.names.Catalogue;
import io.jbinder.gateway.internal.names.Patterns;
import io.jbinder.gateway.internal.names.Registrar;
import io.jbinder.gateway.internal.net.Loop;
import io.jbinder.gateway.internal.trust.Users;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/**
 * What the links of a gateway share.
 *
 * @param workers starts each task at once, on a thread that may wait
 * @param standInIds the ids of the gateway's stand-ins, whose objects it never exports by name
 */
public record Surroundings(
        Driver driver,
        ProcessConfig config,
        LinkLimits limits,
        Loop loop,
        Executor workers,
        Users users,
        Catalogue catalogue,
        Patterns imported,
        Registrar registrar,
        Set<Long> standInIds,
        Duration silence,
        Consumer<String> log) {

    /** The largest parcel that this gateway takes. */
    public int maxSize() {
        return config.regionSize();
    }
}
