package io.jbinder.platform.internal.jvm;

import java.lang.ref.WeakReference;

/**
 * A weak reference that the {@link Reaper} runs once its object has been collected, if it is still reachable itself.
 */
public abstract class Obituary<T> extends WeakReference<T> implements Runnable {
    protected Obituary(T object) {
        super(object, Reaper.COLLECTED);
    }
}
