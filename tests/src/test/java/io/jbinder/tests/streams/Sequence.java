package io.jbinder.tests.streams;

import io.jbinder.tests.harness.Stage;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicLong;

/** Emits inside {@code request}, as libraries' ranges do, and counts what it is asked. A maker that throws fails it. */
final class Sequence<T> implements Flow.Publisher<T> {
    interface Maker<T> {
        T make(long index) throws Exception;
    }

    final AtomicLong requested = new AtomicLong();
    final AtomicLong emitted = new AtomicLong();
    final AtomicLong cancelled = new AtomicLong();
    private final long count;
    private final Maker<T> maker;

    Sequence(long count, Maker<T> maker) {
        this.count = count;
        this.maker = maker;
    }

    static Sequence<Long> numbers(long count) {
        return new Sequence<>(count, index -> index);
    }

    static <T> Sequence<T> endless(Maker<T> maker) {
        return new Sequence<>(Long.MAX_VALUE, maker);
    }

    static Sequence<?> of(Stage stage) {
        return stage.get(StreamerService.PUBLISHER);
    }

    @Override
    public void subscribe(Flow.Subscriber<? super T> subscriber) {
        subscriber.onSubscribe(new Run(subscriber));
        if (count == 0) {
            subscriber.onComplete();
        }
    }

    private final class Run implements Flow.Subscription {
        private final Flow.Subscriber<? super T> subscriber;
        private final AtomicLong demand = new AtomicLong();
        private volatile boolean over = count == 0;
        private long next;

        Run(Flow.Subscriber<? super T> subscriber) {
            this.subscriber = subscriber;
        }

        @Override
        public void request(long more) {
            requested.addAndGet(more);
            if (demand.getAndAdd(more) == 0) {
                do {
                    emitOne();
                } while (!over && demand.decrementAndGet() > 0);
            }
        }

        @Override
        public void cancel() {
            over = true;
            cancelled.incrementAndGet();
        }

        private void emitOne() {
            if (over) {
                return;
            }
            T item;
            try {
                item = maker.make(next++);
            } catch (Exception e) {
                over = true;
                subscriber.onError(e);
                return;
            }
            emitted.incrementAndGet();
            subscriber.onNext(item);
            if (next == count) {
                over = true;
                subscriber.onComplete();
            }
        }
    }
}
