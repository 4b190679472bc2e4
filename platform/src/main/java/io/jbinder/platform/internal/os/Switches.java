package io.jbinder.platform.internal.os;

import java.util.List;

/**
 * Lets a user turn off the system calls that a hardened service may not make. Such a filter is JVM-wide, as these are.
 */
public final class Switches {
    static final String AFFINITY = "jbinder.setAffinity";
    static final String PRIORITY = "jbinder.setPriority";

    private Switches() {}

    /** Throws an IllegalArgumentException if a value is neither true nor false. */
    public static void check() {
        for (String name : List.of(AFFINITY, PRIORITY)) {
            if (!isOn(name) && !valueOf(name).equalsIgnoreCase("false")) {
                throw new IllegalArgumentException("-D" + name + ": expected one of [true, false]");
            }
        }
    }

    static boolean isOn(String name) {
        return valueOf(name).equalsIgnoreCase("true");
    }

    private static String valueOf(String name) {
        return System.getProperty(name, "true").strip();
    }
}
