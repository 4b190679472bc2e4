package io.jbinder.engine.internal.calls.stream;

import io.jbinder.engine.Binder;
import io.jbinder.engine.internal.calls.typed.CallbackHost;
import io.jbinder.engine.internal.objects.SystemObject;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import java.util.Objects;
import java.util.concurrent.Flow;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A publisher that has left its process, for as long as another holds it. Its calls run none of the user's code, and
 * arrive without a pool: the first subscriber starts that.
 */
public final class StreamSource<T> extends Binder implements SystemObject {
    private final Flow.Publisher<? extends T> publisher;
    private final BiConsumer<Parcel, T> writeItem;
    private final Streams.Finder streams;

    public StreamSource(
            Flow.Publisher<? extends T> publisher, BiConsumer<Parcel, T> writeItem, Streams.Finder streams) {
        super(Messages.DESCRIPTOR);
        this.publisher = publisher;
        this.writeItem = writeItem;
        this.streams = streams;
    }

    /** For a parcel that is read in the process that wrote it. */
    <R> Flow.Publisher<R> readLocally(Function<Parcel, R> readItem) {
        return subscriber -> publisher.subscribe(
                new CopyingSubscriber<>(Objects.requireNonNull(subscriber, "subscriber"), writeItem, readItem));
    }

    @Override
    protected boolean onTransact(int code, Parcel data, @Nullable Parcel reply, int flags) throws RemoteException {
        if (code != Messages.OPEN && code != Messages.CANCEL) {
            return super.onTransact(code, data, reply, flags);
        }
        Messages.open(data);
        CallbackHost receiver = Messages.readCallersObject(data);
        Streams own = streams.of(receiver.process());
        if (code == Messages.OPEN) {
            own.open(publisher, writeItem, receiver, new Window(data.readInt()));
        } else {
            own.cancel(receiver);
        }
        return true;
    }
}
