package io.jbinder.servicemanager.internal.support;

import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.internal.seam.SystemWork;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.RemoteException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Ties entries to the lives of objects, with one death link for each object. Guarded by its owner's monitor. */
public final class DeathWatch {
    /** Something that must go when an object dies. */
    public interface Mortal {
        /** Called with the monitor held. */
        void onDeath();
    }

    private final Object monitor;
    private final boolean releases;
    private final Map<IBinder, Link> links = new HashMap<>();

    /** Proxies that nothing is tied to are released at once if asked, which suits a process that has no other users. */
    public DeathWatch(Object monitor, boolean releases) {
        this.monitor = monitor;
        this.releases = releases;
    }

    /** Throws {@link IllegalStateException} if the object is known to be dead. */
    public void tie(IBinder binder, Mortal entry) {
        Link link = links.get(binder);
        if (link == null) {
            link = new Link(binder);
            try {
                if (!binder.isBinderAlive()) {
                    throw new DeadObjectException("it has died");
                }
                binder.linkToDeath(link, 0);
            } catch (RemoteException e) {
                throw new IllegalStateException("Cannot link to the object's death: " + e.getMessage(), e);
            }
            links.put(binder, link);
        }
        link.entries.add(entry);
    }

    /** The same for an entry that counts against its owner's quota. If it throws, nothing has changed. */
    public void tie(IBinder binder, Mortal entry, Quota quota, Caller owner) {
        tie(binder, entry);
        try {
            quota.take(owner);
        } catch (IllegalStateException full) {
            untie(binder, entry);
            throw full;
        }
    }

    public void untie(IBinder binder, Mortal entry) {
        Link link = links.get(binder);
        if (link != null && link.entries.remove(entry) && link.entries.isEmpty()) {
            links.remove(binder);
            binder.unlinkToDeath(link, 0);
            if (releases && binder instanceof BinderProxy proxy) {
                proxy.release();
            }
        }
    }

    private final class Link implements IBinder.DeathRecipient, SystemWork {
        final IBinder binder;
        final Set<Mortal> entries = new HashSet<>();

        Link(IBinder binder) {
            this.binder = binder;
        }

        @Override
        public void binderDied() {
            synchronized (monitor) {
                links.remove(binder, this);
                List.copyOf(entries).forEach(Mortal::onDeath);
            }
        }
    }
}
