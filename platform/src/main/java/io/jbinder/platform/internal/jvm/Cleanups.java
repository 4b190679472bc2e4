package io.jbinder.platform.internal.jvm;

import java.lang.ref.PhantomReference;
import org.jspecify.annotations.Nullable;

/**
 * Actions that run once an object has been collected. It differs from the JDK's Cleaner in what it keeps alive: no
 * thread refers to the actions, so they are collected with the instance that holds them, and with its class loader.
 */
public final class Cleanups {
    /** For objects of the library's own classes that belong to no process. */
    public static final Cleanups SHARED = new Cleanups();

    @SuppressWarnings("UnusedVariable")
    private static final LastWill AT_UNLOAD = new LastWill();

    /** The newest of a list. A hash set's scattered writes would keep the collector's threads busy. Guarded by this. */
    private @Nullable Cleanup newest;

    /** The action must not refer to the owner. It runs on the {@link Reaper}'s thread. */
    public synchronized Cleanup register(Object owner, Runnable action) {
        Cleanup cleanup = new Cleanup(owner, action);
        if (newest != null) {
            newest.newer = cleanup;
            cleanup.older = newest;
        }
        newest = cleanup;
        return cleanup;
    }

    private synchronized @Nullable Cleanup newest() {
        return newest;
    }

    /** False if it has been removed before. */
    private synchronized boolean remove(Cleanup cleanup) {
        if (cleanup.newer != null) {
            cleanup.newer.older = cleanup.older;
        } else if (cleanup == newest) {
            newest = cleanup.older;
        } else {
            return false;
        }
        if (cleanup.older != null) {
            cleanup.older.newer = cleanup.newer;
        }
        cleanup.newer = null;
        cleanup.older = null;
        return true;
    }

    /**
     * Gives back the native memory of pooled parcels and of threads' state once the library's class loader is
     * unreachable. Only a finalizer can run then: a thread of ours would keep that loader.
     */
    private static final class LastWill {
        @Override
        @SuppressWarnings({"deprecation", "removal", "Finalize"})
        protected void finalize() {
            for (Cleanup cleanup = SHARED.newest(); cleanup != null; cleanup = SHARED.newest()) {
                cleanup.run();
            }
        }
    }

    /** One action. */
    public final class Cleanup extends PhantomReference<Object> implements Runnable {
        private final Runnable action;
        private @Nullable Cleanup newer;
        private @Nullable Cleanup older;

        private Cleanup(Object owner, Runnable action) {
            super(owner, Reaper.COLLECTED);
            this.action = action;
        }

        /** Runs the action now, unless it has run. */
        @Override
        public void run() {
            if (remove(this)) {
                clear();
                action.run();
            }
        }
    }
}
