package io.jbinder.servicemanager.internal.registry;

import io.jbinder.servicemanager.internal.support.DeathWatch;
import io.jbinder.servicemanager.internal.support.Quota;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The registrations by key. */
final class Registry {
    static final int MAX_NAMES_PER_PROCESS = 65_536;

    private final Map<String, Registration> byKey = new HashMap<>();

    /** The same entries, for lists. Lookups never touch it. */
    private final NavigableMap<String, Registration> sorted = new TreeMap<>();

    private final Quota quota = new Quota("names", MAX_NAMES_PER_PROCESS);
    private final DeathWatch deaths;

    Registry(DeathWatch deaths) {
        this.deaths = deaths;
    }

    @Nullable
    Registration get(@Nullable String key) {
        return byKey.get(key);
    }

    /** In the order of the keys' bytes. */
    Stream<Registration> after(String key) {
        // A stream of the sub-map itself would first count it.
        return Stream.iterate(sorted.higherEntry(key), Objects::nonNull, entry -> sorted.higherEntry(entry.getKey()))
                .map(Map.Entry::getValue);
    }

    /** Replaces any registration of the key. If it throws, nothing has changed. */
    void put(Registration added) {
        Registration earlier = byKey.get(added.key);
        boolean sameOwner = earlier != null && earlier.owner.equals(added.owner);
        if (sameOwner) {
            deaths.tie(added.service, added);
        } else {
            deaths.tie(added.service, added, quota, added.owner);
        }
        byKey.put(added.key, added);
        sorted.put(added.key, added);
        if (earlier != null) {
            deaths.untie(earlier.service, earlier);
            if (!sameOwner) {
                quota.giveBack(earlier.owner);
            }
        }
    }

    /** False if another registration has taken its place. */
    boolean remove(Registration registration) {
        if (!byKey.remove(registration.key, registration)) {
            return false;
        }
        sorted.remove(registration.key);
        quota.giveBack(registration.owner);
        deaths.untie(registration.service, registration);
        return true;
    }
}
