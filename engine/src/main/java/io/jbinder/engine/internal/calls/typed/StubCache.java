package io.jbinder.engine.internal.calls.typed;

import io.jbinder.engine.Binder;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Gives an object the same stub for as long as anybody, here or in another process, holds that stub. So a listener is
 * the same binder when it is removed as when it was added. Keeps neither alive. Safe for any thread.
 */
public final class StubCache {
    public static final StubCache SHARED = new StubCache();

    private final Map<Key, WeakReference<Binder>> stubs = new HashMap<>();
    private final ReferenceQueue<Object> collected = new ReferenceQueue<>();

    public synchronized <T, S extends Binder> S stubOf(T service, Class<S> stubClass, Function<T, S> create) {
        for (Reference<?> gone = collected.poll(); gone != null; gone = collected.poll()) {
            stubs.remove((Key) gone);
        }
        Key key = new Key(service, stubClass.getName(), collected);
        WeakReference<Binder> known = stubs.get(key);
        Binder stub = known == null ? null : known.get();
        if (stub == null) {
            stub = create.apply(service);
            stubs.put(key, new WeakReference<>(stub));
        }
        return stubClass.cast(stub);
    }

    /** By identity: two equal objects are two services. It names the class, so as not to pin its loader. */
    private static final class Key extends WeakReference<Object> {
        private final String stubClass;
        private final int hash;

        Key(Object service, String stubClass, ReferenceQueue<Object> queue) {
            super(service, queue);
            this.stubClass = stubClass;
            this.hash = System.identityHashCode(service);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            Object service = get();
            return this == other
                    || (other instanceof Key that
                            && service != null
                            && that.refersTo(service)
                            && stubClass.equals(that.stubClass));
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }
}
