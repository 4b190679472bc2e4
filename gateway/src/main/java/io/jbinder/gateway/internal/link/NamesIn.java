package io.jbinder.gateway.internal.link;

import io.jbinder.engine.internal.seam.ObjectName;
import io.jbinder.gateway.internal.names.Patterns;
import io.jbinder.gateway.internal.names.Registrar;
import io.jbinder.gateway.internal.wire.BadFrameException;
import io.jbinder.parcel.RemoteException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The names that the peer offers. For the loop only. */
final class NamesIn {
    private final Patterns imported;
    private final Registrar registrar;
    private final String peer;
    private final Map<String, Offer> offers = new HashMap<>();
    /** Offers that stand, or wait for the registrar. Its thread counts down. */
    private final AtomicInteger kept = new AtomicInteger();

    NamesIn(Patterns imported, Registrar registrar, String peer) {
        this.imported = imported;
        this.registrar = registrar;
        this.peer = peer;
    }

    /** Takes over the object's pin. A dead object is null. */
    void onOffer(String name, @Nullable Import object) {
        if (!imported.match(name)) {
            throw new BadFrameException("the service '" + name + "', which was not asked for");
        }
        if (object == null) {
            onWithdraw(name);
        } else if (offers.size() == LinkLimits.NAMES && !offers.containsKey(name)) {
            throw new BadFrameException("more than " + LinkLimits.NAMES + " names");
        } else if (kept.incrementAndGet() > 3 * LinkLimits.NAMES) {
            throw new BadFrameException("offers faster than they can be registered");
        } else {
            Offer next = new Offer(object, peer, kept);
            registrar.replace(name, offers.put(name, next), next);
        }
    }

    void onWithdraw(String name) {
        Offer old = offers.remove(name);
        if (old != null) {
            registrar.replace(name, old, null);
        }
    }

    void onDeath(StandIn owner) {
        Map.copyOf(offers).forEach((name, offer) -> {
            if (offer.service().owner.equals(owner)) {
                onWithdraw(name);
            }
        });
    }

    private record Offer(Import service, @Override String source, AtomicInteger kept) implements Registrar.Offer {
        @Override
        public ObjectName object() throws RemoteException {
            return service.owner.process().nameOf(service);
        }

        @Override
        public void letGo() {
            kept.decrementAndGet();
            service.unpin();
        }
    }
}
