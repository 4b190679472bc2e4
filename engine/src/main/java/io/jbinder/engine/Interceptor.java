package io.jbinder.engine;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Sees the calls that a process makes or serves, for tracing, metrics or authorisation. {@link ProcessConfig} takes it.
 * It does not see the library's own calls, or calls within one process.
 *
 * <pre>{@code
 * Interceptor timing = call -> call.onEnd(failure -> record(call.method(), call.elapsed(), failure));
 * }</pre>
 */
@FunctionalInterface
public interface Interceptor {
    /**
     * Runs on the caller's thread before the call is sent, or on the handler's thread before the handler. If it throws,
     * the call does not run, and its caller gets that exception as it would get a handler's.
     */
    void onCall(Call call);

    /** One call. Only the engine implements it. What changes it works only during {@link #onCall}. */
    interface Call {
        /** The interface's descriptor, such as {@code demo.Prices}. A caller's is empty if the request has no token. */
        String interfaceName();

        /** Such as {@code latest}; or {@code call 3} for hand-written code that gives no name. */
        String method();

        boolean isOneway();

        /** The uid of the other process: the caller of an incoming call. It is -1 until the two are connected. */
        int peerUid();

        /** Its pid, or 0 if that is not known. */
        int peerPid();

        /** The time until the call's deadline, if it has one. */
        Optional<Duration> timeLeft();

        /** The time since the call came to the first interceptor. */
        Duration elapsed();

        /** What travels with the call. The map cannot be changed. */
        Map<String, String> metadata();

        /**
         * Adds or replaces an entry, for the service; or, in an incoming call, for the handler.
         *
         * @throws IllegalArgumentException past the limits that {@link CallContext#attach} states
         */
        void putMetadata(String key, String value);

        /** Closes a scope on this thread when the method returns or throws. The last one given is closed first. */
        void closeOnReturn(AutoCloseable scope);

        /**
         * Runs the action once, with the call's failure or with null. That is when the method has returned; or, if it
         * returns a future, when that completes. The last one given runs first. What it throws is only logged.
         */
        void onEnd(Consumer<@Nullable Throwable> action);
    }
}
