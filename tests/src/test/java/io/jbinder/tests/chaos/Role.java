package io.jbinder.tests.chaos;

import java.util.List;

/** The JVMs of a chaos run. All are stopped now and then. The mortal ones are killed, and replaced, as well. */
enum Role {
    MANAGER,
    LASTING_SERVER,
    LASTING_MIDDLEMAN,
    LASTING_CLIENT,
    SERVER,
    MIDDLEMAN,
    CLIENT;

    static final List<Role> LASTING = List.of(LASTING_SERVER, LASTING_MIDDLEMAN, LASTING_CLIENT);
    static final List<Role> SERVERS = List.of(LASTING_SERVER, SERVER);
    static final List<Role> SERVICES = List.of(LASTING_SERVER, SERVER, LASTING_MIDDLEMAN, MIDDLEMAN);

    boolean isMortal() {
        return !LASTING.contains(this);
    }

    boolean isClient() {
        return this == LASTING_CLIENT || this == CLIENT;
    }

    /** The services that this role calls. */
    List<Role> callees() {
        return isClient() ? SERVICES : this == LASTING_MIDDLEMAN || this == MIDDLEMAN ? SERVERS : List.of();
    }
}
