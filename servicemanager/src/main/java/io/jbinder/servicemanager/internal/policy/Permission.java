package io.jbinder.servicemanager.internal.policy;

import java.util.Locale;

/** What a policy can allow a user to do with a name. */
public enum Permission {
    /** Register it, or host the package. */
    ADD,
    /** Look it up, subscribe to it, have it started, or bind to the package. */
    FIND,
    /** See it in lists. */
    LIST,
    /** Take it over from another user's living service. */
    REPLACE,
    /** See the figures and the calls of the process that registered it. */
    INSPECT;

    /** As in a policy file. */
    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
