package io.jbinder.tests.chaos;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Checks all that it is sent. */
final class TallyService implements Tally {
    private final Ledger ledger;
    private final Consumer<Note> runOnce;
    private final Map<Integer, Integer> oneways = new ConcurrentHashMap<>();

    TallyService(Ledger ledger, Consumer<Note> runOnce) {
        this.ledger = ledger;
        this.runOnce = runOnce;
    }

    Map<Integer, Integer> counts() {
        return new HashMap<>(oneways);
    }

    void forgetTheDead() {
        oneways.keySet().removeIf(sender -> ledger.isDoomed(Note.lifeOf(sender)));
    }

    @Override
    public Slip echo(Slip slip) {
        try {
            runOnce.accept(slip.checked());
        } catch (AssertionError e) {
            ledger.report(e);
        }
        return Slip.of(slip.note().answer());
    }

    @Override
    public void count(int sender, int number, long checksum) {
        int expected = Objects.requireNonNullElse(oneways.put(sender, number + 1), 0);
        if ((number != expected && !ledger.isWounded(Note.lifeOf(sender)))
                || checksum != Tally.checksum(sender, number)) {
            ledger.report("typed oneway " + expected + " was due from " + sender + ", not " + number + " " + checksum);
        }
        ledger.count(Ledger.Count.ONEWAY);
        ledger.count(Ledger.Count.TYPED_ONEWAY);
    }

    @Override
    public void countSlip(Slip slip) {
        Note note = slip.checked();
        count(note.sender(), note.number(), Tally.checksum(note.sender(), note.number()));
    }

    @Override
    public int counted(int sender) {
        return oneways.getOrDefault(sender, 0);
    }
}
