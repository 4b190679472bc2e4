package io.jbinder.platform.internal.jvm;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;

/** Finds fields and methods without a checked exception. */
public final class Handles {
    private Handles() {}

    public static VarHandle field(MethodHandles.Lookup lookup, String name, Class<?> type) {
        try {
            return lookup.findVarHandle(lookup.lookupClass(), name, type);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("No field " + name, e);
        }
    }

    /** Full access to a public class of the caller's module, for members that users should not see. */
    public static MethodHandles.Lookup inside(MethodHandles.Lookup caller, Class<?> type) {
        try {
            return MethodHandles.privateLookupIn(type, caller);
        } catch (IllegalAccessException e) {
            throw new LinkageError("No access to " + type, e);
        }
    }

    /** A virtual method of the lookup's class. */
    public static MethodHandle method(
            MethodHandles.Lookup lookup, String name, Class<?> result, Class<?>... parameters) {
        Class<?> owner = lookup.lookupClass();
        try {
            return lookup.findVirtual(owner, name, MethodType.methodType(result, parameters));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("No method " + name + " in " + owner, e);
        }
    }
}
