package io.jbinder.engine.internal.journal;

import io.jbinder.engine.ProcessSnapshot;
import io.jbinder.engine.internal.wire.Header;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.internal.text.Printable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** The last calls of a process, and the last that failed. */
public final class TransactionLog {
    private static final int LENGTH = 32;
    private static final int WORDS = 3;
    private static final long MIXER = 0x9E37_79B9_7F4A_7C15L;

    /** Written with no lock and no fence, so that it can always be on. Calls at the same instant may lose an entry. */
    private final long[] recent = new long[LENGTH * WORDS];

    private final Deque<ProcessSnapshot.Transaction> failed = new ArrayDeque<>(LENGTH + 1);
    private final AtomicLong deathNotices = new AtomicLong();
    private long recorded;

    // The last oneway call's digest, how many entries in a row it has, and the same digest once it has them all.
    private long lastDigest;
    private int repeats;
    private long fullOf;

    public void record(boolean incoming, int pid, Header call) {
        record(incoming, pid, call.target, call.code, call.flags, call.size);
    }

    /** The size of an incoming call is kept as its complement. */
    public void record(boolean incoming, int pid, long node, int code, int flags, int size) {
        int at = ((int) recorded++ & (LENGTH - 1)) * WORDS;
        recent[at + 2] = pack(pid, incoming ? ~size : size);
        recent[at + 1] = pack(flags, code);
        recent[at] = node;
        repeats = 0;
        fullOf = 0;
    }

    /** The same for a call of a stream. Once the log is full of its like, it would change nothing, and is left out. */
    public void recordOneway(boolean incoming, int pid, long node, int code, int size) {
        // Calls that differ and have one digest would only be missing from the log.
        long digest = (node * MIXER + pack(pid, code)) * MIXER + (incoming ? ~size : size);
        if (digest != fullOf) {
            int alike = digest == lastDigest ? repeats + 1 : 1;
            record(incoming, pid, node, code, IBinder.FLAG_ONEWAY, size);
            lastDigest = digest;
            repeats = alike;
            fullOf = alike >= LENGTH ? digest : 0;
        }
    }

    public synchronized void failed(boolean incoming, int pid, long node, int code, int flags, int size, String why) {
        if (failed.size() == LENGTH) {
            failed.remove();
        }
        failed.add(new ProcessSnapshot.Transaction(incoming, pid, node, code, flags, size, Printable.of(why)));
    }

    public void countDeathNotice() {
        deathNotices.incrementAndGet();
    }

    public long deathNotices() {
        return deathNotices.get();
    }

    public synchronized List<ProcessSnapshot.Transaction> failed() {
        return List.copyOf(failed);
    }

    public List<ProcessSnapshot.Transaction> recent() {
        long end = recorded;
        List<ProcessSnapshot.Transaction> entries = new ArrayList<>();
        for (long i = Math.max(0, end - LENGTH); i < end; i++) {
            int at = ((int) i & (LENGTH - 1)) * WORDS;
            long call = recent[at + 1];
            long sender = recent[at + 2];
            int size = (int) sender;
            entries.add(new ProcessSnapshot.Transaction(
                    size < 0,
                    (int) (sender >> 32),
                    recent[at],
                    (int) call,
                    (int) (call >> 32),
                    Math.max(size, ~size),
                    null));
        }
        return List.copyOf(entries);
    }

    private static long pack(int high, int low) {
        return (long) high << 32 | Integer.toUnsignedLong(low);
    }
}
