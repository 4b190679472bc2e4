package io.jbinder.aidl.internal.model;

import org.jspecify.annotations.Nullable;

/** A constant, enumerator, field, record component or parameter. */
public record Variable(
        String name, Type type, boolean nullable, @Nullable Value value, Notes notes) {
    public static Variable of(String name, Type type) {
        return new Variable(name, type, false, null, Notes.NONE);
    }
}
