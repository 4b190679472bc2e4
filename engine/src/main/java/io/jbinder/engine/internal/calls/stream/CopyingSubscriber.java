package io.jbinder.engine.internal.calls.stream;

import io.jbinder.parcel.Parcel;
import java.util.Objects;
import java.util.concurrent.Flow;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Passes each item through a parcel within one process, since the reader's type need not be the writer's. */
final class CopyingSubscriber<T, R> implements Flow.Subscriber<T> {
    private final Flow.Subscriber<? super R> subscriber;
    private final BiConsumer<Parcel, T> writeItem;
    private final Function<Parcel, R> readItem;
    private Flow.@Nullable Subscription subscription;
    private boolean failed;

    CopyingSubscriber(
            Flow.Subscriber<? super R> subscriber, BiConsumer<Parcel, T> writeItem, Function<Parcel, R> readItem) {
        this.subscriber = subscriber;
        this.writeItem = writeItem;
        this.readItem = readItem;
    }

    @Override
    public void onSubscribe(Flow.Subscription given) {
        subscription = given;
        subscriber.onSubscribe(given);
    }

    @Override
    public void onNext(T item) {
        try (Parcel parcel = Parcel.obtain()) {
            R copy = failed ? null : copy(item, parcel);
            if (copy != null) {
                subscriber.onNext(copy);
            }
        }
    }

    @Override
    public void onError(Throwable failure) {
        if (!failed) {
            failed = true;
            subscriber.onError(failure);
        }
    }

    @Override
    public void onComplete() {
        if (!failed) {
            subscriber.onComplete();
        }
    }

    private @Nullable R copy(T item, Parcel parcel) {
        try {
            writeItem.accept(parcel, item);
            parcel.setDataPosition(0);
            return Objects.requireNonNull(readItem.apply(parcel), "A stream's item is null");
        } catch (RuntimeException e) {
            Objects.requireNonNull(subscription).cancel();
            onError(e);
            return null;
        }
    }
}
