package io.jbinder.engine.internal.calls.typed;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.BinderProxy;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;

/** The unfinished futures of this JVM's services, so that a caller who gives up can be matched with its own. */
public final class OwedResults {
    /** Also keeps each callback, and so its death link, from the collector. */
    private static final Map<IBinder, ResultSender<?>> BY_CALLBACK = new ConcurrentHashMap<>();

    /** A service may hand one future to many callers. */
    private static final Map<CompletionStage<?>, Integer> CALLERS = new ConcurrentHashMap<>();

    private OwedResults() {}

    /** Serves a {@link ResultCalls#CANCEL}. */
    public static void onCancel(Parcel data) {
        IBinder callback = data.readStrongBinder();
        if (callback instanceof CallbackHost proxy && proxy.belongsToCaller()) {
            // The request's handler may still be running. It has this same proxy, and will find it released.
            proxy.release();
        }
        if (callback != null) {
            cancel(callback);
        }
    }

    static void cancel(IBinder callback) {
        ResultSender<?> sender = BY_CALLBACK.get(callback);
        if (sender != null) {
            sender.cancel();
        }
    }

    /** For a process that has closed. Its futures are left as they are. */
    static void forgetAll(BinderProcess process) {
        BY_CALLBACK.forEach((callback, sender) -> {
            if (callback instanceof BinderProxy proxy && proxy.process().equals(process)) {
                sender.forget();
            }
        });
    }

    static void add(IBinder callback, ResultSender<?> sender, CompletionStage<?> future) {
        CALLERS.merge(future, 1, Integer::sum);
        BY_CALLBACK.put(callback, sender);
    }

    /** Returns whether no other caller waits for the future. */
    static boolean remove(IBinder callback, ResultSender<?> sender, CompletionStage<?> future) {
        BY_CALLBACK.remove(callback, sender);
        return CALLERS.computeIfPresent(future, (key, count) -> count == 1 ? null : count - 1) == null;
    }
}
