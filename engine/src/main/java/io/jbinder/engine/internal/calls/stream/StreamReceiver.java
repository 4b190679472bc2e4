package io.jbinder.engine.internal.calls.stream;

import io.jbinder.engine.Binder;
import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.internal.calls.typed.CallbackHost;
import io.jbinder.engine.internal.objects.Expectant;
import io.jbinder.engine.internal.objects.Node;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.jvm.Chore;
import io.jbinder.platform.internal.jvm.Log;
import io.jbinder.platform.internal.jvm.Reaper;
import java.util.concurrent.Flow;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One subscription, in the subscriber's process. The subscriber runs in the handler of its oneway calls, which are
 * serial. An ending that comes from elsewhere while it does is left for that handler to signal.
 */
final class StreamReceiver<T> extends Binder implements IBinder.DeathRecipient, Expectant {
    private final Streams streams;
    private final CallbackHost source;
    private final Flow.Subscription subscription = new Subscription();
    /** To signal a death takes memory, and a full heap must only delay that. */
    private final Chore mourning = new Chore(this::signalDeath);

    private volatile boolean died;
    private volatile boolean released;
    private volatile boolean ended;

    // Guarded by this.
    private final Credit credit;
    private Flow.@Nullable Subscriber<? super T> subscriber;
    private @Nullable CallbackHost creditTaker;
    private @Nullable Consumer<Flow.Subscriber<?>> lastSignal;
    private boolean signalling;
    private boolean linked;

    // For the thread that is signalling.
    private final ItemReader<T> items;
    private boolean subscribed;
    private int serial;

    StreamReceiver(
            Streams streams, CallbackHost source, Function<Parcel, T> readItem, Flow.Subscriber<? super T> subscriber) {
        super(Messages.DESCRIPTOR);
        this.streams = streams;
        this.source = source;
        this.subscriber = subscriber;
        this.credit = new Credit(streams.window());
        this.items = new ItemReader<>(streams.window(), readItem);
    }

    void open() {
        try (Parcel message = Messages.begin(source)) {
            // A parcel that was relayed brings the publisher of a process that may not be connected yet.
            if (!source.awaitSettled()) {
                throw new CallTimeoutException("Could not connect to the publisher's process in time");
            }
            message.writeStrongBinder(this);
            message.writeInt(streams.window().regionSize());
            synchronized (this) {
                streams.add(this);
                source.ensureCallbacksRun();
                source.linkToDeath(this, 0);
                linked = true;
                Messages.send(source, Messages.OPEN, message);
            }
        } catch (RemoteException | RuntimeException | Error e) {
            fail(e);
        }
    }

    @Override
    protected boolean onTransact(int code, Parcel data, @Nullable Parcel reply, int flags) throws RemoteException {
        if (!Messages.isOwnCode(code)) {
            return super.onTransact(code, data, reply, flags);
        }
        if ((flags & FLAG_ONEWAY) == 0) {
            fail(Messages.violation("a two-way call"));
            return true;
        }
        Flow.Subscriber<? super T> target;
        synchronized (this) {
            target = ended ? null : subscriber;
            signalling |= target != null;
        }
        if (target != null) {
            try {
                receive(code, data, target);
            } catch (RemoteException | RuntimeException | Error e) {
                fail(e);
            } finally {
                endSignalling();
            }
        } else if (code == Messages.SUBSCRIBED) {
            Messages.open(data);
            Messages.readCallersObject(data).release();
        }
        return true;
    }

    @Override
    public void onLost(RemoteException why) {
        fail(why);
    }

    @Override
    public void binderDied() {
        died = true;
        // A notice passes the calls that wait, and the stream's last items may be among them.
        if (!Node.hasOneways(this)) {
            mourning.run();
        }
    }

    @Override
    public void onNoneWaiting() {
        if (died) {
            mourning.run();
        } else if (released) {
            failUnlessSubscribed();
        }
    }

    /** A oneway call that is refused gets no answer, so this is the only sign that the subscription was. */
    @Override
    public void onReleased() {
        released = true;
        if (!ended) {
            streams.post(() -> {
                if (!Node.hasOneways(this)) {
                    failUnlessSubscribed();
                }
            });
        }
    }

    private void receive(int code, Parcel message, Flow.Subscriber<? super T> target) throws RemoteException {
        Messages.open(message);
        switch (code) {
            case Messages.SUBSCRIBED -> onSubscribed(Messages.readCallersObject(message), target);
            case Messages.ITEMS -> onItems(message, target);
            case Messages.COMPLETED -> {
                checkSerial(message);
                if (items.isInsideItem()) {
                    throw Messages.violation("the end of the stream in the middle of an item");
                }
                end(Flow.Subscriber::onComplete, false);
            }
            case Messages.FAILED -> {
                Throwable failure = Ending.read(message);
                end(each -> each.onError(failure), false);
            }
            default -> throw Messages.violation("the unknown message " + code);
        }
    }

