package io.jbinder.engine.internal.object;

import io.jbinder.engine.internal.pool.SystemWork;
import io.jbinder.engine.internal.pool.Work;
import io.jbinder.engine.internal.process.LocalProcess;
import io.jbinder.engine.internal.support.Log;
import io.jbinder.engine.internal.thread.BinderThread;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder.DeathRecipient;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Predicate;

/** Who wants to hear of one proxy's death. The owner is never told: a hang-up is all the notice there is. */
final class DeathLinks {
    private final Proxy proxy;
    private final Ref ref;
    private final List<DeathRecipient> recipients = new ArrayList<>(0);
    private boolean noticed;
    private boolean cleared;

    DeathLinks(Proxy proxy, Ref ref) {
        this.proxy = proxy;
        this.ref = ref;
    }

    void link(DeathRecipient recipient) throws DeadObjectException {
        synchronized (this) {
            if (noticed) {
                throw new DeadObjectException("Cannot link to " + proxy + ": it has died");
            }
            recipients.add(recipient);
        }
        LocalProcess process = ref.owner().process();
        if (!(recipient instanceof SystemWork) && !process.pool().isServing()) {
            Log.warn("Linking to death in a process with no thread pool: no notice comes until startThreadPool()");
        }
        if (ref.isGone()) {
            announce();
        }
    }

    synchronized boolean unlink(DeathRecipient recipient) {
        for (int i = 0; i < recipients.size(); i++) {
            if (recipients.get(i) == recipient) {
                recipients.remove(i);
                return true;
            }
        }
        if (noticed || cleared || (recipient instanceof SystemWork && ref.isGone())) {
            return true;
        }
        throw new NoSuchElementException("That recipient is not linked to " + proxy);
    }

    synchronized void clear() {
        cleared = true;
        recipients.clear();
    }

    /** Queues the notices. Doing so twice is harmless: a notice takes the recipients that it tells. */
    void announce() {
        for (boolean system : new boolean[] {true, false}) {
            if (hasRecipients(system)) {
                ref.owner().process().pool().submit(new Notice(system));
            }
        }
    }

    private synchronized boolean hasRecipients(boolean system) {
        return recipients.stream().anyMatch(recipient -> (recipient instanceof SystemWork) == system);
    }

    private synchronized List<DeathRecipient> take(boolean system) {
        Predicate<DeathRecipient> addressed = recipient -> (recipient instanceof SystemWork) == system;
        List<DeathRecipient> taken = recipients.stream().filter(addressed).toList();
        recipients.removeIf(addressed);
        noticed |= !system;
        proxy.markDead();
        return taken;
    }

    private final class Notice implements Work {
        private final boolean system;

        Notice(boolean system) {
            this.system = system;
        }

        @Override
        public void run(BinderThread thread) {
            for (DeathRecipient recipient : take(system)) {
                ref.owner().process().log().countDeathNotice();
                try {
                    recipient.binderDied(proxy);
                } catch (RuntimeException | Error e) {
                    Log.warn("A death recipient threw", e);
                }
            }
        }

        @Override
        public boolean isSystem() {
            return system;
        }

        @Override
        public void discard() {}
    }
}
