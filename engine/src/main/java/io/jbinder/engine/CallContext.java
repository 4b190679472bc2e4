package io.jbinder.engine;

import io.jbinder.engine.internal.calls.context.Metadata;
import io.jbinder.engine.internal.calls.thread.BinderThread;
import io.jbinder.engine.internal.calls.thread.Frame;
import java.util.Map;

/**
 * What goes with a call beside its arguments. A caller attaches metadata, and a handler asks about the call that its
 * thread serves. {@link Deadline#timeLeft()} and {@link Binder#getCallingUid()} tell the rest.
 *
 * <pre>{@code
 * CallContext tenant = CallContext.attach("tenant", "acme");
 * try (tenant) {
 *     quotes.latest("ACME");   // Its handler finds "acme" in CallContext.metadata().
 * }
 * }</pre>
 */
public final class CallContext implements AutoCloseable {
    private final BinderThread thread = BinderThread.current();
    private final Map<String, String> enclosing = thread.metadataToSend();
    private boolean closed;

    private CallContext(String key, String value) {
        thread.attach(Metadata.with(enclosing, key, value));
    }

    /**
     * Sends an entry with each call of this thread until {@link #close()}.
     *
     * @throws IllegalArgumentException if the key is empty, or a call would have more than 128 entries or 16,384
     *     characters of them
     */
    public static CallContext attach(String key, String value) {
        return new CallContext(key, value);
    }

    /** What came with the call that this thread serves; empty if it serves none. Its own calls do not pass it on. */
    public static Map<String, String> metadata() {
        Frame served = BinderThread.current().served();
        return served == null ? Map.of() : served.metadata();
    }

    /**
     * Whether nobody waits for the call that this thread serves, because its deadline has passed, or its caller was
     * interrupted or has died. A long handler can ask now and then. False if the thread serves no call.
     */
    public static boolean callerHasGone() {
        Frame served = BinderThread.current().served();
        return served != null && served.callerHasGone();
    }

    /** Frees the rest of this handler from its caller's deadline, for calls that must be made even if it is late. */
    public static void ignoreDeadline() {
        Frame served = BinderThread.current().served();
        if (served != null) {
            served.dropDeadline();
        }
    }

    @Override
    public void close() {
        if (thread != BinderThread.current()) {
            throw new IllegalStateException("Metadata must be closed by the thread that attached it");
        }
        if (!closed) {
            closed = true;
            thread.attach(enclosing);
        }
    }
}
