package io.jbinder.gateway.internal.names;

import io.jbinder.parcel.internal.text.Printable;
import io.jbinder.servicemanager.internal.protocol.Names;
import java.util.List;

/** Names, and starts of names with a {@code *} after them. None ever matches the service manager. Immutable. */
public record Patterns(List<String> all) {
    public static final int MAX = 1024;

    public Patterns {
        all = all.stream().distinct().toList();
        for (String pattern : all) {
            if (!isValid(pattern)) {
                throw new IllegalArgumentException(
                        pattern.equals(Names.MANAGER)
                                ? "The service manager never crosses a gateway"
                                : "'" + Printable.of(pattern) + "' is not a name (" + Names.RULE
                                        + "), or the start of one and a *");
            }
        }
        if (all.size() > MAX) {
            throw new IllegalArgumentException(
                    "There are " + all.size() + " names, and the limit is " + MAX + ". Cover several with a *");
        }
    }

    public static boolean isValid(String pattern) {
        return pattern.equals("*")
                || (isPrefix(pattern)
                        ? Names.isValid(stemOf(pattern))
                        : Names.isValid(pattern) && !pattern.equals(Names.MANAGER));
    }

    static boolean isPrefix(String pattern) {
        return pattern.endsWith("*");
    }

    static boolean matches(String pattern, String name) {
        return isPrefix(pattern) ? name.startsWith(stemOf(pattern)) : name.equals(pattern);
    }

    public boolean match(String name) {
        return Names.isValid(name)
                && !name.equals(Names.MANAGER)
                && all.stream().anyMatch(each -> matches(each, name));
    }

    /** Whether some name matches both these and that pattern. */
    public boolean overlap(String pattern) {
        return all.stream().anyMatch(each -> matches(each, stemOf(pattern)) || matches(pattern, stemOf(each)));
    }

    private static String stemOf(String pattern) {
        return isPrefix(pattern) ? pattern.substring(0, pattern.length() - 1) : pattern;
    }
}
