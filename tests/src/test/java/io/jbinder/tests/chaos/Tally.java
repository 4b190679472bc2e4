package io.jbinder.tests.chaos;

import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.Oneway;
import io.jbinder.parcel.RemoteException;
import java.util.Arrays;

/** The typed side of a {@link Service}, whose small calls take no parcel. */
@BinderInterface
interface Tally {
    /** A note and its payload, which takes it past a slot now and then. */
    record Slip(Note note, byte[] payload) {
        static Slip of(Note note) {
            return new Slip(note, note.payload());
        }

        Note checked() {
            if (!Arrays.equals(payload, note.payload())) {
                throw new AssertionError("wrong payload in " + note);
            }
            return note;
        }
    }

    Slip echo(Slip slip) throws RemoteException;

    @Oneway
    void count(int sender, int number, long checksum) throws RemoteException;

    @Oneway
    void countSlip(Slip slip) throws RemoteException;

    /** How many of the sender's oneway calls have run. */
    int counted(int sender) throws RemoteException;

    static long checksum(int sender, int number) {
        return ((long) sender << Integer.SIZE | number) * 0x9E37_79B9_7F4A_7C15L;
    }
}
