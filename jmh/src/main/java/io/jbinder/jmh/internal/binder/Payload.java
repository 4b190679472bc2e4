package io.jbinder.jmh.internal.binder;

import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.ParcelView;
import io.jbinder.parcel.Parcelable;

/**
 * A flyweight over a {@code byte[]} in a parcel, as an SBE codec is over Aeron's buffer: it writes and reads the words
 * where they lie, and each thread reuses one. So a generated proxy and stub carry it with no copy and no garbage.
 */
public final class Payload implements Parcelable {
    private static final ThreadLocal<Payload> RECEIVED = ThreadLocal.withInitial(() -> new Payload(0, 0));

    public static final Parcelable.Creator<Payload> CREATOR = new Parcelable.Creator<>() {
        @Override
        public Payload createFromParcel(Parcel source) {
            Payload request = RECEIVED.get();
            source.readView(request.incoming);
            return request;
        }

        @Override
        public Payload[] newArray(int size) {
            return new Payload[size];
        }
    };

    private final ParcelView incoming = new ParcelView();
    private final ParcelView outgoing = new ParcelView();
    private final int size;
    private int touched;
    private long seed;
    private boolean answered;

    /** A caller's payload of {@code size} bytes, of which it writes and checks the first {@code touched}. */
    public Payload(int size, int touched) {
        this.size = size;
        this.touched = touched;
    }

    public Payload seed(long seed) {
        this.seed = seed;
        answered = false;
        return this;
    }

    /** Whether the answer to the last seed has come, and was right in every word. */
    boolean isAnswered() {
        return answered;
    }

    int receivedSize() {
        return incoming.length();
    }

    /** Says how much of the request to answer when the stub writes the reply. */
    void answerFirst(int bytes) {
        touched = bytes;
    }

    @Override
    public void writeToParcel(Parcel target, int flags) {
        if ((flags & PARCELABLE_WRITE_RETURN_VALUE) == 0) {
            ViewWords.fill(target.reserveView(size, outgoing), touched, seed);
        } else {
            ViewWords.answer(incoming, target.reserveView(incoming.length(), outgoing), touched);
        }
    }

    /** The proxy calls this with the reply. */
    public void readFromParcel(Parcel reply) {
        reply.readView(incoming);
        answered = incoming.length() == size && ViewWords.matches(incoming, touched, seed, -1);
    }

    @Override
    public int describeContents() {
        return 0;
    }
}
