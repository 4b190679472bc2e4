package io.jbinder.servicemanager.internal.protocol;

import io.jbinder.parcel.internal.text.Printable;
import org.jspecify.annotations.Nullable;

/**
 * The rule for names. The registry's keys are names, and the packages of bound services behind a prefix that no name
 * can have.
 */
public final class Names {
    public static final String MANAGER = "manager";
    public static final String RULE = "1 to 127 characters from A-Z a-z 0-9 _ - . /";

    private static final int MAX_LENGTH = 127;
    private static final String PACKAGE_PREFIX = "bind:";

    private Names() {}

    public static boolean isValid(@Nullable String name) {
        if (name == null || name.isEmpty() || name.length() > MAX_LENGTH) {
            return false;
        }
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            if (!(c < 128 && Character.isLetterOrDigit(c)) && "_-./".indexOf(c) < 0) {
                return false;
            }
        }
        return true;
    }

    public static String check(@Nullable String name) {
        if (name == null || !isValid(name)) {
            throw new IllegalArgumentException("Invalid name '" + Printable.of(name) + "': a name has " + RULE);
        }
        return name;
    }

    public static String keyOfPackage(String packageName) {
        return PACKAGE_PREFIX + check(packageName);
    }

    /** The name or package in a key: what the policy and messages speak of. */
    public static String subject(String key) {
        return key.startsWith(PACKAGE_PREFIX) ? key.substring(PACKAGE_PREFIX.length()) : key;
    }
}
