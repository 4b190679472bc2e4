package io.jbinder.platform.internal.jvm;

import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A thread-local that does not keep the library's class loader alive. The thread holds only a weak reference. The
 * value is held on the library's side, until the thread has let go of that reference.
 *
 * <p>A value must not refer strongly to its thread, which would keep that thread's context class loader.
 *
 * <p>It is a record because the JIT takes the fields of a constant record for constants.
 */
@SuppressWarnings("ReachabilityFenceUsage") // The fence only captures the value.
public record PerThread<T>(ThreadLocal<@Nullable WeakReference<T>> local, Supplier<T> maker) {
    public PerThread(Supplier<T> maker) {
        this(new ThreadLocal<>(), maker);
    }

    public T get() {
        WeakReference<T> held = local.get();
        T value = held == null ? null : held.get();
        return value != null ? value : set(maker.get());
    }

    /** Gives the calling thread its value without asking the maker, and returns it. */
    public T set(T value) {
        Reaper.catchUp();
        WeakReference<T> held = new WeakReference<>(value);
        Cleanups.SHARED.register(held, () -> Reference.reachabilityFence(value));
        local.set(held);
        return value;
    }
}
