package io.jbinder.servicemanager.internal.client;

import io.jbinder.engine.internal.seam.ProcessSeam;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.text.Printable;
import io.jbinder.platform.internal.jvm.Deadlines;
import io.jbinder.platform.internal.jvm.Log;
import io.jbinder.servicemanager.internal.protocol.Names;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The lookups that wait. */
public final class Lookups {
    private static final Duration LOOK_AROUND = Duration.ofSeconds(1);

    private Lookups() {}

    /** Waits only for a service that the manager starts. */
    public static @Nullable IBinder get(Client client, String name) {
        IBinder present = client.check(name);
        try {
            return present != null || !client.link().ask(manager -> manager.isDeclared(name))
                    ? present
                    : subscribeAndWait(client, name);
        } catch (SecurityException denied) {
            return null;
        }
    }

    /** Waits for the service, and for a manager too. */
    public static @Nullable IBinder waitFor(Client client, String name) {
        for (boolean warned = false; Names.isValid(name); warned = true) {
            try {
                IBinder present = client.check(name);
                return present != null ? present : subscribeAndWait(client, name);
            } catch (SecurityException denied) {
                return null;
            } catch (IllegalStateException failure) {
                if (Thread.currentThread().isInterrupted()) {
                    return null;
                }
                if (!(failure instanceof NoManagerException) || Deadlines.isOver(ProcessSeam.threadDeadline())) {
                    throw failure;
                }
                if (!warned) {
                    Log.warn("Still waiting for '" + name + "'. " + failure.getMessage());
                }
                Deadlines.park(client, Deadlines.after(Duration.ofMillis(100)));
            }
        }
        return null;
    }

    private static @Nullable IBinder subscribeAndWait(Client client, String name) {
        FirstArrival arrival = new FirstArrival(client, name);
        long deadline = ProcessSeam.threadDeadline();
        try {
            arrival.open();
            while (!Deadlines.isOver(deadline)) {
                long wake = Deadlines.earlier(deadline, Deadlines.after(LOOK_AROUND));
                if (arrival.settled.await(wake - System.nanoTime(), TimeUnit.NANOSECONDS)) {
                    return arrival.take(name);
                }
                client.process().checkOpen();
            }
            if (!Thread.currentThread().isInterrupted()) {
                RemoteException timeout = ProcessSeam.waitEnded("the service '" + name + "'");
                throw new IllegalStateException(timeout.getMessage(), timeout);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            arrival.close();
        }
        return null;
    }

    private static final class FirstArrival extends Waiter {
        final CountDownLatch settled = new CountDownLatch(1);
        private @Nullable IBinder service;
        private @Nullable String failure;
        private boolean taken;

        FirstArrival(Client client, String name) {
            super(client, name, true);
        }

        @Override
        public synchronized void onAvailable(IBinder available) {
            service = taken ? null : available;
            settled.countDown();
        }

        @Override
        public synchronized void onStartFailed(String cause) {
            failure = cause;
            settled.countDown();
        }

        /** Lets go of the service: the manager may hold this object for long, and a lazy service counts its holders. */
        synchronized IBinder take(String name) {
            IBinder found = service;
            service = null;
            taken = true;
            if (found == null) {
                throw new IllegalStateException("Cannot start '" + name + "': " + Printable.of(failure));
            }
            return found;
        }
    }
}
