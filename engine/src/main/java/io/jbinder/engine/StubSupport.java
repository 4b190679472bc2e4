package io.jbinder.engine;

import io.jbinder.engine.internal.typed.PendingResult;
import io.jbinder.engine.internal.typed.ResultSender;
import io.jbinder.engine.internal.typed.StubCache;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the code generated for a {@link BinderInterface} calls. Other code has no use for it. */
public final class StubSupport {
    private static final StubCache STUBS = new StubCache();

    private StubSupport() {}

    /** The stub of this class that is in front of this very object, which is created if there is none. */
    public static <T, S extends Binder> S stubOf(T service, Class<S> stubClass, Function<T, S> create) {
        return STUBS.stubOf(service, stubClass, create);
    }

    /**
     * Sends a request that ends in a callback object, and returns when the service has taken it. The future completes
     * when the callback gets the result, or with whatever went wrong, the death of the service included.
     */
    public static <T extends @Nullable Object> CompletableFuture<T> callAsync(
            IBinder remote, int code, String method, Consumer<Parcel> writeRequest, Function<Parcel, T> readResult) {
        return new PendingResult<>(remote, readResult).request(code, method, writeRequest);
    }

    /** Sends the outcome to the callback of a {@link #callAsync}, from the thread that completes it. */
    @SuppressWarnings("FutureReturnValueIgnored") // The sender reports its own failures.
    public static <T extends @Nullable Object> void answerWhenDone(
            CompletionStage<T> result, @Nullable IBinder callback, BiConsumer<Parcel, T> writeResult) {
        Objects.requireNonNull(result, "The service returned null in place of a future");
        Objects.requireNonNull(callback, "The request has no callback for its result");
        result.whenComplete(new ResultSender<>(callback, writeResult));
    }
}
