package io.jbinder.servicemanager.internal.registry;

import io.jbinder.servicemanager.internal.policy.Policy;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How a manager runs.
 *
 * @param dedicated whether the process does nothing else, so that no other code shares its proxies
 * @param tick how often services are asked whether they still have clients
 */
public record ManagerOptions(Policy policy, @Nullable Starter starter, boolean dedicated, Duration tick) {
    public static final Duration STANDARD_TICK = Duration.ofSeconds(5);

    /** For a manager inside a user's process. */
    public static ManagerOptions hosted(Policy policy) {
        return new ManagerOptions(policy, null, false, STANDARD_TICK);
    }
}
