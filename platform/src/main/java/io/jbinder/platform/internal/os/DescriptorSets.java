package io.jbinder.platform.internal.os;

import java.io.IOException;
import java.util.Arrays;

/** File descriptors, several at a time. */
public final class DescriptorSets {
    private DescriptorSets() {}

    /** Duplicates all, or none. */
    public static int[] duplicate(int[] fds) throws IOException {
        int[] copies = new int[fds.length];
        for (int i = 0; i < fds.length; i++) {
            try {
                copies[i] = Linux.duplicate(fds[i]);
            } catch (IOException e) {
                Arrays.stream(copies, 0, i).forEach(Linux::close);
                throw e;
            }
        }
        return copies;
    }
}
