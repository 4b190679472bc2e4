package io.jbinder.jmh.internal.benchmark;

import io.jbinder.jmh.internal.binder.IEcho;
import io.jbinder.jmh.internal.meter.Stopwatch;
import io.jbinder.jmh.internal.rig.Words;
import io.jbinder.parcel.Parcel;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Setup;

/** Writes and reads a typical request: an interface token, two numbers, a short string and 64 bytes. */
@SuppressWarnings("NullAway.Init")
public class ParcelBenchmark extends Metered {
    private static final String TEXT = "a short line of text";

    private final Stopwatch stopwatch = meter.newStopwatch();
    private final byte[] bytes = new byte[TimedEcho.SMALL_BYTES];
    private Parcel written;
    private long number;

    @Setup
    public void fill() {
        written = rig.own(Parcel.obtain());
        writeTo(written);
    }

    /** Includes taking the parcel from the pool and giving it back. */
    @Benchmark
    public int write() {
        stopwatch.count();
        try (Parcel parcel = Parcel.obtain()) {
            writeTo(parcel);
            return parcel.dataSize();
        }
    }

    @Benchmark
    public @Nullable String read() {
        stopwatch.count();
        written.setDataPosition(0);
        written.enforceInterface(IEcho.DESCRIPTOR);
        Words.require(written.readInt() == written.readLong());
        String text = written.readString();
        written.readByteArray(bytes);
        return text;
    }

    private void writeTo(Parcel parcel) {
        number++;
        parcel.writeInterfaceToken(IEcho.DESCRIPTOR);
        parcel.writeInt((int) number);
        parcel.writeLong(number);
        parcel.writeString(TEXT);
        parcel.writeByteArray(bytes);
    }
}
