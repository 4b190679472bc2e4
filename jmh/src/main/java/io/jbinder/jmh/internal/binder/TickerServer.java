package io.jbinder.jmh.internal.binder;

import io.jbinder.engine.Binder;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.jmh.internal.binder.Desk.Eight;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.jmh.internal.rig.Server;
import io.jbinder.jmh.internal.rig.Words;
import java.util.List;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicLong;

/** Serves the ticker as handle 0, on default settings. */
public final class TickerServer implements Server, Ticker {
    @Override
    public void start(Rig.Folders folders, List<String> arguments) {
        BinderProcess process = Driver.at(folders.files()).open();
        // Waits for Chronicle, whose start would otherwise fall into a measurement.
        process.snapshot().arenas();
        process.becomeContextManager((Binder) TickerStub.asBinder(this));
        process.startThreadPool();
    }

    @Override
    public Flow.Publisher<Eight> ticks(long seed, int count) {
        return subscriber -> subscriber.onSubscribe(new Ticks(subscriber, seed, count));
    }

    /** Emits on the thread that requests, as the ranges of reactive libraries do. */
    private static final class Ticks implements Flow.Subscription {
        private final Flow.Subscriber<? super Eight> subscriber;
        private final AtomicLong demand = new AtomicLong();
        private volatile boolean over;
        private long seed;
        private int left;

        Ticks(Flow.Subscriber<? super Eight> subscriber, long seed, int count) {
            this.subscriber = subscriber;
            this.seed = seed;
            this.left = count;
        }

        @Override
        public void request(long count) {
            long more = Math.min(count, Integer.MAX_VALUE);
            if (demand.getAndAdd(more) == 0) {
                for (long due = more; due > 0; due = demand.addAndGet(-due)) {
                    emit(due);
                }
            }
        }

        @Override
        public void cancel() {
            over = true;
        }

        private void emit(long count) {
            for (long i = 0; i < count && !over; i++) {
                seed = Words.next(seed);
                subscriber.onNext(DeskCalls.wordsOf(seed));
                if (--left == 0) {
                    over = true;
                    subscriber.onComplete();
                }
            }
        }
    }
}
