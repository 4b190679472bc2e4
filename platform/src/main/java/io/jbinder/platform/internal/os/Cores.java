package io.jbinder.platform.internal.os;

import io.jbinder.platform.internal.memory.Memory;

/**
 * Which cores threads run on. The process's cores are those of its first thread, which the Java launcher leaves idle
 * and so nobody pins.
 */
public final class Cores {
    /** Enough for 8,192 cores. */
    private static final int MASK_BYTES = 1024;

    private static final boolean MAY_CHANGE = Linux.isAvailable() && Switches.isOn(Switches.AFFINITY);

    private Cores() {}

    /** How many the library's threads can use, even if the calling thread is pinned. */
    public static int count() {
        return isPinned() ? countOf("self") : Runtime.getRuntime().availableProcessors();
    }

    /** Whether the process may use less time than its cores have, so that spinning is paid for by its work. */
    public static boolean areRationed() {
        return Linux.isAvailable()
                && (Runtime.getRuntime().availableProcessors() < countOf("thread-self")
                        || CpuQuota.ofThisProcess() < countOf("self"));
    }

    /** Gives the process's cores to the calling thread, which has inherited those of the thread that started it. */
    public static void unpin() {
        // Asking the kernel is much quicker than reading its files, but not worth loading native code for.
        if (!MAY_CHANGE || !(NativeCode.isLoaded() || (isPinned() && NativeCode.tryLoad()))) {
            return;
        }
        try (Scratch process = new Scratch(MASK_BYTES);
                Scratch thread = new Scratch(MASK_BYTES)) {
            if (Libc.SCHED_GETAFFINITY.call(Self.PID, MASK_BYTES, process.address()) == 0
                    && Libc.SCHED_GETAFFINITY.call(0, MASK_BYTES, thread.address()) == 0
                    && differ(process, thread)) {
                Libc.SCHED_SETAFFINITY.call(0, MASK_BYTES, process.address());
            }
        }
    }

    /** Moves the calling thread to another of its cores, if that is easy, and leaves its affinity as it was. */
    public static void leaveCurrent() {
        if (!MAY_CHANGE || !NativeCode.isLoaded()) {
            return;
        }
        long mask = Memory.allocate(MASK_BYTES);
        int core = Libc.SCHED_GETCPU.call(0);
        if (core >= 0 && core < MASK_BYTES * Byte.SIZE && Libc.SCHED_GETAFFINITY.call(0, MASK_BYTES, mask) == 0) {
            long place = mask + core / Byte.SIZE;
            byte allowed = Memory.getByte(place);
            Memory.putByte(place, (byte) (allowed & ~(1 << core % Byte.SIZE)));
            if (Libc.SCHED_SETAFFINITY.call(0, MASK_BYTES, mask) == 0) {
                Memory.putByte(place, allowed);
                Libc.SCHED_SETAFFINITY.call(0, MASK_BYTES, mask);
            }
        }
        Memory.free(mask);
    }

    private static boolean isPinned() {
        if (!MAY_CHANGE) {
            return false;
        }
        String process = maskOf("self");
        return !process.isEmpty() && !process.equals(maskOf("thread-self"));
    }

    private static boolean differ(Scratch mask, Scratch other) {
        int difference = 0;
        for (int i = 0; i < MASK_BYTES / Integer.BYTES; i++) {
            difference |= mask.intAt(i) ^ other.intAt(i);
        }
        return difference != 0;
    }

    private static int countOf(String task) {
        int count = 0;
        for (char digit : maskOf(task).toCharArray()) {
            count += Integer.bitCount(Math.max(0, Character.digit(digit, 16)));
        }
        return count;
    }

    private static String maskOf(String task) {
        return Proc.value(task + "/status", "Cpus_allowed");
    }
}
