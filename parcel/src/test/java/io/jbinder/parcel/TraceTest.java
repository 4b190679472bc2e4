package io.jbinder.parcel;

import static io.jbinder.parcel.Fixtures.written;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.codec.TraceCodec;
import io.jbinder.parcel.internal.codec.TraceCodec.Link;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The stack that follows an exception in a reply. */
class TraceTest {
    private static final StackTraceElement FRAME = new StackTraceElement("demo.\u001b[2J", "run\n", null, 7);

    @Test
    void aPeersTextIsEscaped() {
        try (Parcel reply = failure(List.of(new Link("first\r", List.of(FRAME)), new Link("root", List.of())))) {
            Throwable trace = catchThrowable(reply::readException).getCause();

            assertThat(trace).hasToString("first\\r").hasRootCauseMessage("root");
            assertThat(trace.getStackTrace()).singleElement().hasToString("demo.\\u001b[2J.run\\n(Unknown Source)");
            assertThat(reply.dataAvail()).isZero();
        }
    }

    @Test
    void whatAServiceWritesAfterItsExceptionIsLeftForTheCaller() {
        try (Parcel reply = written(out -> {
            out.writeException(new IllegalStateException("no"));
            out.writeLong(42);
        })) {
            assertThat(catchThrowable(reply::readException)).hasNoCause();
            assertThat(reply.readLong()).isEqualTo(42);
        }
    }

    @Test
    void aTraceWithTooManyCausesIsDropped() {
        try (Parcel reply = failure(Collections.nCopies(TraceCodec.MAX_LINKS + 1, new Link("again", List.of())))) {
            assertThat(catchThrowable(reply::readException)).hasMessage("no").hasNoCause();
        }
    }

    @Test
    void aDamagedTraceNeverHidesTheException() {
        Random random = new Random(17);
        int header;
        try (Parcel bare = written(out -> out.writeException(new IllegalStateException("no")))) {
            header = bare.dataSize();
        }
        for (int i = 0; i < 2000; i++) {
            try (Parcel reply = failure(Collections.nCopies(2, new Link("text", List.of(FRAME, FRAME))))) {
                int at = header + random.nextInt((reply.dataSize() - header) / Integer.BYTES) * Integer.BYTES;
                if (random.nextBoolean()) {
                    reply.setDataSize(at);
                } else {
                    reply.setDataPosition(at);
                    reply.writeInt(random.nextInt() >> random.nextInt(Integer.SIZE));
                }
                reply.setDataPosition(0);

                assertThat(catchThrowable(reply::readException))
                        .isExactlyInstanceOf(IllegalStateException.class)
                        .hasMessage("no");
            }
        }
    }

    private static Parcel failure(List<Link> links) {
        return written(out -> {
            out.writeException(new IllegalStateException("no"));
            TraceCodec.write(ParcelBuffer.of(out), null, links, 4096);
        });
    }
}
