package io.jbinder.engine.internal.objects;

import io.jbinder.engine.internal.flow.Peer;
import io.jbinder.engine.internal.wire.Command;
import io.jbinder.engine.internal.wire.ProtocolException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The references of a process, and the hand-over of references between three.
 *
 * <pre>
 *   lender ── parcel: owner, key, loan ──▶ borrower ── BC_ACQUIRE key ──▶ owner
 *   lender ◀───── BC_ACQUIRE_DONE loan ─── borrower ◀─ BC_ACQUIRE_RESULT ─┘
 * </pre>
 *
 * The lender keeps its own hold until the loan is returned. Nobody waits for any of this but a call to the object.
 */
public final class RefTable {
    /** A lender's hold that is to be returned. */
    public record Loan(Peer lender, long id) {
        void giveBack() {
            lender.send(Command.ACQUIRE_DONE, id, 0, 0);
        }
    }

    /** A claim that the owner has not answered. It pins its reference. */
    private static final class Claim {
        final Ref ref;
        final List<Loan> loans = new ArrayList<>(1);
        boolean sent;

        Claim(Ref ref) {
            this.ref = ref;
        }
    }

    /** This process's dealings with one living peer. */
    private static final class Account {
        final Map<NodeKey, Ref> refs = new HashMap<>();
        final Map<NodeKey, Claim> claims = new HashMap<>();
        final Map<Long, Ref> lent = new HashMap<>();

        /** References that exist because this peer sent them, and its loans that are not yet returned. */
        int introduced;
    }

    private final String holder;
    private final Face.Factory faces;
    private final int limitPerPeer;
    private final Map<Peer, Account> accounts = new HashMap<>();
    private final Set<Ref> all = new HashSet<>();
    private final BitSet handles = new BitSet();
    private int lowestFreeHandle = 1;
    private long lastLoan;

    /** The holder is the name of this table's process. */
    public RefTable(String holder, Face.Factory faces, int limitPerPeer) {
        this.holder = holder;
        this.faces = faces;
        this.limitPerPeer = limitPerPeer;
    }

    public synchronized List<Ref> all() {
        return List.copyOf(all);
    }

    String holder() {
        return holder;
    }

    public int limitPerPeer() {
        return limitPerPeer;
    }

    public synchronized boolean hasRoomFor(Peer introducer, int references) {
        return account(introducer).introduced + (long) references <= limitPerPeer;
    }

    /** The owner has sent its object, and counted us. Returns the reference, pinned. */
    public synchronized Ref receive(Peer owner, NodeKey key) {
        Ref ref = pin(owner, key, owner);
        ref.timesCounted++;
        ref.markHeld();
        return ref;
    }

    /** Returns a pinned reference at once, and asks the owner to count us if it has not. */
    public Ref claim(Peer owner, NodeKey key, @Nullable Loan loan) {
        Ref ref;
        boolean settled;
        boolean ask = false;
        synchronized (this) {
            ref = pin(owner, key, loan == null ? null : loan.lender());
            if (key.isRoot()) {
                ref.markHeld();
            }
            settled = ref.isHeld() || owner.isDead();
            if (!settled) {
                Claim claim = account(owner).claims.computeIfAbsent(key, unclaimed -> new Claim(ref.pinAgain()));
                if (loan != null) {
                    claim.loans.add(loan);
                    account(loan.lender()).introduced++;
                }
                ask = !claim.sent && owner.isConnected();
                claim.sent |= ask;
            }
        }
        if (ask) {
            sendClaim(owner, key);
        } else if (settled && loan != null) {
            loan.giveBack();
        }
        return ref;
    }

    public void onClaimResult(Peer owner, NodeKey key, boolean granted) {
        Claim claim;
        synchronized (this) {
            claim = account(owner).claims.remove(key);
            if (claim == null) {
                throw new ProtocolException("the answer to a claim that was not made");
            }
            if (granted) {
                claim.ref.timesCounted++;
                claim.ref.markHeld();
            } else {
                account(owner).refs.remove(key, claim.ref);
            }
        }
        if (!granted) {
            bury(claim.ref);
        }
        settle(claim);
    }

