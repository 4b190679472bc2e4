package io.jbinder.servicemanager.internal.registry;

import io.jbinder.parcel.IBinder;
import io.jbinder.servicemanager.internal.protocol.Publication;
import io.jbinder.servicemanager.internal.support.Caller;
import io.jbinder.servicemanager.internal.support.DeathWatch;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** One object under one key. Adding again makes a new registration, so an old one's death cannot remove it. */
final class Registration implements DeathWatch.Mortal {
    final String key;
    final IBinder service;
    final Caller owner;
    final boolean allowIsolated;
    final int dumpPriority;
    final long serial;

    private final Consumer<Registration> remover;

    /** Handed over to a registration of the same object by the same process. */
    Usage usage = new Usage();

    Registration(String key, IBinder service, Caller owner, Publication request, Consumer<Registration> remover) {
        this.key = key;
        this.service = service;
        this.owner = owner;
        this.allowIsolated = request.allowIsolated;
        this.dumpPriority = request.dumpPriority;
        this.serial = request.serial;
        this.remover = remover;
    }

    boolean isRenewalOf(Registration earlier) {
        return service.equals(earlier.service) && owner.equals(earlier.owner);
    }

    /** False as soon as the owner's channel has closed, which is before the death notice. */
    boolean lives() {
        return !owner.isDead() && service.isBinderAlive();
    }

    @Override
    public void onDeath() {
        remover.accept(this);
    }

    /** What is known of a service's clients. */
    static final class Usage {
        final List<ClientTracker.Listener> listeners = new ArrayList<>(0);
        boolean hasClients;
        boolean handedOutSinceTick;

        /** The manager's own process shares one proxy with the manager, so it cannot be seen to let go. */
        boolean heldByManager;

        /** The question whose answer may show that the clients are gone, or 0. */
        long decidingQuestion;
    }
}
