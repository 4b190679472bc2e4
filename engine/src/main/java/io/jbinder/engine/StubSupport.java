package io.jbinder.engine;

import io.jbinder.engine.internal.calls.caller.LastingBinder;
import io.jbinder.engine.internal.calls.caller.TypedCall;
import io.jbinder.engine.internal.calls.stream.RemotePublisher;
import io.jbinder.engine.internal.calls.stream.StreamSource;
import io.jbinder.engine.internal.calls.typed.PendingResult;
import io.jbinder.engine.internal.calls.typed.ResultSender;
import io.jbinder.engine.internal.calls.typed.StubCache;
import io.jbinder.engine.internal.objects.MethodNames;
import io.jbinder.engine.internal.process.ProcessStreams;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.platform.internal.jvm.Headroom;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What generated code calls. Other code has no use for it. */
public final class StubSupport {
    // No static field: a class whose initialiser meets the end of the stack stays broken.

    private StubSupport() {}

    /** The stub of this class that is in front of this very object, which is created if there is none. */
    public static <T, S extends Binder> S stubOf(T service, Class<S> stubClass, Function<T, S> create) {
        return StubCache.SHARED.stubOf(service, stubClass, create);
    }

    /** Gives messages and logs the names of an interface's methods, written as in {@code "1=latest 2=history"}. */
    public static void nameMethods(String descriptor, String methods) {
        MethodNames.register(descriptor, methods);
    }

    /** Begins a two-way call of a method of the interface. */
    public static SlotCall beginCall(IBinder remote, String descriptor, int code) {
        Headroom.checkForShortWay();
        return TypedCall.begin(remote, descriptor, code);
    }

    /**
     * Begins a oneway call of a method of the interface.
     *
     * @param size the arguments' exact size if it is fixed, and otherwise -1. With a size, the writer has
     *     begun a run of it, and other threads' calls may have to wait: nothing else may run until the call ends.
     */
    public static SlotCall beginOneway(IBinder remote, String descriptor, int code, int size) {
        Headroom.checkForShortWay();
        return TypedCall.beginOneway(remote, descriptor, code, size);
    }

    /**
     * Begins a oneway call whose size varies. Other threads' calls may have to wait: nothing but the writer's methods
     * may run until the call ends.
     */
    public static SlotCall beginInertOneway(IBinder remote, String descriptor, int code) {
        Headroom.checkForShortWay();
        return TypedCall.beginInertOneway(remote, descriptor, code);
    }

    /**
     * Sends a request that ends in a callback object, and returns when the service has taken it. The future completes
     * when the callback gets the result, or with whatever went wrong, the death of the service included.
     */
    public static <T extends @Nullable Object> CompletableFuture<T> callAsync(
            IBinder remote,
            String descriptor,
            int code,
            List<DeclaredException> declared,
            Consumer<Parcel> writeRequest,
            Function<Parcel, T> readResult) {
        Headroom.checkToBegin();
        String name = MethodNames.methodOf(descriptor, code);
        return request(remote, new PendingResult.Method(descriptor, name, code, declared), writeRequest, readResult);
    }

    /** The same, for proxies that were generated before methods could declare exceptions. */
    public static <T extends @Nullable Object> CompletableFuture<T> callAsync(
            IBinder remote, int code, String method, Consumer<Parcel> writeRequest, Function<Parcel, T> readResult) {
        Headroom.checkToBegin();
        return request(remote, new PendingResult.Method(null, method, code, List.of()), writeRequest, readResult);
    }

    /**
     * Sends the outcome to the callback of a {@link #callAsync}, from the thread that completes it. If that caller
     * gives up first, the result is cancelled.
     */
    public static <T extends @Nullable Object> void answerWhenDone(
            @Nullable Binder stub,
            int code,
            CompletionStage<T> result,
            @Nullable IBinder callback,
            BiConsumer<Parcel, T> writeResult) {
        Objects.requireNonNull(result, "The service returned null in place of a future");
        Objects.requireNonNull(callback, "The request has no callback for its result");
        new ResultSender<>(stub, code, callback, writeResult).sendWhenDone(result);
    }

    /** The same, for stubs that were generated before methods could declare exceptions. */
    public static <T extends @Nullable Object> void answerWhenDone(
            CompletionStage<T> result, @Nullable IBinder callback, BiConsumer<Parcel, T> writeResult) {
        answerWhenDone(null, 0, result, callback, writeResult);
    }

    /** Writes a publisher, which stays in this process. Its items are written as they are emitted. */
    public static <T> void writePublisher(
            Parcel parcel, Flow.@Nullable Publisher<? extends T> value, BiConsumer<Parcel, T> writeItem) {
        parcel.writeStrongBinder(value == null ? null : new StreamSource<T>(value, writeItem, ProcessStreams::of));
    }

    /** Reads what {@link #writePublisher} wrote. Each subscriber of the result subscribes to the original. */
    public static <T> Flow.@Nullable Publisher<T> readPublisher(Parcel parcel, Function<Parcel, T> readItem) {
        IBinder source = parcel.readStrongBinder();
        return source == null ? null : RemotePublisher.of(source, readItem, ProcessStreams::of);
    }

    private static <T extends @Nullable Object> CompletableFuture<T> request(
            IBinder remote,
            PendingResult.Method method,
            Consumer<Parcel> writeRequest,
            Function<Parcel, T> readResult) {
        if (remote instanceof LastingBinder lasting) {
            return lasting.request(present -> request(present, method, writeRequest, readResult));
        }
        return new PendingResult<>(remote, method, readResult).request(writeRequest);
    }
}
