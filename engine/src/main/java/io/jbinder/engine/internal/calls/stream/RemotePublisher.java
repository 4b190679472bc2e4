package io.jbinder.engine.internal.calls.stream;

import io.jbinder.engine.internal.calls.typed.CallbackHost;
import io.jbinder.parcel.BadParcelableException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.platform.internal.jvm.Headroom;
import java.util.Objects;
import java.util.concurrent.Flow;
import java.util.function.Function;

/** A publisher in another process. Each subscriber gets a subscription of its own there. */
public final class RemotePublisher<T> implements Flow.Publisher<T> {
    private final CallbackHost source;
    private final Function<Parcel, T> readItem;
    private final Streams.Finder streams;

    private RemotePublisher(CallbackHost source, Function<Parcel, T> readItem, Streams.Finder streams) {
        this.source = source;
        this.readItem = readItem;
        this.streams = streams;
    }

    /** The publisher for which a {@link StreamSource} was written. */
    public static <T> Flow.Publisher<T> of(IBinder source, Function<Parcel, T> readItem, Streams.Finder streams) {
        if (source instanceof CallbackHost proxy) {
            return new RemotePublisher<>(proxy, readItem, streams);
        }
        if (source instanceof StreamSource<?> own) {
            return own.readLocally(readItem);
        }
        throw new BadParcelableException("Expected a publisher, and found another kind of object");
    }

    @Override
    public void subscribe(Flow.Subscriber<? super T> subscriber) {
        Objects.requireNonNull(subscriber, "subscriber");
        Headroom.checkToBegin();
        new StreamReceiver<>(streams.of(source.process()), source, readItem, subscriber).open();
    }

    @Override
    public String toString() {
        return "Publisher[" + source + "]";
    }
}
