package io.jbinder.engine.internal.flow;

import io.jbinder.engine.internal.transport.Spinner;

/** The calling thread, when its call may have to wait for room. */
public interface Sender {
    /** Of a oneway call that it makes now. */
    Patience patience();

    Spinner spinner();
}
