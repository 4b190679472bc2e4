package io.jbinder.engine.internal.calls.stream;

import io.jbinder.engine.Binder;
import io.jbinder.engine.internal.calls.typed.CallbackHost;
import io.jbinder.engine.internal.objects.Expectant;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.jvm.Log;
import java.util.Objects;
import java.util.concurrent.Flow;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One remote subscriber, in the publisher's process. No signal waits for that subscriber.
 *
 * <p>A publisher may emit inside {@code subscribe} and {@code request}, and block there. So those run as work of their
 * own, which credit and cancellation pass, and the monitor is never held around them.
 */
final class StreamSender<T> implements Flow.Subscriber<T>, IBinder.DeathRecipient {
    private final Streams streams;
    private final CallbackHost receiver;
    private final Account account;
    private final BiConsumer<Parcel, T> writeItem;
    private final PublisherWork work;

    // Guarded by this.
    private final Outlet outlet;
    private final Demand demand;
    private Flow.@Nullable Subscription upstream;
    private @Nullable Ending ending;
    private boolean subscribed;
    private boolean requesting;
    private boolean scheduled;
    /** The publisher has ended the stream, or is to be cancelled. Items may still wait. */
    private boolean stopped;

    private boolean closed;

    StreamSender(
            Streams streams, CallbackHost receiver, Account account, Window window, BiConsumer<Parcel, T> writeItem) {
        this.streams = streams;
        this.receiver = receiver;
        this.account = account;
        this.writeItem = writeItem;
        this.work = new PublisherWork(account);
        this.outlet = new Outlet(receiver, account, window);
        this.demand = new Demand(window);
    }

    void start(Flow.Publisher<? extends T> publisher) {
        try {
            receiver.linkToDeath(this, 0);
        } catch (RemoteException dead) {
            cancel();
            return;
        }
        streams.submit(work.of(() -> guarded(() -> publisher.subscribe(this))));
    }

    @Override
    public void onSubscribe(Flow.Subscription subscription) {
        Objects.requireNonNull(subscription, "subscription");
        boolean wanted;
        synchronized (this) {
            wanted = !subscribed && !stopped;
            if (wanted) {
                subscribed = true;
                upstream = subscription;
                try {
                    outlet.announce(new CreditTaker());
                } catch (RemoteException | RuntimeException | Error e) {
                    breakOff(e);
                }
            }
        }
        if (wanted) {
            cancelUpstreamIfStopped();
        } else {
            subscription.cancel();
        }
    }

    @Override
    public void onNext(T item) {
        if (item == null) {
            NullPointerException misuse = new NullPointerException("The publisher emitted null");
            end(Ending.thrown(misuse));
            throw misuse;
        }
        boolean stops;
        boolean requests;
        synchronized (this) {
            if (stopped) {
                return;
            }
            accept(item);
            stops = stopped;
            requests = !requesting && wantsItems();
        }
        if (stops) {
            cancelUpstreamIfStopped();
        } else if (requests) {
            requestWhileWanted(false);
        }
    }

    @Override
    public void onError(Throwable failure) {
        endAsTold(Ending.thrown(Objects.requireNonNull(failure, "failure")));
    }

    @Override
    public void onComplete() {
        endAsTold(Ending.complete());
    }

    @Override
    public void binderDied() {
        cancel();
    }

    /** Nobody listens any more. It runs the publisher's {@code cancel}. */
    void cancel() {
        synchronized (this) {
            close();
        }
        cancelUpstreamIfStopped();
    }

    /** Cancels the publisher, and tells the subscriber after the items that have been emitted. */
    void end(Ending why) {
        synchronized (this) {
            stop(why);
        }
        cancelUpstreamIfStopped();
    }

    private synchronized void endAsTold(Ending how) {
        if (!stopped) {
            upstream = null;
            stop(how);
        }
    }

    private void onCredit(Parcel message) {
        boolean schedules;
        synchronized (this) {
            if (closed) {
                return;
            }
            try {
                Messages.open(message);
                demand.grant(message.readLong());
                outlet.confirm(message.readLong());
                flush();
            } catch (RemoteException | RuntimeException | Error e) {
                breakOff(e);
            }
            schedules = !requesting && !scheduled && wantsItems();
            scheduled |= schedules;
        }
        if (schedules) {
            streams.submit(work.of(this::requestAsWork));
        }
        cancelUpstreamIfStopped();
    }

