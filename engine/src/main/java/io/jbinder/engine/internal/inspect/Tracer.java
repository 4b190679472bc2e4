package io.jbinder.engine.internal.inspect;

import io.jbinder.engine.Binder;
import io.jbinder.engine.internal.channel.Header;
import io.jbinder.engine.internal.process.Peer;

/** Told of each call that a process has served, on the thread that served it and before the reply leaves. */
public interface Tracer {
    /** Must be quick. The header is valid only during this method. */
    void onServed(Peer caller, Binder target, Header call, long durationNs);
}
