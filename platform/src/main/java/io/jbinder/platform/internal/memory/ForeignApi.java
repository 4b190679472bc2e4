package io.jbinder.platform.internal.memory;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationTargetException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds the parts of {@code java.lang.foreign}, which code for Java 17 cannot name. In the handles that it returns,
 * every reference is an Object.
 */
final class ForeignApi {
    private static final Class<?> SEGMENT = type("MemorySegment");
    private static final Class<?> LAYOUT = type("MemoryLayout");
    private static final Class<?> VALUE_LAYOUT = type("ValueLayout");

    private ForeignApi() {}

    static Object wholeAddressSpace() {
        return call(SEGMENT, constant(SEGMENT, "NULL"), "reinterpret", List.of(long.class), Long.MAX_VALUE);
    }

    /** Takes a segment and an offset. */
    static VarHandle access(String layout) {
        return (VarHandle) call(VALUE_LAYOUT, constant(VALUE_LAYOUT, layout), "varHandle", List.of());
    }

    static MethodHandle copy() {
        return method("copy", SEGMENT, long.class, SEGMENT, long.class, long.class);
    }

    /** A method of MemorySegment. */
    static MethodHandle method(String name, Class<?>... parameters) {
        try {
            MethodHandle method = MethodHandles.lookup().unreflect(SEGMENT.getMethod(name, parameters));
            return method.asType(method.type().erase());
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    /** A function of the C library that takes a long, and returns one or nothing. */
    static MethodHandle function(String name, boolean hasResult) {
        Class<?> linkers = type("Linker");
        Class<?> signatures = type("FunctionDescriptor");
        Object linker = call(linkers, null, "nativeLinker", List.of());
        Object library = call(linkers, linker, "defaultLookup", List.of());
        Optional<?> symbol = (Optional<?>) call(type("SymbolLookup"), library, "find", List.of(String.class), name);

        Object word = constant(VALUE_LAYOUT, "JAVA_LONG");
        Object parameters = Array.newInstance(LAYOUT, 1);
        Array.set(parameters, 0, word);
        Object signature = hasResult
                ? call(signatures, null, "of", List.of(LAYOUT, parameters.getClass()), word, parameters)
                : call(signatures, null, "ofVoid", List.of(parameters.getClass()), parameters);
        Object options = Array.newInstance(type("Linker$Option"), 0);
        List<Class<?>> types = List.of(SEGMENT, signatures, options.getClass());
        return (MethodHandle) call(linkers, linker, "downcallHandle", types, symbol.orElseThrow(), signature, options);
    }

    private static Object call(
            Class<?> owner, @Nullable Object target, String name, List<Class<?>> types, Object... arguments) {
        try {
            return owner.getMethod(name, types.toArray(Class<?>[]::new)).invoke(target, arguments);
        } catch (InvocationTargetException e) {
            throw e.getCause() instanceof RuntimeException refusal ? refusal : new IllegalStateException(e);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Object constant(Class<?> owner, String name) {
        try {
            return owner.getField(name).get(null);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Class<?> type(String name) {
        try {
            return Class.forName("java.lang.foreign." + name);
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException(e);
        }
    }
}
