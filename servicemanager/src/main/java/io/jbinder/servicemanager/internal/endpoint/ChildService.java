package io.jbinder.servicemanager.internal.endpoint;

import io.jbinder.engine.internal.seam.ProcessSeam;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.platform.internal.jvm.Deadlines;
import io.jbinder.platform.internal.jvm.Log;
import io.jbinder.servicemanager.internal.client.Client;
import io.jbinder.servicemanager.internal.client.Lookup;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A service that lives in a child JVM. Searching for it starts that JVM, if none is running. */
final class ChildService implements ProcessSeam.Search {
    /** Nothing tells of both a registration and an exit, and a JVM takes far longer than this to start. */
    private static final Duration LOOK = Duration.ofMillis(10);

    private final Client client;
    private final String name;
    private final String description;
    private final ProcessBuilder command;
    private final Duration timeToStart;

    // Guarded by this.
    private @Nullable ChildJvm jvm;
    private boolean dismissed;

    // Of the thread that searches.
    private boolean hasServed;
    private long startDeadline;

    ChildService(Client client, String name, String description, ProcessBuilder command, Duration timeToStart) {
        this.client = client;
        this.name = name;
        this.description = description;
        this.command = command;
        this.timeToStart = timeToStart;
    }

    /** A JVM that outlasts the caller's deadline goes on starting for the next call, unless it has had its time. */
    @Override
    public @Nullable IBinder find() throws DeadObjectException {
        long deadline = ProcessSeam.threadDeadline();
        for (ChildJvm child = running(); child != null; child = running()) {
            IBinder found = child.isAlive() ? lookUp() : null;
            if (found != null) {
                hasServed = true;
                return found;
            }
            if (child.awaitExit(Deadlines.earlier(deadline, Deadlines.after(LOOK)))) {
                onExit(child);
            } else if (Deadlines.isOver(deadline)) {
                if (Deadlines.nanosLeft(startDeadline) <= 0 && !hasServed) {
                    child.endBy(deadline);
                    forget();
                }
                break;
            }
        }
        return null;
    }

    /** Tells the JVM to end, and starts no other. It does not wait. */
    synchronized void dismiss() {
        dismissed = true;
        if (jvm != null) {
            jvm.dismiss();
        }
    }

    /** Follows {@link #dismiss}. */
    void endBy(long deadline) {
        ChildJvm last;
        synchronized (this) {
            last = jvm;
        }
        if (last != null) {
            last.endBy(deadline);
        }
    }

    /** Null once it is dismissed. */
    private synchronized @Nullable ChildJvm running() throws DeadObjectException {
        if (jvm == null && !dismissed) {
            try {
                jvm = ChildJvm.start(command);
            } catch (IOException e) {
                throw new DeadObjectException("Cannot start " + description + ": " + e.getMessage());
            }
            hasServed = false;
            startDeadline = Deadlines.after(timeToStart);
        }
        return dismissed ? null : jvm;
    }

    private @Nullable IBinder lookUp() {
        try {
            return Lookup.check(client, name);
        } catch (IllegalStateException noManagerNow) {
            return null;
        }
    }

    private void onExit(ChildJvm child) throws DeadObjectException {
        if (!forget()) {
            return;
        }
        if (!hasServed) {
            throw new DeadObjectException("Cannot start " + description + ": it " + child.describeExit());
        }
        Log.warn("Starting " + description + " again: " + child + " " + child.describeExit());
    }

    /** Returns whether another JVM may follow. */
    private synchronized boolean forget() {
        jvm = null;
        return !dismissed;
    }
}
