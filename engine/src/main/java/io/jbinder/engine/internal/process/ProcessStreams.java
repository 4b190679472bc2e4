package io.jbinder.engine.internal.process;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.internal.calls.stream.Streams;

/** Gives a process its {@link Streams} when it first has one, and ends them with it. */
public final class ProcessStreams {
    private ProcessStreams() {}

    public static Streams of(BinderProcess facade) {
        LocalProcess process = LocalProcess.of(facade);
        return process.attachment(Streams.class, () -> {
            Streams streams = new Streams(process.pool(), process.config().regionSize());
            process.beforeShutdown(deadline -> streams.shutDown());
            process.whenClosed(streams::close);
            return streams;
        });
    }
}
