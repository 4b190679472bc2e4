package io.jbinder.engine.internal.objects;

import io.jbinder.engine.internal.journal.TransactionLog;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.IBinder.DeathRecipient;
import io.jbinder.platform.internal.jvm.Log;
import io.jbinder.platform.internal.jvm.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Who wants to hear of one proxy's death. The owner is never told: a hang-up is all the notice there is. */
public final class DeathLinks {
    /** Who runs the notices. */
    public interface Postman {
        /** A notice for the library's own recipients must not wait for the user's pool. */
        void post(Runnable notice, boolean system);

        /** Whether the other notices will ever run, as things stand. */
        boolean isServing();
    }

    /** A recipient runs with the context class loader of the thread that linked it. */
    private record Linked(
            DeathRecipient recipient, @Nullable ClassLoader contextLoader) {
        boolean isSystem() {
            return recipient instanceof SystemObject;
        }
    }

    private final IBinder proxy;
    private final Ref ref;
    private final Postman postman;
    private final TransactionLog log;
    private final List<Linked> links = new ArrayList<>(0);
    private volatile boolean announced;
    private boolean noticed;
    private boolean cleared;

    public DeathLinks(IBinder proxy, Ref ref, Postman postman, TransactionLog log) {
        this.proxy = proxy;
        this.ref = ref;
        this.postman = postman;
        this.log = log;
    }

    /** Whether a notice has begun to run. */
    public boolean isAnnounced() {
        return announced;
    }

    public void link(DeathRecipient recipient) throws DeadObjectException {
        Linked link = new Linked(recipient, Thread.currentThread().getContextClassLoader());
        synchronized (this) {
            if (noticed) {
                throw new DeadObjectException("Cannot link to " + proxy + ": it has died");
            }
            links.add(link);
        }
        if (!link.isSystem() && !postman.isServing()) {
            Log.warn("Linking to death in a process with no thread pool: no notice comes until startThreadPool()");
        }
        if (ref.isGone()) {
            announce();
        }
    }

    public synchronized boolean unlink(DeathRecipient recipient) {
        for (int i = 0; i < links.size(); i++) {
            if (links.get(i).recipient() == recipient) {
                links.remove(i);
                return true;
            }
        }
        if (noticed || cleared || (recipient instanceof SystemObject && ref.isGone())) {
            return true;
        }
        throw new NoSuchElementException("That recipient is not linked to " + proxy);
    }

    public synchronized void clear() {
        cleared = true;
        links.clear();
    }

    /** Queues the notices. Doing so twice is harmless: a notice takes the recipients that it tells. */
    void announce() {
        for (boolean system : new boolean[] {true, false}) {
            if (hasRecipients(system)) {
                postman.post(() -> take(system).forEach(this::tell), system);
            }
        }
    }

    private synchronized boolean hasRecipients(boolean system) {
        return links.stream().anyMatch(link -> link.isSystem() == system);
    }

    private synchronized List<Linked> take(boolean system) {
        Predicate<Linked> addressed = link -> link.isSystem() == system;
        List<Linked> taken = links.stream().filter(addressed).toList();
        links.removeIf(addressed);
        noticed |= !system;
        announced = true;
        return taken;
    }

    private void tell(Linked link) {
        log.countDeathNotice();
        ClassLoader earlier = Threads.swapContextLoader(link.contextLoader());
        try {
            link.recipient().binderDied(proxy);
        } catch (RuntimeException | Error e) {
            Log.warn("A death recipient threw", e);
        } finally {
            Threads.swapContextLoader(earlier);
        }
    }
}
