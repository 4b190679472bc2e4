package io.jbinder.jmh.internal.binder;

import io.jbinder.jmh.internal.binder.Desk.Eight;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.jmh.internal.rig.Tally;
import io.jbinder.jmh.internal.rig.Tap;
import io.jbinder.parcel.RemoteException;
import java.io.IOException;
import java.util.concurrent.Flow;

/** Subscribes to the ticker of a new JVM, with unbounded demand. */
public final class TickerCalls {
    private TickerCalls() {}

    public static Tap open(Rig rig) throws IOException, RemoteException {
        rig.start(TickerServer.class);
        Ticker ticker = TickerStub.asInterface(BinderCalls.connect(rig));
        return (seed, count) -> {
            Tally tally = new Tally(seed);
            ticker.ticks(seed, count).subscribe(new Checker(tally));
            tally.await(count);
        };
    }

    private record Checker(Tally tally) implements Flow.Subscriber<Eight> {
        @Override
        public void onSubscribe(Flow.Subscription subscription) {
            subscription.request(Long.MAX_VALUE);
        }

        @Override
        public void onNext(Eight got) {
            tally.add(DeskCalls.wrongBits(
                    tally.nextSeed(), got.a(), got.b(), got.c(), got.d(), got.e(), got.f(), got.g(), got.h()));
        }

        @Override
        public void onError(Throwable failure) {
            tally.fail(failure);
        }

        @Override
        public void onComplete() {
            tally.complete();
        }
    }
}
