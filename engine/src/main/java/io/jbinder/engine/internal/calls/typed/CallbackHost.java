package io.jbinder.engine.internal.calls.typed;

import io.jbinder.engine.BinderProxy;

/** A proxy, as the two sides of a future need it. */
public interface CallbackHost extends BinderProxy {
    /** Starts the pool of its process, unless the application serves from its own loop and expects no other thread. */
    void ensureCallbacksRun();

    /** Whether its object lives in the process whose call this thread is serving. */
    boolean belongsToCaller();
}
