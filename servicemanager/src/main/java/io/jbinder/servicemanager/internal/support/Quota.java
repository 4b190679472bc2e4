package io.jbinder.servicemanager.internal.support;

import java.util.HashMap;
import java.util.Map;

/** A limit on what one process, and one user's processes together, may have at once. Safe for any thread. */
public final class Quota {
    private static final int PROCESSES_PER_UID = 4;

    private final String things;
    private final int perProcess;
    private final Map<Caller, Integer> byProcess = new HashMap<>();
    private final Map<Integer, Integer> byUid = new HashMap<>();

    public Quota(String things, int perProcess) {
        this.things = things;
        this.perProcess = perProcess;
    }

    /** Counts one more, or throws {@link IllegalStateException}. */
    public synchronized void take(Caller caller) {
        check(byProcess.getOrDefault(caller, 0), perProcess, "process");
        check(byUid.getOrDefault(caller.uid(), 0), perProcess * PROCESSES_PER_UID, "user");
        byProcess.merge(caller, 1, Integer::sum);
        byUid.merge(caller.uid(), 1, Integer::sum);
    }

    public synchronized void giveBack(Caller caller) {
        byProcess.computeIfPresent(caller, (key, count) -> count == 1 ? null : count - 1);
        byUid.computeIfPresent(caller.uid(), (key, count) -> count == 1 ? null : count - 1);
    }

    private void check(int count, int limit, String holder) {
        if (count >= limit) {
            throw new IllegalStateException("One " + holder + " may have at most " + limit + " " + things);
        }
    }
}
