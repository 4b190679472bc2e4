package io.jbinder.engine.internal.process;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

/** What higher modules keep for each process. Held here, it goes with the process; in a static map it would stay. */
final class Attachments {
    private final Map<Class<?>, Object> byType = new HashMap<>();
    private final List<Runnable> closeActions = new ArrayList<>();
    private final List<LongConsumer> shutdownActions = new ArrayList<>();
    private boolean closed;

    /** The maker may ask for other attachments. */
    synchronized <T> T get(Class<T> type, Supplier<T> maker) {
        Object attachment = byType.get(type);
        if (attachment == null) {
            attachment = maker.get();
            byType.put(type, attachment);
        }
        return type.cast(attachment);
    }

    void whenClosed(Runnable action) {
        synchronized (this) {
            if (!closed) {
                closeActions.add(action);
                return;
            }
        }
        action.run();
    }

    synchronized void beforeShutdown(LongConsumer action) {
        shutdownActions.add(action);
    }

    void onShutdown(long deadline) {
        List<LongConsumer> actions;
        synchronized (this) {
            actions = List.copyOf(shutdownActions);
        }
        actions.forEach(action -> action.accept(deadline));
    }

    /** Runs the actions in the order in which they were added. */
    void close() {
        synchronized (this) {
            closed = true;
        }
        closeActions.forEach(Runnable::run);
    }
}
