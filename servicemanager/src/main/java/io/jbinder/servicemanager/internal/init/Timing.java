package io.jbinder.servicemanager.internal.init;

import java.time.Duration;

/**
 * The supervisor's times.
 *
 * @param firstBackOff the pause before the first restart, which doubles with each quick end in a row
 * @param stableRun a run this long is no quick end
 * @param quickEndsAllowed restarts after quick ends in a row, before the service is given up
 * @param coolDown how long a lookup does not start a service that was given up
 * @param startTimeout how long a client waits for a started service to register
 * @param stopGrace from SIGTERM to SIGKILL
 */
public record Timing(
        Duration firstBackOff,
        Duration stableRun,
        int quickEndsAllowed,
        Duration coolDown,
        Duration startTimeout,
        Duration stopGrace) {
    public static Timing standard(Duration startTimeout) {
        return new Timing(
                Duration.ofMillis(100),
                Duration.ofSeconds(10),
                6,
                Duration.ofMinutes(1),
                startTimeout,
                Duration.ofSeconds(5));
    }

    Duration backOff(int quickEnds) {
        return firstBackOff.multipliedBy(1L << Math.max(0, quickEnds - 1));
    }
}
