package io.jbinder.tests.harness;

/** Fills the heap of this JVM. */
public final class Hoard {
    private static volatile Object[] links;

    private Hoard() {}

    /** To its last few bytes, and frees it again after this long. */
    public static void fillHeapFor(long millis) throws InterruptedException {
        // Linking this call takes memory.
        Thread.sleep(1);
        try {
            for (int size = 4096; size > 0; size /= 8) {
                fillWith(size);
            }
            Thread.sleep(millis);
        } finally {
            links = null;
        }
    }

    private static void fillWith(int size) {
        try {
            while (true) {
                Object[] link = new Object[size];
                link[0] = links;
                links = link;
            }
        } catch (OutOfMemoryError full) {
            // Smaller ones may still fit.
        }
    }
}
