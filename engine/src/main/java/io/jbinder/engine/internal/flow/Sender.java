package io.jbinder.engine.internal.flow;

import io.jbinder.engine.internal.transport.Spinner;

/** The calling thread, when its call may have to wait for room. */
public interface Sender {
    /** Whether it is running a handler, and so must not wait to send a oneway call. */
    boolean isServing();

    Spinner spinner();
}
