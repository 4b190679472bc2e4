package io.jbinder.engine.internal.inspect;

import io.jbinder.engine.Binder;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.engine.internal.object.Node;
import io.jbinder.engine.internal.process.Connection;
import io.jbinder.engine.internal.process.LocalProcess;
import io.jbinder.engine.internal.process.Peer;
import io.jbinder.engine.internal.support.Self;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Collects a {@link ProcessSnapshot}. */
public final class Snapshots {
    private Snapshots() {}

    public static ProcessSnapshot of(LocalProcess process) {
        Map<String, Long> commands = process.peers().commandCounts();
        commands.put("BR_SPAWN_LOOPER", (long) process.pool().spawnedThreads());
        commands.put("BR_DEAD_BINDER", process.log().deathNotices());
        return new ProcessSnapshot(
                Self.PID,
                Self.UID,
                process.pool().snapshot(),
                peers(process),
                nodes(process),
                references(process),
                Collections.unmodifiableMap(commands),
                process.log().recent(),
                process.log().failed());
    }

    private static List<ProcessSnapshot.Peer> peers(LocalProcess process) {
        List<ProcessSnapshot.Peer> peers = new ArrayList<>();
        for (Connection connection : process.peers().connections()) {
            if (connection.channel().retain()) {
                try {
                    // Frees are read only when they are needed, which they are now.
                    connection.inbox().pollRing();
                    peers.add(connection.outbox().snapshot());
                } finally {
                    connection.channel().release();
                }
            }
        }
        return peers.stream()
                .sorted(Comparator.comparingInt(ProcessSnapshot.Peer::pid))
                .toList();
    }

    private static List<ProcessSnapshot.Node> nodes(LocalProcess process) {
        return process.nodes().held().entrySet().stream()
                .map(entry -> describe(entry.getKey(), entry.getValue()))
                .sorted(Comparator.comparingLong(ProcessSnapshot.Node::id))
                .toList();
    }

    private static ProcessSnapshot.Node describe(Node node, List<Peer> holders) {
        Binder binder = node.binder();
        String descriptor = binder == null ? null : binder.getInterfaceDescriptor();
        List<Integer> pids = holders.stream()
                .map(holder -> holder.credentials().pid())
                .sorted()
                .toList();
        return new ProcessSnapshot.Node(
                node.key().id(),
                descriptor == null ? "" : descriptor,
                pids,
                node.lane().size());
    }

    private static List<ProcessSnapshot.Reference> references(LocalProcess process) {
        return process.refs().all().stream()
                .map(ref -> new ProcessSnapshot.Reference(
                        ref.handle(), ref.owner().credentials().pid(), ref.key().id(), !ref.isGone()))
                .sorted(Comparator.comparingInt(ProcessSnapshot.Reference::handle))
                .toList();
    }
}
