package io.jbinder.engine;

import io.jbinder.platform.internal.vendor.Chronicle;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The inside of a process at about one moment. Its parts are read one after another while calls go on.
 *
 * @param commands how many commands were sent ({@code BC_…}) and received ({@code BR_…}) since the process opened
 * @param recent the last 32 calls made or served, oldest first
 * @param failed the last 32 calls that failed, oldest first
 */
public record ProcessSnapshot(
        int pid,
        int uid,
        Threads threads,
        List<Peer> peers,
        List<Node> nodes,
        List<Reference> references,
        Map<String, Long> commands,
        List<Transaction> recent,
        List<Transaction> failed) {

    /** What manages the memory in which large payloads lie. The bytes are the same either way. */
    public enum Arenas {
        CHRONICLE_BYTES,

        /** Chronicle cannot start in this JVM. */
        JDK
    }

    /** It is the same for all processes of a JVM. The first call may wait for Chronicle to start. */
    public Arenas arenas() {
        return Chronicle.canStart() ? Arenas.CHRONICLE_BYTES : Arenas.JDK;
    }

    // Written out, because for a record's own JDK 17 caches the class of threads, and so keeps the library's loader.

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof ProcessSnapshot that && parts().equals(that.parts());
    }

    @Override
    public final int hashCode() {
        return parts().hashCode();
    }

    @Override
    public final String toString() {
        return String.format(
                "ProcessSnapshot[pid=%s, uid=%s, threads=%s, peers=%s, nodes=%s, references=%s, commands=%s, "
                        + "recent=%s, failed=%s]",
                pid, uid, threads, peers, nodes, references, commands, recent, failed);
    }

    private List<Object> parts() {
        return Arrays.asList(pid, uid, threads, peers, nodes, references, commands, recent, failed);
    }

    /**
     * The pool.
     *
     * @param total threads that serve now, joined ones included
     * @param max the most that it can come to
     * @param queued calls and notices that wait for a thread
     */
    public record Threads(int total, int busy, int max, int queued) {}

    /**
     * A connected process, and this process's use of its region there.
     *
     * @param bytesInUse bytes of buffers that the peer has yet to free
     * @param onewayBytes bytes of oneway calls that the peer has yet to finish
     * @param waiting calls and replies that wait for room
     */
    public record Peer(
            int pid,
            int uid,
            int regionSize,
            long bytesInUse,
            int buffersInUse,
            long onewayBytes,
            int waiting,
            boolean spamSuspect) {}

    /** An object of this process that others hold, with one pid for each holding process. */
    public record Node(long id, String descriptor, List<Integer> holderPids, int queuedOneways) {}

    /** An object of another process that this one holds. The pid is 0 until its owner is connected. */
    public record Reference(int handle, int ownerPid, long nodeId, boolean alive) {}

    /**
     * One call.
     *
     * @param failure why it failed, or null
     */
    public record Transaction(
            boolean incoming,
            int peerPid,
            long nodeId,
            int code,
            int flags,
            int size,
            @Nullable String failure) {}
}
