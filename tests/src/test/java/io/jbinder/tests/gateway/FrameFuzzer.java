package io.jbinder.tests.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.engine.Binder;
import io.jbinder.engine.internal.seam.RelayParcels;
import io.jbinder.gateway.internal.wire.BadFrameException;
import io.jbinder.gateway.internal.wire.Frame;
import io.jbinder.gateway.internal.wire.FrameReader;
import io.jbinder.gateway.internal.wire.FrameWriter;
import io.jbinder.gateway.internal.wire.Payload;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.internal.buffer.BinderObject;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Feeds the gateway's frame reader. What it accepts must be written again as the same bytes. */
public final class FrameFuzzer {
    private static final int MAX_SIZE = 2048;

    private FrameFuzzer() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
        run(bytes);
    }

    /** Returns whether all was accepted. */
    public static boolean run(byte[] message) {
        List<Frame> frames = new ArrayList<>();
        try {
            for (FrameReader reader = new FrameReader(message, MAX_SIZE); reader.hasNext(); ) {
                frames.add(reader.next());
            }
        } catch (BadFrameException refused) {
            return false;
        }
        // Malformed UTF-8 is the one thing that does not come back as it was.
        if (frames.stream().noneMatch(frame -> frame.toString().contains("\uFFFD"))) {
            assertThat(bytesOf(frames.toArray(Frame[]::new))).isEqualTo(message);
        }
        for (Frame frame : frames) {
            if (frame instanceof Frame.Reply reply) {
                fill(reply.payload());
            }
        }
        return true;
    }

    public static List<byte[]> seeds() {
        Payload payload = new Payload(
                new byte[84],
                List.of(
                        new Payload.Entry(0, Payload.Kind.SENDERS, 1, 2),
                        new Payload.Entry(28, Payload.Kind.RECEIVERS, 0, 3),
                        new Payload.Entry(56, Payload.Kind.DEAD, 0, 0)));
        return List.of(
                bytesOf(new Frame.Hello(Frame.VERSION, 4096, 5000), new Frame.Want("prices*"), new Frame.Beat()),
                bytesOf(new Frame.Joined(1), new Frame.Offer("prices", 1, 2), new Frame.Withdraw("prices")),
                bytesOf(new Frame.Call(1, 1, 2, 3, 0, 64, 0, -1, payload), new Frame.Cancel(1)),
                bytesOf(new Frame.Reply(1, 0, 0, payload), new Frame.Release(2, 1)),
                bytesOf(new Frame.Oneway(1, 1, 2, 3, IBinder.FLAG_ONEWAY, Payload.EMPTY), new Frame.Credit(1, 1, 128)),
                bytesOf(new Frame.Died(1), new Frame.Bye("the gateway is closing")));
    }

    static byte[] bytesOf(Frame... frames) {
        FrameWriter writer = new FrameWriter();
        Stream.of(frames).forEach(writer::add);
        return writer.take();
    }

    /** A parcel checks the places of its objects once more, and throws if the reader has let a bad one through. */
    private static void fill(Payload payload) {
        assertThat(payload.size()).isLessThanOrEqualTo(MAX_SIZE);
        try (Parcel parcel = Parcel.obtain()) {
            RelayParcels.fill(parcel, payload.bytes());
            payload.objects()
                    .forEach(entry ->
                            ParcelBuffer.of(parcel).addObject(entry.offset(), new BinderObject.Local(new Binder())));
        }
    }
}
