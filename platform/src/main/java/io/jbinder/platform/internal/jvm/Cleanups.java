package io.jbinder.platform.internal.jvm;

import java.lang.ref.PhantomReference;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Actions that run once an object has been collected. It differs from the JDK's Cleaner in what it keeps alive: no
 * thread refers to the actions, so they are collected with the instance that holds them, and with its class loader.
 */
public final class Cleanups {
    /** For objects of the library's own classes that belong to no process. */
    public static final Cleanups SHARED = new Cleanups();

    @SuppressWarnings("UnusedVariable")
    private static final LastWill AT_UNLOAD = new LastWill();

    private final Set<Cleanup> pending = ConcurrentHashMap.newKeySet();

    /** The action must not refer to the owner. It runs on the {@link Reaper}'s thread. */
    public Cleanup register(Object owner, Runnable action) {
        Cleanup cleanup = new Cleanup(owner, action);
        pending.add(cleanup);
        return cleanup;
    }

    /**
     * Gives back the native memory of pooled parcels and of threads' state once the library's class loader is
     * unreachable. Only a finalizer can run then: a thread of ours would keep that loader.
     */
    private static final class LastWill {
        @Override
        @SuppressWarnings({"deprecation", "removal", "Finalize"})
        protected void finalize() {
            for (Cleanup cleanup : SHARED.pending) {
                cleanup.run();
            }
        }
    }

    /** One action. */
    public final class Cleanup extends PhantomReference<Object> implements Runnable {
        private final Runnable action;

        private Cleanup(Object owner, Runnable action) {
            super(owner, Reaper.COLLECTED);
            this.action = action;
        }

        /** Runs the action now, unless it has run. */
        @Override
        public void run() {
            if (pending.remove(this)) {
                clear();
                action.run();
            }
        }
    }
}
