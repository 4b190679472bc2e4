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
        boolean pins;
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

    synchronized boolean holds(Peer owner, NodeKey key) {
        return account(owner).refs.containsKey(key);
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
        Ref ref = null;
        try {
            boolean settled;
            boolean ask;
            synchronized (this) {
                ref = pin(owner, key, loan == null ? null : loan.lender());
                if (key.isRoot()) {
                    ref.markHeld();
                }
                settled = ref.isHeld() || owner.isDead();
                ask = !settled && enterClaim(ref, loan);
            }
            if (ask) {
                sendClaim(owner, key);
            } else if (settled && loan != null) {
                loan.giveBack();
            }
            return ref;
        } catch (RuntimeException | Error e) {
            // A claim that is half entered would never be answered.
            owner.fail(e);
            if (ref != null) {
                ref.unpin();
            }
            throw e;
        }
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
        try {
            if (!granted) {
                bury(claim.ref);
            }
        } finally {
            settle(claim);
        }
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
            Long id = lastLoan;
            try {
                lent.put(id, ref);
            } finally {
                // A map that fails to grow has the entry already.
                if (lent.containsKey(id)) {
                    ref.pinAgain();
                }
            }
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

    /** It may be called again after an error, so the account goes last. No claim or loan is added to it any more. */
    public void onDeath(Peer peer) {
        Account account;
        List<Ref> owned;
        List<Claim> claims;
        List<Long> loans;
        synchronized (this) {
            account = accounts.get(peer);
            if (account == null) {
                return;
            }
            owned = new ArrayList<>(account.refs.values());
            claims = new ArrayList<>(account.claims.values());
            loans = new ArrayList<>(account.lent.keySet());
        }
        owned.sort(Comparator.comparingInt(Ref::handle));
        owned.forEach(RefTable::bury);
        for (Claim claim : claims) {
            if (withdraw(account, claim)) {
                settle(claim);
            }
        }
        loans.forEach(loan -> endLoan(peer, loan));
        synchronized (this) {
            accounts.remove(peer);
        }
    }

    Face newFace(Ref ref) {
        return faces.newFace(ref);
    }

    void retire(Ref ref) {
        long count;
        synchronized (this) {
            all.remove(ref);
            Account account = accounts.get(ref.owner());
            if (account != null) {
                account.refs.remove(ref.key(), ref);
            }
            uncountIntroduced(ref.introducer);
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
        Account sponsor = introducer == null ? null : account(introducer);
        ref = new Ref(this, owner, key, key.isRoot() ? 0 : freeHandle(), introducer);
        try {
            refs.put(key, ref);
            all.add(ref);
            handles.set(ref.handle());
        } catch (OutOfMemoryError e) {
            refs.remove(key);
            all.remove(ref);
            throw e;
        }
        if (sponsor != null) {
            sponsor.introduced++;
        }
        if (owner.isDead()) {
            ref.markGone();
        }
        return ref;
    }

    private int freeHandle() {
        lowestFreeHandle = handles.nextClearBit(lowestFreeHandle);
        return lowestFreeHandle;
    }

    /** Returns whether the owner is to be asked now. */
    private boolean enterClaim(Ref ref, @Nullable Loan loan) {
        Claim claim = account(ref.owner()).claims.computeIfAbsent(ref.key(), unclaimed -> new Claim(ref));
        if (!claim.pins) {
            claim.pins = true;
            ref.pinAgain();
        }
        if (loan != null) {
            Account lender = account(loan.lender());
            claim.loans.add(loan);
            lender.introduced++;
        }
        boolean ask = !claim.sent && ref.owner().isConnected();
        claim.sent |= ask;
        return ask;
    }

    private synchronized boolean withdraw(Account account, Claim claim) {
        return account.claims.remove(claim.ref.key(), claim);
    }

    private synchronized void uncountIntroduced(@Nullable Peer introducer) {
        Account account = accounts.get(introducer);
        if (account != null) {
            account.introduced--;
        }
    }

    /** It needs no memory. */
    private void settle(Claim claim) {
        for (int i = 0; i < claim.loans.size(); i++) {
            uncountIntroduced(claim.loans.get(i).lender());
            claim.loans.get(i).giveBack();
        }
        if (claim.pins) {
            claim.ref.unpin();
        }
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
