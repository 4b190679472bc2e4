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
import org.jspecify.annotations.Nullable;

/** Who wants to hear of one proxy's death. The owner is never told: a hang-up is all the notice there is. */
public final class DeathLinks {
    /** Who runs the notices. */
    public interface Postman {
        /** A notice for the library's own recipients comes even if the user has no pool. */
        void post(Runnable notice, boolean system);

        /** Whether the other notices will ever run, as things stand. */
        boolean isServing();
    }

    /** A recipient runs with the context class loader of the thread that linked it. */
    private record Linked(
            DeathRecipient recipient, @Nullable ClassLoader contextLoader) {}

    private static final String THREW = "A death recipient threw";

    private final IBinder proxy;
    private final Ref ref;
    private final Postman postman;
    private final TransactionLog log;

    // Null while empty. A notice takes a whole list, which needs no memory. Guarded by this.
    private @Nullable List<Linked> users;
    private @Nullable List<Linked> system;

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
            if (recipient instanceof SystemObject) {
                system = with(system, link);
            } else {
                users = with(users, link);
            }
        }
        if (!(recipient instanceof SystemObject) && !postman.isServing()) {
            Log.warn("Linking to death in a process with no thread pool: no notice comes until startThreadPool()");
        }
        if (ref.isGone()) {
            announce();
        }
    }

    public synchronized boolean unlink(DeathRecipient recipient) {
        List<Linked> links = recipient instanceof SystemObject ? system : users;
        for (int i = 0; links != null && i < links.size(); i++) {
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
        users = null;
        system = null;
    }

    /** Queues the notices. Doing so twice is harmless: a notice takes the recipients that it tells. */
    void announce() {
        if (hasRecipients(true)) {
            postman.post(() -> tell(take(true)), true);
        }
        if (hasRecipients(false)) {
            postman.post(() -> tell(take(false)), false);
        }
    }

    private static List<Linked> with(@Nullable List<Linked> links, Linked added) {
        List<Linked> all = links == null ? new ArrayList<>(1) : links;
        all.add(added);
        return all;
    }

    private synchronized boolean hasRecipients(boolean ofSystem) {
        List<Linked> links = ofSystem ? system : users;
        return links != null && !links.isEmpty();
    }

    private synchronized @Nullable List<Linked> take(boolean ofSystem) {
        List<Linked> taken = ofSystem ? system : users;
        if (ofSystem) {
            system = null;
        } else {
            users = null;
            noticed = true;
        }
        announced = true;
        return taken;
    }

    private void tell(@Nullable List<Linked> links) {
        for (int i = 0; links != null && i < links.size(); i++) {
            tell(links.get(i));
        }
    }

    private void tell(Linked link) {
        log.countDeathNotice();
        ClassLoader earlier = Threads.swapContextLoader(link.contextLoader());
        try {
            link.recipient().binderDied(proxy);
        } catch (Throwable e) {
            Log.warn(THREW, e);
        } finally {
            Threads.swapContextLoader(earlier);
        }
    }
}
