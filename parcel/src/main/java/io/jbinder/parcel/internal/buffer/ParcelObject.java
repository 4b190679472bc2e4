package io.jbinder.parcel.internal.buffer;

/** An entry of a parcel's object table. The entry, never the 24 bytes that stand for it, says what travels. */
public interface ParcelObject {
    /** Bytes that an object takes in the data. */
    int FLAT_SIZE = 24;

    /** An entry for another parcel, with a hold of its own. */
    ParcelObject duplicate();

    /** Lets go of what the entry holds. Called once, from any thread. */
    void close();
}
