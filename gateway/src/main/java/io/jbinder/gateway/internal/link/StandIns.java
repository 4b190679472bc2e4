package io.jbinder.gateway.internal.link;

import io.jbinder.engine.internal.seam.RelayProcess;
import io.jbinder.gateway.internal.trust.Users;
import io.jbinder.gateway.internal.wire.BadFrameException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The stand-ins of a link. The loop adds and removes them, and any thread may look. */
final class StandIns {
    /** It stands for the other gateway itself. It holds all that the link holds, and watches for deaths. */
    final StandIn keeper;

    private final Surroundings gateway;
    private final Users.Identity identity;
    private final AtomicLong onewayCost = new AtomicLong();
    private final Map<Integer, StandIn> living = new ConcurrentHashMap<>();
    private final Set<StandIn> unclosed = ConcurrentHashMap.newKeySet();

    /** The listener hears of the deaths of this world's processes, on any thread. */
    StandIns(Surroundings gateway, Users.Identity identity, LongConsumer onDeath) {
        this.gateway = gateway;
        this.identity = identity;
        this.keeper = new StandIn(0, gateway, identity, onewayCost, process -> process.tellOfDeaths(onDeath));
    }

    void add(int number) {
        // Those that are closing count too, or a peer could open processes faster than they go.
        if (living.size() == LinkLimits.PROCESSES || unclosed.size() == 2 * LinkLimits.PROCESSES) {
            throw new BadFrameException("more than " + LinkLimits.PROCESSES + " processes");
        }
        StandIn added = new StandIn(
                number,
                gateway,
                identity,
                onewayCost,
                process -> process.facade().startThreadPool());
        if (living.putIfAbsent(number, added) != null) {
            throw new BadFrameException("the process " + number + " twice");
        }
        unclosed.add(added);
    }

    /** Null if it has died. */
    @Nullable
    StandIn find(int number) {
        return living.get(number);
    }

    /** The keeper makes the calls that a process's death has overtaken. */
    StandIn caller(int number) {
        return living.getOrDefault(number, keeper);
    }

    List<StandIn> living() {
        return List.copyOf(living.values());
    }

    /** The action runs when the stand-in has closed. */
    void bury(StandIn dead, Runnable then) {
        living.remove(dead.number);
        dead.markDead();
        gateway.workers().execute(() -> {
            try {
                dead.close();
            } finally {
                unclosed.remove(dead);
                then.run();
            }
        });
    }

    /** For a link that has ended. Each closes within its graces. */
    void awaitClosed() {
        while (!unclosed.isEmpty() && !Thread.currentThread().isInterrupted()) {
            StandIn.lingerWhile(() -> !unclosed.isEmpty());
        }
    }

    boolean mayHaveCallsOf(long processId) {
        return unclosed.stream().map(StandIn::ifOpen).anyMatch(each -> each != null && each.mayHaveCallsOf(processId));
    }

    /** The stand-in's process that has this id, or null if it is no stand-in of this link. */
    @Nullable
    RelayProcess withId(long processId) {
        return !gateway.standInIds().contains(processId)
                ? null
                : unclosed.stream()
                        .map(StandIn::ifOpen)
                        .filter(each -> each != null && each.id() == processId)
                        .findAny()
                        .orElse(null);
    }
}