    /** Pins the reference until the borrower returns the loan or dies. Returns the loan's id, or 0 past the limit. */
    public synchronized long lend(Ref ref, Peer borrower) {
        Map<Long, Ref> lent = account(borrower).lent;
        if (lent.size() >= limitPerPeer) {
            return 0;
        }
        lastLoan++;
        // Asked after the account was fetched: if the borrower lives now, onDeath will find the loan.
        if (!borrower.isDead()) {
            lent.put(lastLoan, ref.pinAgain());
        }
        return lastLoan;
    }

    /** False if there is no such loan. */
    public boolean endLoan(Peer borrower, long loanId) {
        Ref ref;
        synchronized (this) {
            ref = account(borrower).lent.remove(loanId);
        }
        if (ref != null) {
            ref.unpin();
        }
        return ref != null;
    }

    public void onConnected(Peer owner) {
        List<Claim> unsent;
        synchronized (this) {
            unsent = account(owner).claims.values().stream()
                    .filter(claim -> !claim.sent)
                    .toList();
            unsent.forEach(claim -> claim.sent = true);
        }
        unsent.forEach(claim -> sendClaim(owner, claim.ref.key()));
    }

    public void onDeath(Peer peer) {
        Account account;
        synchronized (this) {
            account = accounts.remove(peer);
        }
        if (account != null) {
            account.refs.values().stream()
                    .sorted(Comparator.comparingInt(Ref::handle))
                    .forEach(RefTable::bury);
            account.claims.values().forEach(this::settle);
            account.lent.values().forEach(Ref::unpin);
        }
    }

    Face newFace(Ref ref) {
        return faces.newFace(ref);
    }

    void retire(Ref ref) {
        long count;
        synchronized (this) {
            all.remove(ref);
            account(ref.owner()).refs.remove(ref.key(), ref);
            if (ref.introducer != null) {
                account(ref.introducer).introduced--;
            }
            if (ref.handle() != 0) {
                handles.clear(ref.handle());
                lowestFreeHandle = Math.min(lowestFreeHandle, ref.handle());
            }
            count = ref.key().isRoot() ? 0 : ref.timesCounted;
        }
        if (count > 0) {
            ref.owner().send(Command.RELEASE, ref.key().id(), count, 0);
        }
    }

    /** A dying peer's account lasts until {@link #onDeath}; after that, each use gets one that nobody keeps. */
    private Account account(Peer peer) {
        Account account = accounts.get(peer);
        if (account == null) {
            account = new Account();
            if (!peer.isDead()) {
                accounts.put(peer, account);
            }
        }
        return account;
    }

    private Ref pin(Peer owner, NodeKey key, @Nullable Peer introducer) {
        Map<NodeKey, Ref> refs = account(owner).refs;
        Ref ref = refs.get(key);
        if (ref != null && ref.tryPin()) {
            return ref;
        }
        ref = new Ref(this, owner, key, key.isRoot() ? 0 : takeHandle(), introducer);
        refs.put(key, ref);
        all.add(ref);
        if (introducer != null) {
            account(introducer).introduced++;
        }
        if (owner.isDead()) {
            ref.markGone();
        }
        return ref;
    }

    private int takeHandle() {
        lowestFreeHandle = handles.nextClearBit(lowestFreeHandle);
        handles.set(lowestFreeHandle);
        return lowestFreeHandle;
    }

    private void settle(Claim claim) {
        synchronized (this) {
            claim.loans.forEach(loan -> account(loan.lender()).introduced--);
        }
        claim.loans.forEach(Loan::giveBack);
        claim.ref.unpin();
    }

    private static void sendClaim(Peer owner, NodeKey key) {
        owner.send(Command.ACQUIRE, key.id(), key.secretHigh(), key.secretLow());
    }

    private static void bury(Ref ref) {
        ref.markGone();
        Face proxy = ref.livingProxy();
        if (proxy != null) {
            proxy.links().announce();
        }
    }
}
