package io.jbinder.servicemanager.internal.client;

import io.jbinder.engine.CallTimeoutException;
import io.jbinder.engine.internal.seam.ProcessSeam;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import io.jbinder.parcel.internal.text.Printable;
import io.jbinder.platform.internal.jvm.Deadlines;
import io.jbinder.platform.internal.jvm.Log;
import io.jbinder.servicemanager.internal.protocol.Names;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One lookup of a name. It never gives an object that this process knows to be dead. */
public final class Lookup {
    private static final Duration LOOK_AROUND = Duration.ofSeconds(1);
    private static final Duration MANAGER_PAUSE = Duration.ofMillis(100);

    private final Client client;
    private final String name;
    /** What last stood in the way, other than the service's absence. It has been logged. */
    private String obstacle = "";

    private Lookup(Client client, String name) {
        this.client = client;
        this.name = name;
    }

    public static @Nullable IBinder check(Client client, String name) {
        return new Lookup(client, name).check();
    }

    /** Waits only for a service that the manager starts. */
    public static @Nullable IBinder get(Client client, String name) {
        Lookup lookup = new Lookup(client, name);
        IBinder present = lookup.check();
        try {
            return present != null || !client.link().ask(manager -> manager.isDeclared(name))
                    ? present
                    : lookup.subscribeAndWait();
        } catch (SecurityException denied) {
            return null;
        }
    }

    /** Waits for the service, and for a manager too. */
    public static @Nullable IBinder waitFor(Client client, String name) {
        return Names.isValid(name) ? new Lookup(client, name).waitForAny() : null;
    }

    private @Nullable IBinder check() {
        return ifAlive(client.find(name));
    }

    private @Nullable IBinder waitForAny() {
        while (true) {
            try {
                IBinder present = check();
                return present != null ? present : subscribeAndWait();
            } catch (SecurityException denied) {
                return null;
            } catch (IllegalStateException failure) {
                if (Thread.currentThread().isInterrupted()) {
                    return null;
                }
                if (!(failure instanceof NoManagerException)) {
                    throw withObstacle(failure);
                }
                if (Deadlines.isOver(ProcessSeam.threadDeadline())) {
                    throw failure;
                }
                meet(String.valueOf(failure.getMessage()), "Still waiting for '" + name + "'. ");
                Deadlines.park(client, Deadlines.after(MANAGER_PAUSE));
            }
        }
    }

    private @Nullable IBinder subscribeAndWait() {
        Arrivals arrivals = new Arrivals(client, name);
        long deadline = ProcessSeam.threadDeadline();
        try {
            arrivals.open();
            while (!Deadlines.isOver(deadline)) {
                IBinder announced = arrivals.await(Deadlines.earlier(deadline, Deadlines.after(LOOK_AROUND)));
                // Asking finds a service that can be reached again, and shows a manager that cannot.
                IBinder found = announced != null || Deadlines.isOver(deadline) ? ifAlive(announced) : check();
                if (found != null) {
                    return found;
                }
            }
            if (!Thread.currentThread().isInterrupted()) {
                RemoteException timeout = ProcessSeam.waitEnded("the service '" + name + "'");
                throw withObstacle(new IllegalStateException(timeout.getMessage(), timeout));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            arrivals.close();
            arrivals.letGo();
        }
        return null;
    }

    private @Nullable IBinder ifAlive(@Nullable IBinder found) {
        String cause = found == null ? null : client.process().causeOfDeath(found);
        if (cause != null && !cause.isEmpty()) {
            meet("Its process cannot be reached: " + cause, "The service '" + name + "' is registered. ");
        }
        return cause == null ? found : null;
    }

    private void meet(String met, String context) {
        if (!met.equals(obstacle)) {
            obstacle = met;
            Log.warn(context + met);
        }
    }

    /** A deadline that passes says nothing by itself. */
    private IllegalStateException withObstacle(IllegalStateException failure) {
        String message = String.valueOf(failure.getMessage());
        return failure.getCause() instanceof CallTimeoutException && !message.contains(obstacle)
                ? new IllegalStateException(message + ". " + obstacle, failure.getCause())
                : failure;
    }

    private static final class Arrivals extends Waiter {
        private final String name;
        private @Nullable IBinder latest;
        private @Nullable String failure;
        private boolean over;

        Arrivals(Client client, String name) {
            super(client, name, true);
            this.name = name;
        }

        @Override
        public synchronized void onAvailable(IBinder available) {
            latest = over ? null : available;
            notifyAll();
        }

        @Override
        public synchronized void onStartFailed(String cause) {
            failure = cause;
            notifyAll();
        }

        /** Null if none has come by the deadline. */
        synchronized @Nullable IBinder await(long deadline) throws InterruptedException {
            while (latest == null && failure == null && Deadlines.nanosLeft(deadline) > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, Deadlines.nanosLeft(deadline));
            }
            IBinder found = latest;
            latest = null;
            if (found == null && failure != null) {
                throw new IllegalStateException("Cannot start '" + name + "': " + Printable.of(failure));
            }
            return found;
        }

        /** The manager may hold this object for long, and a lazy service counts its holders. */
        synchronized void letGo() {
            latest = null;
            over = true;
        }
    }
}
