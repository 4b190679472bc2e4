package io.jbinder.engine.internal.process;

import io.jbinder.engine.internal.calls.thread.Admission;
import io.jbinder.engine.internal.objects.NodeTable;
import io.jbinder.engine.internal.pool.ThreadPool;
import io.jbinder.engine.internal.wire.Departure;
import io.jbinder.platform.internal.jvm.Deadlines;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Brings a process's work to an end, step by step as {@link Departure} has them. Closing it is left to the caller. */
final class Shutdown {
    /** Nothing on a call's way tells a shutdown that it has ended, so that no call pays for that. */
    private static final long LOOK_NS = 1_000_000;

    private final Admission admission;
    private final PeerTable peers;
    private final NodeTable nodes;
    private final ThreadPool pool;
    private final long deadline;

    Shutdown(Admission admission, PeerTable peers, NodeTable nodes, ThreadPool pool, long deadline) {
        this.admission = admission;
        this.peers = peers;
        this.nodes = nodes;
        this.pool = pool;
        this.deadline = deadline;
    }

    /** False if the deadline passed first, the thread was interrupted, or somebody closed the process. */
    boolean finishWork() {
        if (!reach(Departure.CLOSING) || !reach(Departure.SEALED)) {
            return false;
        }
        admission.advanceTo(Departure.DONE);
        return true;
    }

    private boolean reach(int step) {
        admission.advanceTo(step);
        Map<Connection, BooleanSupplier> drains = new HashMap<>();
        while (true) {
            pool.serveIfOwnLoop();
            boolean done = isDone(step, drains);
            // A process that has closed has no connections, and would pass for done.
            if (pool.isClosed()) {
                return admission.departure() == Departure.DONE;
            }
            if (done || Deadlines.isOver(deadline)) {
                return done;
            }
            LockSupport.parkNanos(this, LOOK_NS);
        }
    }

    /** It looks in the order in which a call moves, so that none slips between two looks. */
    private boolean isDone(int step, Map<Connection, BooleanSupplier> drains) {
        List<Connection> connections = peers.connections();
        boolean drained = true;
        for (Connection connection : connections) {
            // One that is just being made may not have been shown the step, which must come before the look.
            connection.announce(step);
            drained &=
                    drains.computeIfAbsent(connection, Connection::whenDrained).getAsBoolean();
        }
        return drained
                && pool.isIdle()
                && !nodes.hasOneways()
                && (step == Departure.CLOSING || pool.isSystemIdle())
                && pool.isIdle()
                && peers.connections().stream().allMatch(Connection::hasSentAll);
    }
}
