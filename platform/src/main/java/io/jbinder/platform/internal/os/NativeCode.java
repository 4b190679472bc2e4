package io.jbinder.platform.internal.os;

import io.jbinder.platform.internal.memory.Memory;
import org.jspecify.annotations.Nullable;

/** Loads native code when it is first needed, and tries again after a failure. */
public final class NativeCode {
    private static volatile @Nullable NativeCalls calls;
    private static volatile boolean hasFailed;

    private NativeCode() {}

    /**
     * For what cannot do without it.
     *
     * @throws UnsupportedOperationException unless this is Linux on x86-64 or AArch64
     * @throws IllegalStateException with the remedy, if it cannot be loaded
     */
    public static void require() {
        calls();
    }

    public static boolean isLoaded() {
        return calls != null;
    }

    /** For what can do without it. It does not try again after a failure. */
    static boolean tryLoad() {
        try {
            return isLoaded() || (!hasFailed && Linux.isAvailable() && load() != null);
        } catch (IllegalStateException e) {
            hasFailed = true;
            return false;
        }
    }

    static NativeCalls calls() {
        NativeCalls loaded = calls;
        return loaded != null ? loaded : load();
    }

    private static synchronized NativeCalls load() {
        NativeCalls loaded = calls;
        if (loaded == null) {
            if (!Linux.isAvailable()) {
                throw new UnsupportedOperationException("This needs Linux on x86-64 or AArch64, not "
                        + System.getProperty("os.name") + " on " + System.getProperty("os.arch"));
            }
            Memory.check();
            loaded = JffiLoader.start();
            calls = loaded;
        }
        return loaded;
    }
}
