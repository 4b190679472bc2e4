package io.jbinder.tests.streams;

import static io.jbinder.tests.harness.Calls.binderOf;
import static io.jbinder.tests.harness.Calls.call;
import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.engine.StubSupport;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Calls;
import io.jbinder.tests.harness.InWorld;
import io.jbinder.tests.harness.Warnings;
import io.jbinder.tests.harness.World;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** One end of a stream is played by hand, and gets it wrong. */
class StreamProtocolTest extends InWorld {
    private static final String DESCRIPTOR = "io.jbinder.IStream";
    private static final int OPEN = 1;
    private static final int SUBSCRIBED = 2;
    private static final int CREDIT = 3;
    private static final int ITEMS = 4;
    private static final int COMPLETED = 5;
    private static final int FAILED = 6;
    private static final int CANCEL = 7;

    private record Arrival(int code, IBinder object, String text) {}

    private record Mistake(String error, int code, int... words) {}

    private final BlockingQueue<Arrival> arrivals = new LinkedBlockingQueue<>();

    @Override
    protected World.Kind kind() {
        return World.Kind.EMBEDDED;
    }

    @Test
    void aWrongSenderFailsTheSubscriberAndIsCancelled() throws Exception {
        Flow.Publisher<Long> publisher;
        try (Parcel parcel = Parcel.obtain()) {
            parcel.writeStrongBinder(world.service(stage -> listener()));
            parcel.setDataPosition(0);
            publisher = StubSupport.readPublisher(parcel, Parcel::readLong);
        }
        for (Mistake mistake : List.of(
                new Mistake("more items than were requested", ITEMS, 0, 8, 1, 0, 8, 2, 0),
                new Mistake("an item of -4 bytes", ITEMS, 0, -4),
                new Mistake("does not fit the subscriber's region", ITEMS, 0, Integer.MAX_VALUE, 1),
                new Mistake("shorter than its type needs", ITEMS, 0, 4, 1, 0),
                new Mistake("past the end", ITEMS),
                new Mistake("is missing", ITEMS, 1),
                new Mistake("is missing", COMPLETED, 1),
                new Mistake("not its own", SUBSCRIBED, 0, 0, 0, 0, 0, 0, 0),
                new Mistake("unknown kind", FAILED, 99),
                new Mistake("unknown message", 99))) {
            Probe<Long> probe = Probe.of(publisher, 1);
            IBinder receiver = next(OPEN).object();
            send(receiver, SUBSCRIBED, data -> data.writeStrongBinder(listener()));
            next(CREDIT);

            send(receiver, mistake.code(), data -> IntStream.of(mistake.words()).forEach(data::writeInt));

            assertThat(probe.awaitError()).hasMessageContaining(mistake.error());
            assertThat(probe.items.size()).isLessThan(2);
            if (mistake.code() != FAILED) {
                assertThat(next(CANCEL).object()).isSameAs(receiver);
            }
        }
    }

    @Test
    void aWrongReceiverIsToldAndThePublisherIsCancelled() throws Exception {
        Sequence<Long> numbers = Sequence.endless(index -> index);
        IBinder source = sourceOf(numbers);
        List<Mistake> mistakes = List.of(
                new Mistake("a demand of -1 items", CREDIT, -1, -1, 0, 0),
                new Mistake("never sent", CREDIT, 1, 0, 1, 0),
                new Mistake("past the end", CREDIT, 1),
                new Mistake("unknown message", 99));
        for (Mistake mistake : mistakes) {
            open(source, listener());

            send(
                    next(SUBSCRIBED).object(),
                    mistake.code(),
                    data -> IntStream.of(mistake.words()).forEach(data::writeInt));

            assertThat(next(FAILED).text()).contains(mistake.error());
        }
        IBinder twice = listener();
        open(source, twice);
        next(SUBSCRIBED);
        open(source, twice);

        assertThat(next(FAILED).text()).contains("one subscriber twice");
        Await.until("all are cancelled", () -> numbers.cancelled.get() == mistakes.size() + 1);
        assertThat(numbers.emitted).hasValue(0);
    }

    @Test
    void anotherProcesssObjectIsNoSubscriber() throws Exception {
        open(sourceOf(Sequence.numbers(0)), world.service(stage -> listener()));

        Warnings.await("an object that is not its own");
        assertThat(arrivals).isEmpty();
    }

    private IBinder sourceOf(Flow.Publisher<Long> publisher) throws Exception {
        world.me().startThreadPool();
        IBinder service = world.service(stage ->
                binderOf((code, data, reply) -> StubSupport.writePublisher(reply, publisher, Parcel::writeLong)));
        return call(service, 1, data -> {}, Parcel::readStrongBinder);
    }

    private static void open(IBinder source, IBinder receiver) throws Exception {
        send(source, OPEN, data -> {
            data.writeStrongBinder(receiver);
            data.writeInt(4 * MIB);
        });
    }

    private static void send(IBinder target, int code, Calls.Writer content) throws Exception {
        Calls.oneway(target, code, data -> {
            data.writeInterfaceToken(DESCRIPTOR);
            content.write(data);
        });
    }

    private IBinder listener() {
        return binderOf((code, data, reply) -> {
            data.enforceInterface(DESCRIPTOR);
            boolean hasObject = code == OPEN || code == SUBSCRIBED || code == CANCEL;
            IBinder object = hasObject ? data.readStrongBinder() : null;
            arrivals.add(new Arrival(code, object, code == FAILED ? textOf(data) : null));
        });
    }

    /** Whatever else the rest of the message holds, its strings can be read in this. */
    private static String textOf(Parcel data) {
        return new String(data.marshall(), StandardCharsets.UTF_16LE);
    }

    private Arrival next(int code) throws InterruptedException {
        Arrival arrival = arrivals.poll(Await.WATCHDOG.toSeconds(), TimeUnit.SECONDS);
        assertThat(arrival).extracting(Arrival::code).isEqualTo(code);
        return arrival;
    }
}
