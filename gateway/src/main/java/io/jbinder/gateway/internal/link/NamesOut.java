package io.jbinder.gateway.internal.link;

import io.jbinder.engine.BinderProxy;
import io.jbinder.engine.internal.seam.ObjectName;
import io.jbinder.gateway.internal.names.Patterns;
import io.jbinder.gateway.internal.wire.BadFrameException;
import io.jbinder.gateway.internal.wire.Frame;
import io.jbinder.parcel.RemoteException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Offers the peer the services that it wants and may have. The manager tells of no prefix, so a thread asks it. */
final class NamesOut {
    private static final long LOOK_MS = 200;

    /** The proxy is kept so that each look finds it again, and need not claim the object anew. */
    private record Offered(BinderProxy proxy, Exports.Export export) {}

    private final Surroundings gateway;
    private final Exports exports;
    private final Outbound out;
    private final String peer;
    private final Set<String> wanted = ConcurrentHashMap.newKeySet();
    private final Semaphore news = new Semaphore(0);
    private volatile boolean ended;

    /** For the thread that looks. */
    private final Map<String, Offered> offered = new HashMap<>();

    /** For the loop. */
    private int wishes;

    NamesOut(Surroundings gateway, Exports exports, Outbound out, String peer) {
        this.gateway = gateway;
        this.exports = exports;
        this.out = out;
        this.peer = peer;
    }

    /** For the loop. */
    void onWant(String pattern) {
        if (!Patterns.isValid(pattern) || ++wishes > Patterns.MAX) {
            throw new BadFrameException("a wish for '" + pattern + "', which is no name or one too many");
        }
        if (!gateway.catalogue().mayHave(pattern)) {
            gateway.log().accept(peer + " asks for '" + pattern + "', which is not exported");
        } else if (wanted.add(pattern) && wanted.size() == 1) {
            gateway.workers().execute(this::run);
        } else {
            news.release();
        }
    }

    void end() {
        ended = true;
        news.release();
    }

    private void run() {
        try {
            while (!ended) {
                look();
                if (news.tryAcquire(LOOK_MS, TimeUnit.MILLISECONDS)) {
                    news.drainPermits();
                }
            }
        } catch (InterruptedException gatewayIsClosing) {
            Thread.currentThread().interrupt();
        }
    }

    private void look() {
        try {
            Map<String, BinderProxy> services = gateway.catalogue().find(List.copyOf(wanted));
            for (String name : List.copyOf(offered.keySet())) {
                if (!services.containsKey(name)) {
                    withdraw(name);
                }
            }
            for (Map.Entry<String, BinderProxy> service : services.entrySet()) {
                offer(service.getKey(), service.getValue());
            }
        } catch (RemoteException | RuntimeException e) {
            if (!ended) {
                gateway.log().accept("Cannot export to " + peer + ": " + e.getMessage());
            }
        }
    }

    private void offer(String name, BinderProxy service) throws RemoteException {
        ObjectName object = ObjectName.of(service);
        Offered before = offered.get(name);
        if (object == null || object.isContextObject() || gateway.standInIds().contains(object.processId())) {
            withdraw(name);
        } else if (before == null && offered.size() == LinkLimits.NAMES) {
            gateway.log()
                    .accept("A link carries at most " + LinkLimits.NAMES + " names, and " + peer + " lacks the rest");
        } else if (before == null || !exports.isCurrent(before.export(), object)) {
            Exports.Export export = exports.send(object, null);
            offered.put(name, new Offered(service, export));
            out.send(new Frame.Offer(name, export.owner.number, export.id));
        }
    }

    private void withdraw(String name) {
        if (offered.remove(name) != null) {
            out.send(new Frame.Withdraw(name));
        }
    }
}
