package io.jbinder.servicemanager.internal.support;

import io.jbinder.parcel.internal.text.Printable;
import java.time.Duration;

/** The waits that system properties can change. A bad value is an {@link IllegalArgumentException}. */
public final class Timeouts {
    private Timeouts() {}

    /** How long a request waits for there to be a manager. */
    public static Duration managerWait() {
        return read("jbinder.managerWaitMs", "5000");
    }

    /** How long a call with no deadline waits for its service to come, or to come back. */
    public static Duration serviceWait() {
        return read("jbinder.serviceWaitMs", "30000");
    }

    /** How long a host's service may take to answer a binding. */
    public static Duration bind() {
        return read("jbinder.bindTimeoutMs", "20000");
    }

    private static Duration read(String property, String fallback) {
        String text = System.getProperty(property, fallback).strip();
        if (!text.matches("[0-9]{1,12}")) {
            throw new IllegalArgumentException("-D" + property + "=" + Printable.of(text)
                    + ": expected a whole number of milliseconds, with no unit and at most 12 digits");
        }
        return Duration.ofMillis(Long.parseLong(text));
    }
}
