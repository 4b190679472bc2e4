package io.jbinder.engine;

import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.platform.internal.jvm.Deadlines;
import java.time.Duration;
import java.util.Optional;

/**
 * A time by which this thread's calls must end, waiting for room included; past it they throw
 * {@link CallTimeoutException}. It replaces {@link ProcessConfig#callTimeout()}, and never extends an enclosing one.
 * It travels with each two-way call, and the handler's own two-way calls inherit it.
 *
 * <pre>{@code
 * Deadline deadline = Deadline.after(Duration.ofMillis(50));
 * try (deadline) {
 *     quotes.latest("ACME");
 * }
 * }</pre>
 */
public final class Deadline implements AutoCloseable {
    private final BinderThread thread = BinderThread.current();
    private final long enclosing;
    private boolean closed;

    private Deadline(Duration timeout) {
        enclosing = thread.ownDeadline();
        thread.setOwnDeadline(Deadlines.earlier(enclosing, Deadlines.after(timeout)));
    }

    /** Sets a deadline for the calling thread until {@link #close()}. */
    public static Deadline after(Duration timeout) {
        return new Deadline(timeout);
    }

    /**
     * The time until the calling thread's deadline, which is zero once that has passed; or empty if it has none. A
     * handler starts with its caller's deadline.
     */
    public static Optional<Duration> timeLeft() {
        return Deadlines.timeLeft(BinderThread.current().deadline());
    }

    @Override
    public void close() {
        if (thread != BinderThread.current()) {
            throw new IllegalStateException("A deadline must be closed by the thread that set it");
        }
        if (!closed) {
            closed = true;
            thread.setOwnDeadline(enclosing);
        }
    }
}
