package io.jbinder.servicemanager.internal.registry;

import io.jbinder.parcel.internal.text.Printable;
import io.jbinder.servicemanager.internal.policy.Permission;
import io.jbinder.servicemanager.internal.policy.Policy;
import io.jbinder.servicemanager.internal.protocol.Names;
import io.jbinder.servicemanager.internal.support.Caller;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Applies the policy to callers. The manager's own process may do anything. */
record Access(Policy policy) {
    boolean allows(Caller caller, Permission permission, String key) {
        return caller.isSelf()
                || (policy.allows(caller.uid(), permission, Names.subject(key)) && !isBarred(caller, permission));
    }

    boolean isIsolated(Caller caller) {
        return !caller.isSelf() && policy.isIsolated(caller.uid());
    }

    void check(Caller caller, Permission permission, @Nullable String key) {
        String known = Objects.requireNonNullElse(key, "");
        if (!allows(caller, permission, known)) {
            throw denial(caller, permission, " '" + Printable.of(Names.subject(known)) + "'");
        }
    }

    void checkForSomeName(Caller caller, Permission permission) {
        if (!caller.isSelf() && (!policy.allowsForSomeName(caller.uid(), permission) || isBarred(caller, permission))) {
            throw denial(caller, permission, " services");
        }
    }

    /** A subscriber would hear of services that are closed to the isolated. */
    void checkSubscriber(Caller caller, @Nullable String key) {
        check(caller, Permission.FIND, key);
        if (isIsolated(caller)) {
            throw new SecurityException(caller + " is isolated, and may not subscribe or bind");
        }
    }

    /** A gateway's stand-in never asks the manager, and a local process must not shed its uid by posing as one. */
    private boolean isBarred(Caller caller, Permission permission) {
        return caller.isRemote()
                || (permission != Permission.FIND && permission != Permission.LIST && isIsolated(caller));
    }

    private SecurityException denial(Caller caller, Permission permission, String what) {
        String why = "the service manager's policy does not allow it";
        if (isBarred(caller, permission)) {
            why = caller.isRemote() ? "it stands in for another host's process" : "it is isolated";
        }
        return new SecurityException(caller + " may not " + permission.word() + what + ": " + why);
    }
}
