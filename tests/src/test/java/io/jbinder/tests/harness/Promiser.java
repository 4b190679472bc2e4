package io.jbinder.tests.harness;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderInterface;
import io.jbinder.parcel.IBinder;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** An interface whose results come later. */
@BinderInterface
public interface Promiser {
    CompletableFuture<byte[]> fetch(int size);

    CompletableFuture<List<IBinder>> objects(int count);

    /** Gives every call's size to one function. */
    static IBinder serve(IntFunction<CompletableFuture<byte[]>> results) {
        return PromiserStub.asBinder(new Promiser() {
            @Override
            public CompletableFuture<byte[]> fetch(int size) {
                return results.apply(size);
            }

            @Override
            public CompletableFuture<List<IBinder>> objects(int count) {
                return CompletableFuture.completedFuture(
                        Stream.<IBinder>generate(Binder::new).limit(count).toList());
            }
        });
    }
}
