package io.jbinder.tests.streams;

import io.jbinder.engine.BinderInterface;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.ParcelFileDescriptor;
import java.util.List;
import java.util.concurrent.Flow;

/** An interface with streams. */
@BinderInterface
public interface Streamer {
    record Bundle(List<IBinder> objects, List<ParcelFileDescriptor> files) {}

    Flow.Publisher<Long> numbers();

    Flow.Publisher<byte[]> blobs();

    Flow.Publisher<Bundle> bundles();

    Flow.Publisher<Long> range(long count);

    Flow.Publisher<Long> echo(Flow.Publisher<Long> numbers);

    /** Subscribes, and waits in the handler for the end. */
    long sum(Flow.Publisher<Long> numbers);
}
