package io.jbinder.gateway.internal.link;

import io.jbinder.engine.CallRefusedException;
import io.jbinder.engine.internal.seam.RelayProcess;
import io.jbinder.gateway.internal.trust.Users;
import io.jbinder.parcel.RemoteException;
import io.jbinder.platform.internal.jvm.Deadlines;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The process of this world that stands for one behind the link. It owns that process's objects here, and makes its
 * calls. So identity, limits and death are the engine's own. It is opened when it is first needed. For any thread.
 */
final class StandIn {
    /** How long its last calls and answers may delay its death, at each step. */
    static final Duration GRACE = Duration.ofSeconds(1);

    final int number;
    final Window window;

    /** The ids of its objects that this world holds, so that its death need not search for them. For the loop only. */
    final Set<Long> importIds = new HashSet<>();

    /** Oneway calls from its process that have arrived and not been delivered. */
    final AtomicInteger undelivered = new AtomicInteger();

    private final Surroundings gateway;
    private final Users.Identity identity;
    private final Consumer<RelayProcess> prepare;
    private volatile @Nullable RelayProcess process;
    private volatile boolean dead;
    private volatile boolean closed;

    StandIn(
            int number,
            Surroundings gateway,
            Users.Identity identity,
            AtomicLong onewayCost,
            Consumer<RelayProcess> prepare) {
        this.number = number;
        this.window = new Window(this::brake, onewayCost);
        this.gateway = gateway;
        this.identity = identity;
        this.prepare = prepare;
    }

    /** Waits for something that nobody signals, for no longer than the grace. */
    static void lingerWhile(BooleanSupplier busy) {
        long deadline = Deadlines.after(GRACE);
        while (busy.getAsBoolean() && !Deadlines.isOver(deadline)) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
        }
    }

    /** Not for the loop. */
    RelayProcess process() throws RemoteException {
        RelayProcess open = process;
        return open != null ? open : open();
    }

    @Nullable
    RelayProcess ifOpen() {
        return process;
    }

    boolean isDead() {
        return dead;
    }

    /** Waits while it is dead and its peers cannot see that yet. */
    void awaitClosing() {
        lingerWhile(() -> dead && !closed);
    }

    /** From now on its objects refuse calls. */
    void markDead() {
        dead = true;
        window.close();
    }

    /** Delivers what its process has sent and answered, and then dies for this world to see. */
    void close() {
        lingerWhile(() -> undelivered.get() > 0);
        synchronized (this) {
            closed = true;
        }
        RelayProcess open = process;
        if (open != null) {
            open.facade().shutdown(GRACE);
            gateway.standInIds().remove(open.id());
        }
    }

    private synchronized RelayProcess open() throws RemoteException {
        RelayProcess open = process;
        if (open != null) {
            return open;
        }
        if (closed) {
            throw new CallRefusedException("The call did not run: the process behind the gateway has gone");
        }
        try {
            open = new RelayProcess(gateway.driver().open(gateway.config()));
        } catch (UncheckedIOException | IllegalStateException e) {
            throw LinkLimits.refusal("The gateway cannot open a process: " + e.getMessage());
        }
        open.wear(identity.uid(), identity.label());
        gateway.standInIds().add(open.id());
        prepare.accept(open);
        process = open;
        return open;
    }

    private void brake(long processId, boolean on) {
        RelayProcess open = process;
        if (open != null) {
            open.withholdRoom(processId, on);
        }
    }
}
