package io.jbinder.jmh.internal.binder;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.jmh.internal.rig.Server;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Serves the echo as handle 0, on default settings. */
public final class BinderServer implements Server {
    public static final String POOL_SIZE = "pool-size";
    public static final String LIVE_HEAP = "live-heap";
    static final String HAND_WRITTEN = "hand-written";

    private @Nullable BinderProcess process;

    @Override
    public void start(Rig.Folders folders, List<String> arguments) {
        process = Driver.at(folders.files()).open();
        // Waits for Chronicle, whose start would otherwise fall into a measurement.
        process.snapshot().arenas();
        process.becomeContextManager(arguments.contains(HAND_WRITTEN) ? new HandWritten() : new EchoService());
        process.startThreadPool();
    }

    @Override
    public String answer(String question) throws Exception {
        return switch (question) {
            case POOL_SIZE ->
                String.valueOf(
                        Objects.requireNonNull(process).snapshot().threads().total());
            case LIVE_HEAP -> {
                ManagementFactory.getMemoryMXBean().gc();
                yield String.valueOf(
                        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
            }
            default -> Server.super.answer(question);
        };
    }
}
