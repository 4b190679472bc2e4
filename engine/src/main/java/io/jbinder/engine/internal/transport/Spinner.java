package io.jbinder.engine.internal.transport;

import io.jbinder.engine.ProcessConfig.WaitMode;
import io.jbinder.platform.internal.os.Cores;

/**
 * Paces one thread's wait: first a bare spin, then a spin that offers the core to others, then the advice to sleep. It
 * learns from each wait how long spinning pays, and from each yield whether the core is crowded.
 */
public final class Spinner {
    /** Turns before the clock is first read. Most replies come within them. */
    private static final int SILENT_TURNS = 48;

    /** About what it costs to sleep and be woken. */
    private static final long MIN_BUDGET_NS = 30_000;

    /** A wait that is longer than this gains too little from spinning. */
    private static final long MAX_BUDGET_NS = 250_000;

    /** A virtual thread spins on its carrier's time. */
    private static final long VIRTUAL_BUDGET_NS = 2_000;

    private static final long YIELD_INTERVAL_NS = 5_000;

    private static final YieldGauge YIELDS = new YieldGauge();

    /** A yield that takes longer than this has lost a whole time slice, where a sleeper would have been preferred. */
    private static final long HOGGED_NS = 1_000_000;

    /** Yielding then pauses: briefly for a burst of other work, and ever longer beside a thread that never rests. */
    private static final long MIN_PAUSE_NS = 500_000;

    private static final long MAX_PAUSE_NS = 32_000_000;
    private static final boolean ONE_CORE = Cores.count() == 1;

    /** With one processor or under a quota, spinning takes time from the work, so it must be earned. */
    private static final boolean FRUGAL = ONE_CORE || Cores.areRationed();
    /** What each wait earns: less than it costs to sleep and be woken. */
    private static final long CREDIT_PER_WAIT_NS = 4_000;

    private static final long MAX_CREDIT_NS = 4 * MIN_BUDGET_NS;

    private final boolean virtual;
    private boolean blocks;
    private boolean endless;
    private boolean crowded = ONE_CORE;
    private boolean sharesCore;
    private int turns;
    private boolean timed;
    private boolean switched;
    private long startNs;
    private long elapsedNs;
    private long nextYieldNs;
    private long budgetNs = MIN_BUDGET_NS;
    private long creditNs;
    private long pauseNs = MIN_PAUSE_NS;
    private long noYieldUntilNs = System.nanoTime();

    public Spinner(boolean virtual) {
        this.virtual = virtual;
    }

    public static boolean hasCoreToSpare() {
        return !ONE_CORE;
    }

    /** One side has just woken the other, and Linux likes to put the two on one core. The next wait yields at once. */
    public void expectCompany() {
        sharesCore = true;
        crowded = true;
    }

    public void begin(WaitMode mode) {
        blocks = mode == WaitMode.BLOCK;
        endless = mode == WaitMode.SPIN && !virtual;
        if (FRUGAL && !endless) {
            creditNs = Math.min(creditNs - Math.min(elapsedNs, budgetNs) + CREDIT_PER_WAIT_NS, MAX_CREDIT_NS);
            blocks |= creditNs <= 0;
        }
        // Even on a crowded core the bare spin comes first: while the other side runs, it is what keeps both running.
        turns = blocks || ONE_CORE || sharesCore ? SILENT_TURNS : 0;
        sharesCore = false;
        timed = false;
        switched = false;
        elapsedNs = 0;
    }

    /** How many bare turns are left, for a caller that takes them itself. */
    public int silentTurns() {
        return SILENT_TURNS - turns;
    }

    public void skipSilentTurns(int taken) {
        turns += taken;
    }

    /** Lets a little time pass, or returns false if the thread should sleep. */
    public boolean spin() {
        if (turns < SILENT_TURNS) {
            turns++;
            Thread.onSpinWait();
            return true;
        }
        return !blocks && spinByTheClock();
    }

    /** How long the wait has lasted, not counting its silent start. */
    public long elapsedNs() {
        return elapsedNs;
    }

    /** Whether the wait ended just after another thread had this core: a sign that the two sides share it. */
    public boolean endedAfterSwitch() {
        return switched && elapsedNs <= budgetNs;
    }

    /** Call when the awaited thing has come, also after a sleep. */
    public void end() {
        if (timed && !FRUGAL) {
            timed = false;
            long waitedNs = elapsedNs > budgetNs ? System.nanoTime() - startNs : elapsedNs;
            long worthwhileNs = Math.min(2 * waitedNs, MAX_BUDGET_NS);
            budgetNs = waitedNs > MAX_BUDGET_NS ? MIN_BUDGET_NS : Math.max(budgetNs, worthwhileNs);
        }
    }

    private boolean spinByTheClock() {
        long now = System.nanoTime();
        if (!timed) {
            timed = true;
            startNs = now;
            nextYieldNs = crowded ? now : now + YIELD_INTERVAL_NS;
        }
        elapsedNs = now - startNs;
        if (!endless && elapsedNs > (virtual ? VIRTUAL_BUDGET_NS : budgetNs)) {
            return false;
        }
        if (endless || virtual || now - nextYieldNs < 0) {
            Thread.onSpinWait();
            return true;
        }
        return now - noYieldUntilNs >= 0 && offerCore(now);
    }

    @SuppressWarnings("ThreadPriorityCheck")
    private boolean offerCore(long before) {
        Thread.yield();
        long after = System.nanoTime();
        crowded = ONE_CORE || YIELDS.switched(after - before);
        switched = crowded;
        nextYieldNs = crowded ? after : after + YIELD_INTERVAL_NS;
        if (after - before > HOGGED_NS) {
            boolean again = before - noYieldUntilNs < HOGGED_NS + pauseNs;
            pauseNs = again ? Math.min(4 * pauseNs, MAX_PAUSE_NS) : MIN_PAUSE_NS;
            noYieldUntilNs = after + pauseNs;
        }
        return true;
    }
}