    private void onSubscribed(CallbackHost taker, Flow.Subscriber<? super T> target) throws RemoteException {
        if (subscribed) {
            throw Messages.violation("a second subscription");
        }
        synchronized (this) {
            creditTaker = taker;
        }
        subscribed = true;
        try {
            target.onSubscribe(subscription);
        } catch (Throwable e) {
            onSubscriberThrew(e);
        }
    }

    private void onItems(Parcel piece, Flow.Subscriber<? super T> target) throws RemoteException {
        checkSerial(piece);
        long allowed;
        synchronized (this) {
            allowed = credit.outstanding();
        }
        long count = 0;
        for (T item = items.next(piece); item != null; item = ended ? null : items.next(piece)) {
            if (++count > allowed) {
                throw Messages.violation("more items than were requested");
            }
            try {
                target.onNext(item);
            } catch (Throwable e) {
                onSubscriberThrew(e);
            }
        }
        synchronized (this) {
            credit.consume(count, streams.window().costOf(piece));
        }
    }

    private void checkSerial(Parcel message) throws RemoteException {
        if (message.readInt() != serial++) {
            throw new RemoteException("A part of the stream is missing. If it was refused, the log says why");
        }
    }

    /** Rule 2.13 of Reactive Streams: the subscription counts as cancelled. */
    private void onSubscriberThrew(Throwable thrown) {
        subscription.cancel();
        Log.warn("A subscriber threw, and its subscription is cancelled", thrown);
    }

    private void endSignalling() {
        synchronized (this) {
            signalling = false;
        }
        sendCredit();
        signalEnd();
    }

    /** While the subscriber is being signalled, its requests add up. */
    private void sendCredit() {
        try {
            synchronized (this) {
                if (creditTaker != null && !signalling && !ended) {
                    credit.sendIfDue(creditTaker);
                }
            }
        } catch (DeadObjectException dead) {
            // The notice follows the items that have arrived.
        } catch (RemoteException | RuntimeException | Error e) {
            fail(e);
        }
    }

    private void signalDeath() {
        if (Reaper.isCurrent()) {
            streams.post(mourning::run);
        } else {
            fail(new DeadObjectException("The publisher's process died before the stream ended"));
        }
    }

    private void failUnlessSubscribed() {
        synchronized (this) {
            if (creditTaker != null) {
                return;
            }
        }
        end(
                each -> each.onError(
                        new RemoteException("The publisher's process refused the subscription; its log says why")),
                false);
    }

    private void fail(Throwable failure) {
        end(each -> each.onError(failure), true);
    }

    /** The first ending counts. A cancellation has no signal. */
    private void end(@Nullable Consumer<Flow.Subscriber<?>> signal, boolean tellSender) {
        synchronized (this) {
            if (!ended) {
                ended = true;
                lastSignal = signal;
                if (tellSender && linked) {
                    sendCancel();
                }
            }
        }
        signalEnd();
    }

    private void sendCancel() {
        try {
            Messages.sendLast(source, Messages.CANCEL, message -> message.writeStrongBinder(this));
        } catch (DeadObjectException dead) {
            // There is nothing left to cancel.
        } catch (RemoteException | RuntimeException | Error e) {
            source.fail(e);
        }
    }

    /** Lets go of everything, and gives the last signal. It does so once, when no other signal is under way. */
    private void signalEnd() {
        Flow.Subscriber<? super T> target;
        Consumer<Flow.Subscriber<?>> signal;
        synchronized (this) {
            target = subscriber;
            signal = lastSignal;
            if (!ended || signalling || target == null) {
                return;
            }
            subscriber = null;
            lastSignal = null;
            letGo();
        }
        try {
            if (signal != null && !subscribed) {
                target.onSubscribe(subscription);
            }
            if (signal != null) {
                signal.accept(target);
            }
        } catch (Throwable e) {
            Log.warn("A subscriber threw at the end of its stream", e);
        }
    }

    private void letGo() {
        streams.remove(this);
        items.close();
        if (linked) {
            source.unlinkToDeath(this, 0);
        }
        if (creditTaker != null) {
            creditTaker.release();
            creditTaker = null;
        }
    }

    private final class Subscription implements Flow.Subscription {
        @Override
        public void request(long count) {
            if (count <= 0) {
                fail(new IllegalArgumentException("Rule 3.9 forbids a non-positive subscription request: " + count));
                return;
            }
            synchronized (StreamReceiver.this) {
                credit.request(count);
                if (signalling) {
                    return;
                }
            }
            sendCredit();
        }

        @Override
        public void cancel() {
            end(null, true);
        }
    }
}
