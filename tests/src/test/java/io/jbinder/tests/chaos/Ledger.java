package io.jbinder.tests.chaos;

import io.jbinder.engine.CallRefusedException;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.RemoteException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * What the JVMs of a run tell each other without the library, in files that outlast a kill: counts, who is about to be
 * killed, and findings. Each JVM that is started is a <i>life</i>, with a number and a row of its own.
 */
final class Ledger {
    enum Count {
        TWO_WAY("two-way calls answered and checked"),
        ONEWAY("oneway calls run and checked"),
        TYPED_TWO_WAY("of the two-way calls were typed"),
        TYPED_ONEWAY("of the oneway calls were typed"),
        NESTED("nested calls that found their thread"),
        RELAYED("calls relayed by a middleman"),
        OBJECTS("objects that went round and came home"),
        DESCRIPTORS("descriptors received"),
        LARGE("payloads through the arena"),
        IN_PLACE("large requests written in place"),
        TIMED_OUT("calls that met their deadline"),
        OVERFLOWS("calls that met the end of a stack"),
        DEAD("calls that met a death"),
        REFUSED("of those were refused by a shutdown"),
        FULL_HEAP("calls that met a full heap");

        /** Those that a run with no kill, shutdown or full heap has too. */
        static final Set<Count> ORDINARY = EnumSet.range(TWO_WAY, OVERFLOWS);

        final String meaning;

        Count(String meaning) {
            this.meaning = meaning;
        }
    }

    private static final int MAX_LIVES = 1 << 16;
    private static final int ROW = 256;
    private static final int DOOMED = ROW - Long.BYTES;
    private static final int WOUNDED = DOOMED - Long.BYTES;

    private final UnsafeBuffer rows;
    private final Path findings;
    private final int life;

    Ledger(Path directory, int life) throws IOException {
        try (FileChannel file = FileChannel.open(
                directory.resolve("ledger"),
                StandardOpenOption.CREATE,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE)) {
            this.rows = new UnsafeBuffer(file.map(FileChannel.MapMode.READ_WRITE, 0, MAX_LIVES * ROW));
        }
        this.findings = directory.resolve("findings");
        this.life = life;
    }

    int life() {
        return life;
    }

    void count(Count count) {
        count(count, 1);
    }

    void count(Count count, int times) {
        rows.getAndAddLong(life * ROW + count.ordinal() * Long.BYTES, times);
    }

    long total(Count count, int lastLife) {
        return IntStream.rangeClosed(1, lastLife)
                .mapToLong(each -> rows.getLongVolatile(each * ROW + count.ordinal() * Long.BYTES))
                .sum();
    }

    /** Comes before the kill, so that every true death is in the ledger before anybody can see it. */
    void doom(int victim) {
        rows.putLongVolatile(victim * ROW + DOOMED, 1);
    }

    boolean isDoomed(int other) {
        return rows.getLongVolatile(other * ROW + DOOMED) != 0;
    }

    /**
     * Comes before a heap is filled. From then on that life may lose calls and channels, and its word counts no more.
     */
    void wound(int victim) {
        rows.putLongVolatile(victim * ROW + WOUNDED, 1);
        doom(victim);
    }

    boolean isWounded(int other) {
        return rows.getLongVolatile(other * ROW + WOUNDED) != 0;
    }

    /** A failure is a finding unless it is a full heap's, or the death of a life that the call depended on. */
    void explain(RemoteException death, int... lives) {
        if (!(death instanceof DeadObjectException)) {
            // A healthy JVM that ran out of memory would say so in its log.
            if (String.valueOf(death.getMessage())
                    .matches("(?s).*(OutOfMemoryError|heap may be full|NoClassDefFoundError).*")) {
                count(Count.FULL_HEAP);
            } else {
                report(death);
            }
            return;
        }
        count(Count.DEAD);
        if (death instanceof CallRefusedException) {
            count(Count.REFUSED);
        }
        if (!isDoomed(life) && Arrays.stream(lives).noneMatch(this::isDoomed)) {
            report("took the living " + Arrays.toString(lives) + " for dead: " + death.getMessage());
        }
    }

    void report(Throwable unexpected) {
        report(unexpected + " at "
                + Arrays.stream(unexpected.getStackTrace()).limit(8).toList());
    }

    void report(String finding) {
        if (isWounded(life)) {
            return;
        }
        try {
            Files.writeString(
                    findings,
                    "life " + life + ": " + finding + "\n",
                    StandardOpenOption.CREATE,
                    StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    String findings() throws IOException {
        return Files.exists(findings) ? Files.readString(findings) : "";
    }
}
