package io.jbinder.gateway.internal.link;

import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.internal.seam.ObjectName;
import io.jbinder.engine.internal.seam.RelayProcess;
import io.jbinder.gateway.internal.net.Loop;
import io.jbinder.gateway.internal.wire.BadFrameException;
import io.jbinder.parcel.RemoteException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The objects of this world that the peer holds; the only ones that it can reach. For any thread. */
final class Exports {
    private static final long SETTLE_MS = 20;

    static final class Export {
        final long id;
        final LocalProcesses.Member owner;
        private final ObjectName name;

        // Guarded by the table.
        private final Map<RelayProcess, BinderProxy> proxies = new HashMap<>(4);
        /** How often it has been sent and not given back. */
        private long count;
        /** Frames that name it, and have yet to be delivered. */
        private int pins;

        private boolean dropped;

        private Export(long id, LocalProcesses.Member owner, ObjectName name) {
            this.id = id;
            this.owner = owner;
            this.name = name;
        }
    }

    private final StandIn keeper;
    private final LocalProcesses processes;
    private final Loop loop;
    private final int maxObjects;
    private final Map<Long, Export> byId = new HashMap<>();
    private final Map<ObjectName, Export> byName = new HashMap<>();
    private long lastId;

    Exports(StandIn keeper, LocalProcesses processes, Loop loop, int maxObjects) {
        this.keeper = keeper;
        this.processes = processes;
        this.loop = loop;
        this.maxObjects = maxObjects;
    }

    /** Counts the object as sent once more. The holder, if there is one, keeps it alive until the keeper has it. */
    Export send(ObjectName name, @Nullable RelayProcess holder) throws RemoteException {
        if (name.isContextObject()) {
            throw LinkLimits.refusal("The service manager cannot cross a gateway");
        }
        RelayProcess anchor = keeper.process();
        synchronized (this) {
            Export export = byName.get(name);
            if (export == null) {
                if (byId.size() == maxObjects) {
                    throw LinkLimits.refusal("A gateway's link carries at most " + maxObjects
                            + " objects at once. Release their proxies");
                }
                export = new Export(++lastId, processes.of(name.processId()), name);
                export.proxies.put(anchor, anchor.claim(name));
                byId.put(export.id, export);
                byName.put(name, export);
            }
            if (holder != null) {
                proxyIn(holder, export);
            }
            export.count++;
            return export;
        }
    }

    synchronized void release(long id, long count) {
        Export export = find(id);
        if (export != null) {
            if (count <= 0 || count > export.count) {
                throw new BadFrameException(count + " releases of an object that it holds " + export.count + " times");
            }
            export.count -= count;
            dropIfUnused(export);
        }
    }

    /** Null if the object has died or been given back. */
    synchronized @Nullable Export pin(long id) {
        Export export = find(id);
        if (export == null || export.count == 0) {
            return null;
        }
        export.pins++;
        return export;
    }

    synchronized void unpin(@Nullable Export export) {
        if (export != null) {
            export.pins--;
            dropIfUnused(export);
        }
    }

    /** Whether the name still stands for that object. */
    synchronized boolean isCurrent(Export export, ObjectName name) {
        return export.equals(byName.get(name));
    }

    /** The process's own proxy for the object, or null if that is dead. */
    synchronized @Nullable BinderProxy proxyIn(RelayProcess process, @Nullable Export export) {
        if (export == null || export.dropped || export.owner.isDead()) {
            return null;
        }
        BinderProxy proxy = export.proxies.get(process);
        if (proxy == null) {
            proxy = process.claim(export.name);
            export.proxies.put(process, proxy);
        } else if (!RelayProcess.lives(proxy)) {
            // If only the channel has failed, the next call connects again.
            export.proxies.remove(process);
            proxy.release();
            return null;
        }
        return proxy;
    }

    /** Whether its process is known to be gone, and the peer has yet to be told. */
    synchronized boolean isDying(Export export) {
        return !export.dropped
                && (export.owner.isDead() || !export.proxies.values().stream().allMatch(RelayProcess::lives));
    }

    synchronized void onDeath(LocalProcesses.Member owner) {
        byId.values().stream().filter(each -> each.owner.equals(owner)).toList().forEach(this::drop);
        processes.announceDeath(owner);
    }

    /** For a stand-in that has closed. */
    synchronized void forget(@Nullable RelayProcess process) {
        if (process != null) {
            byId.values().forEach(each -> each.proxies.remove(process));
        }
    }

    private @Nullable Export find(long id) {
        if (id <= 0 || id > lastId) {
            throw new BadFrameException("the id " + id + " of an object that it was never given");
        }
        return byId.get(id);
    }

    private synchronized void dropIfUnused(Export export) {
        if (export.count > 0 || export.pins > 0 || export.dropped) {
            return;
        }
        if (export.proxies.values().stream().allMatch(RelayProcess::isSettled)) {
            drop(export);
        } else {
            // A release could overtake another stand-in's claim, and the owner might collect the object in between.
            loop.postAfter(SETTLE_MS, () -> dropIfUnused(export));
        }
    }

    private void drop(Export export) {
        export.dropped = true;
        byId.remove(export.id);
        byName.remove(export.name);
        export.proxies.values().forEach(BinderProxy::release);
        export.proxies.clear();
    }
}
