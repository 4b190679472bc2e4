package io.jbinder.parcel.internal.slot;

/** The bounds check for a value in a run. Generated code passes constants, so the JIT makes it once and drops it. */
final class Runs {
    private Runs() {}

    static long at(long run, int runSize, int offset, int length) {
        if (offset < 0 || offset > runSize - length) {
            throw outside(runSize, offset);
        }
        return run + offset;
    }

    private static IndexOutOfBoundsException outside(int runSize, int offset) {
        return new IndexOutOfBoundsException("No such value at " + offset + " in a run of " + runSize + " bytes");
    }
}
