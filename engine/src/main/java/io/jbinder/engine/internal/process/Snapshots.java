package io.jbinder.engine.internal.process;

import io.jbinder.engine.Binder;
import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.journal.TransactionLog;
import io.jbinder.engine.internal.objects.Node;
import io.jbinder.engine.internal.objects.NodeTable;
import io.jbinder.engine.internal.objects.RefTable;
import io.jbinder.engine.internal.pool.ThreadPool;
import io.jbinder.platform.internal.os.Self;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Collects a {@link ProcessSnapshot}. */
final class Snapshots {
    private Snapshots() {}

    static ProcessSnapshot of(PeerTable peers, NodeTable nodes, RefTable refs, ThreadPool pool, TransactionLog log) {
        Map<String, Long> commands = peers.commandCounts();
        commands.put("BR_SPAWN_LOOPER", (long) pool.spawnedThreads());
        commands.put("BR_DEAD_BINDER", log.deathNotices());
        return new ProcessSnapshot(
                Self.PID,
                Self.UID,
                pool.snapshot(),
                describe(peers),
                describe(nodes),
                describe(refs),
                Collections.unmodifiableMap(commands),
                log.recent(),
                log.failed());
    }

    private static List<ProcessSnapshot.Peer> describe(PeerTable peers) {
        return peers.connections().stream()
                .flatMap(connection -> connection.snapshot().stream())
                .sorted(Comparator.comparingInt(ProcessSnapshot.Peer::pid))
                .toList();
    }

    private static List<ProcessSnapshot.Node> describe(NodeTable nodes) {
        return nodes.held().entrySet().stream()
                .map(entry -> describe(entry.getKey(), entry.getValue()))
                .sorted(Comparator.comparingLong(ProcessSnapshot.Node::id))
                .toList();
    }

    private static ProcessSnapshot.Node describe(Node node, List<Peer> holders) {
        Binder binder = node.binder();
        String descriptor = binder == null ? null : binder.getInterfaceDescriptor();
        List<Integer> pids = holders.stream().map(Peer::pid).sorted().toList();
        return new ProcessSnapshot.Node(
                node.key().id(),
                descriptor == null ? "" : descriptor,
                pids,
                node.lane().size());
    }

    private static List<ProcessSnapshot.Reference> describe(RefTable refs) {
        return refs.all().stream()
                .map(ref -> new ProcessSnapshot.Reference(
                        ref.handle(), ref.owner().pid(), ref.key().id(), !ref.isGone()))
                .sorted(Comparator.comparingInt(ProcessSnapshot.Reference::handle))
                .toList();
    }
}
