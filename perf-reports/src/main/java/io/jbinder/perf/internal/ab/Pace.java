package io.jbinder.perf.internal.ab;

import io.jbinder.perf.internal.guest.HostMain;
import java.time.Duration;

/** How many iterations a fork spends on warming up and on turns. The user's JMH options win, except in the pilot. */
record Pace(int warmUps, int turns, boolean isPilot) {
    /** Shows that a case runs at all, and how long its turns really take. */
    static final Pace PILOT = new Pace(1, 3, true);

    static final Pace USUAL = new Pace(32, 64, false);

    private static final int MIN_WARM_UPS = 2;
    private static final int MIN_TURNS = 3;

    /** A slow operation or set-up stretches each turn, so such a case gets fewer. */
    static Pace forTurnsOf(Duration turn) {
        double share = Math.min(1, 2.0 * HostMain.TURN_MILLIS / Math.max(1, turn.toMillis()));
        return new Pace(
                Math.max(MIN_WARM_UPS, (int) (share * USUAL.warmUps)),
                Math.max(MIN_TURNS, (int) (share * USUAL.turns)),
                false);
    }

    Pace withTwiceTheWarmUp() {
        return new Pace(2 * warmUps, turns, isPilot);
    }
}
