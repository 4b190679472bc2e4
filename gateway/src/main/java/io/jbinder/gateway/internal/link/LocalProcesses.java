package io.jbinder.gateway.internal.link;

import io.jbinder.engine.internal.seam.RelayProcess;
import io.jbinder.gateway.internal.wire.Frame;
import io.jbinder.parcel.RemoteException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The processes of this world that the peer knows of, by their numbers on the link. For any thread. */
final class LocalProcesses {
    static final class Member {
        final int number;
        final long id;
        private volatile boolean dead;

        Member(int number, long id) {
            this.number = number;
            this.id = id;
        }

        boolean isDead() {
            return dead;
        }
    }

    private final StandIn keeper;
    private final Outbound out;
    private final Map<Long, Member> byId = new ConcurrentHashMap<>();
    private int lastNumber;

    LocalProcesses(StandIn keeper, Outbound out) {
        this.keeper = keeper;
        this.out = out;
    }

    /** Introduces the process to the peer, unless that has been done. */
    Member of(long processId) throws RemoteException {
        Member known = byId.get(processId);
        return known != null ? known : introduce(processId, keeper.process());
    }

    /** Null unless this is the first news of a member's death. For the loop. */
    @Nullable
    Member markDead(long processId) {
        Member member = byId.get(processId);
        if (member == null || member.dead) {
            return null;
        }
        member.dead = true;
        return member;
    }

    synchronized void announceDeath(Member member) {
        byId.remove(member.id);
        out.send(new Frame.Died(member.number));
    }

    private Member introduce(long processId, RelayProcess watcher) throws RemoteException {
        Member member;
        synchronized (this) {
            member = byId.get(processId);
            if (member != null) {
                return member;
            }
            if (byId.size() == LinkLimits.PROCESSES) {
                throw LinkLimits.refusal("A gateway's link serves at most " + LinkLimits.PROCESSES + " processes");
            }
            member = new Member(++lastNumber, processId);
            out.send(new Frame.Joined(member.number));
            byId.put(processId, member);
        }
        watcher.watch(processId);
        return member;
    }
}