    private void requestAsWork() {
        synchronized (this) {
            scheduled = false;
        }
        requestWhileWanted(true);
    }

    /** One thread at a time is in {@code request}, and not recursively: it looks again when that returns. */
    private void requestWhileWanted(boolean inPool) {
        for (boolean first = true; ; first = false) {
            Flow.Subscription subscription;
            int count;
            synchronized (this) {
                if (first && requesting) {
                    return;
                }
                subscription = upstream;
                requesting = subscription != null && wantsItems();
                if (subscription == null || !requesting) {
                    return;
                }
                if (inPool && !first && streams.hasQueuedWork()) {
                    requesting = false;
                    scheduled = true;
                    break;
                }
                count = demand.take();
            }
            guarded(() -> subscription.request(count));
        }
        streams.submit(work.of(this::requestAsWork));
    }

    private void guarded(Runnable publishersCode) {
        try {
            publishersCode.run();
        } catch (Throwable e) {
            end(Ending.thrown(e));
        }
    }

    private void cancelUpstreamIfStopped() {
        Flow.Subscription subscription;
        synchronized (this) {
            subscription = stopped ? upstream : null;
            if (subscription == null) {
                return;
            }
            upstream = null;
        }
        try {
            subscription.cancel();
        } catch (RuntimeException | Error e) {
            Log.warn("A publisher threw when it was cancelled", e);
        }
    }

    // The rest runs under the monitor.

    private boolean wantsItems() {
        return !stopped && demand.isDue() && !outlet.isBackedUp();
    }

    private void accept(T item) {
        try {
            if (!demand.expectsItem()) {
                throw new IllegalStateException("The publisher emitted more items than were requested");
            }
            demand.onItem(outlet.add(item, writeItem));
        } catch (RemoteException e) {
            stop(Ending.broken(e));
        } catch (RuntimeException | Error e) {
            stop(Ending.thrown(e));
        }
        flush();
    }

    private void stop(Ending how) {
        if (!stopped) {
            stopped = true;
            ending = how;
            receiver.countResultsOwed(1);
            flush();
        }
    }

    private void flush() {
        try {
            if (closed) {
                return;
            }
            if (ending == null) {
                outlet.flush();
            } else if (outlet.tryEnd(ending)) {
                close();
            }
        } catch (RemoteException | RuntimeException | Error e) {
            breakOff(e);
        }
    }

    /** A message was not sent or not understood, so what waits is of no use. */
    private void breakOff(Throwable cause) {
        if (closed) {
            return;
        }
        try {
            outlet.clear();
            outlet.tryEnd(cause instanceof RemoteException own ? Ending.broken(own) : Ending.thrown(cause));
        } catch (DeadObjectException gone) {
            // Nobody is left to tell.
        } catch (RemoteException | RuntimeException | Error e) {
            receiver.fail(e);
        }
        close();
    }

    private void close() {
        if (closed) {
            return;
        }
        closed = true;
        stopped = true;
        if (ending != null) {
            receiver.countResultsOwed(-1);
        }
        outlet.clear();
        streams.remove(receiver, account);
        receiver.release();
    }

    /** Its calls run none of the publisher's code but {@code cancel}. */
    private final class CreditTaker extends Binder implements Expectant {
        CreditTaker() {
            super(Messages.DESCRIPTOR);
        }

        @Override
        protected boolean onTransact(int code, Parcel data, @Nullable Parcel reply, int flags) throws RemoteException {
            if (code == Messages.CREDIT) {
                onCredit(data);
            } else if (Messages.isOwnCode(code)) {
                onLost(Messages.violation("the unknown message " + code));
            } else {
                return super.onTransact(code, data, reply, flags);
            }
            return true;
        }

        @Override
        public void onLost(RemoteException why) {
            synchronized (StreamSender.this) {
                breakOff(why);
            }
            cancelUpstreamIfStopped();
        }

        @Override
        public void onNoneWaiting() {}
    }
}
