package io.jbinder.engine.internal.inspect;

import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.engine.internal.channel.Header;
import io.jbinder.engine.internal.process.Peer;
import io.jbinder.parcel.internal.text.Printable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** The last calls of a process, and the last that failed. */
public final class TransactionLog {
    private static final int LENGTH = 32;
    private static final int WORDS = 4;

    /** Written with no lock and no fence, so that it can always be on. Calls at the same instant may lose an entry. */
    private final long[] recent = new long[LENGTH * WORDS];

    private final Deque<ProcessSnapshot.Transaction> failed = new ArrayDeque<>();
    private final AtomicLong deathNotices = new AtomicLong();
    private long recorded;

    public void record(boolean incoming, Peer peer, Header call) {
        int at = ((int) recorded++ & (LENGTH - 1)) * WORDS;
        recent[at] = call.target;
        recent[at + 1] = pack(call.code, call.flags);
        recent[at + 2] = pack(peer.credentials().pid(), call.size);
        recent[at + 3] = incoming ? 1 : 0;
    }

    public synchronized void failed(boolean incoming, Peer peer, long node, int code, int flags, int size, String why) {
        if (failed.size() == LENGTH) {
            failed.remove();
        }
        failed.add(new ProcessSnapshot.Transaction(
                incoming, peer.credentials().pid(), node, code, flags, size, Printable.of(why)));
    }

    public void countDeathNotice() {
        deathNotices.incrementAndGet();
    }

    long deathNotices() {
        return deathNotices.get();
    }

    synchronized List<ProcessSnapshot.Transaction> failed() {
        return List.copyOf(failed);
    }

    List<ProcessSnapshot.Transaction> recent() {
        long end = recorded;
        List<ProcessSnapshot.Transaction> entries = new ArrayList<>();
        for (long i = Math.max(0, end - LENGTH); i < end; i++) {
            int at = ((int) i & (LENGTH - 1)) * WORDS;
            long call = recent[at + 1];
            long sender = recent[at + 2];
            entries.add(new ProcessSnapshot.Transaction(
                    recent[at + 3] == 1,
                    (int) (sender >> 32),
                    recent[at],
                    (int) (call >> 32),
                    (int) call,
                    (int) sender,
                    null));
        }
        return List.copyOf(entries);
    }

    private static long pack(int high, int low) {
        return (long) high << 32 | Integer.toUnsignedLong(low);
    }
}
