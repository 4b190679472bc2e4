package io.jbinder.engine.internal.seam;

import io.jbinder.engine.Binder;
import io.jbinder.engine.internal.objects.MethodNames;
import org.jspecify.annotations.Nullable;

/** The names of an object's methods. */
public final class Methods {
    private Methods() {}

    /** Null if the object's stub gives no name for the code. */
    public static @Nullable String nameOf(Binder object, int code) {
        return MethodNames.find(object, code);
    }
}
