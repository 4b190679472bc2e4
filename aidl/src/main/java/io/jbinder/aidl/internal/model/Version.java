package io.jbinder.aidl.internal.model;

/**
 * What the interfaces of a run tell their peers about themselves.
 *
 * @param number 0 for none
 * @param hash empty for none
 */
public record Version(int number, String hash) {
    public static final Version NONE = new Version(0, "");

    public Version {
        if (number < 0) {
            throw new IllegalArgumentException("an interface version cannot be negative: " + number);
        }
    }
}
