package io.jbinder.engine.internal.objects;

import io.jbinder.engine.Binder;
import io.jbinder.parcel.internal.text.Printable;
import io.jbinder.platform.internal.jvm.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;

/** Names the method behind a code, for a report. It runs none of the object's code, which may be what is stuck. */
public final class MethodNames {
    private static final String CONSTANT = "TRANSACTION_";
    private static final VarHandle DESCRIPTOR =
            Handles.field(Handles.inside(MethodHandles.lookup(), Binder.class), "descriptor", String.class);

    private MethodNames() {}

    /** Such as {@code demo.Prices.latest}; or {@code demo.Prices, call 3} if the stub has no constant for the code. */
    public static String of(@Nullable Node node, int code) {
        Binder binder = node == null ? null : node.binder();
        if (binder == null) {
            return "call " + code;
        }
        String descriptor = (String) DESCRIPTOR.get(binder);
        String method = find(binder.getClass(), code);
        return Printable.of((descriptor == null ? binder.getClass().getName() : descriptor)
                + (method == null ? ", call " + code : "." + method));
    }

    private static @Nullable String find(Class<?> type, int code) {
        try {
            for (Class<?> each = type; each != null && each != Binder.class; each = each.getSuperclass()) {
                for (Field field : each.getDeclaredFields()) {
                    if (isCode(field) && field.getInt(null) == code) {
                        return field.getName().substring(CONSTANT.length());
                    }
                }
            }
        } catch (IllegalAccessException | LinkageError | SecurityException unknowable) {
            // The code says it too.
        }
        return null;
    }

    private static boolean isCode(Field field) {
        return field.getName().startsWith(CONSTANT)
                && field.getType() == int.class
                && Modifier.isStatic(field.getModifiers())
                && field.trySetAccessible();
    }
}
