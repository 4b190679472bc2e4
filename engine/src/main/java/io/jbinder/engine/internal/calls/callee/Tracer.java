package io.jbinder.engine.internal.calls.callee;

import io.jbinder.engine.Binder;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.wire.Header;

/** Told of each call that a process has served, on the thread that served it and before the reply leaves. */
public interface Tracer {
    /** Must be quick. The header is valid only during this method. */
    void onServed(Peer caller, Binder target, Header call, long durationNs);
}
