package io.jbinder.engine.internal.objects;

import io.jbinder.engine.Binder;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.internal.text.Printable;
import io.jbinder.platform.internal.jvm.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Names the method behind a code. It runs none of the object's code, which may be what is stuck. Finding a name that
 * it has found before allocates nothing. Safe for any thread.
 */
public final class MethodNames {
    private static final VarHandle DESCRIPTOR =
            Handles.field(Handles.inside(MethodHandles.lookup(), Binder.class), "descriptor", String.class);

    /** What generated code has registered: a caller has no stub to look at, and a module may hide its stub's fields. */
    private static final Map<String, MethodTable> OF_INTERFACES = new ConcurrentHashMap<>();

    private static final ClassValue<MethodTable> OF_STUBS = new ClassValue<>() {
        @Override
        protected MethodTable computeValue(Class<?> stub) {
            return MethodTable.ofConstants(stub);
        }
    };

    private MethodNames() {}

    /** The methods are written as in {@code "1=latest 2=history"}. Of two names for one code, the later one stands. */
    public static void register(String descriptor, String methods) {
        OF_INTERFACES.compute(descriptor, (key, earlier) -> MethodTable.parse(earlier, methods));
    }

    /** The object's descriptor, or the name of its class if it has none. */
    public static String interfaceOf(Binder binder) {
        String descriptor = (String) DESCRIPTOR.get(binder);
        return descriptor == null ? binder.getClass().getName() : descriptor;
    }

    /** Such as {@code latest}; or {@code call 3} if the stub gives no name. */
    public static String methodOf(Binder binder, int code) {
        String name = find(binder, code);
        return name == null ? "call " + code : name;
    }

    /** The same for a caller, which knows the names of the interfaces that it has generated proxies for. */
    public static String methodOf(String descriptor, int code) {
        String name = find(descriptor, code);
        return name == null ? "call " + code : name;
    }

    /** The method's name, or null if the stub gives none. */
    public static @Nullable String find(Binder binder, int code) {
        String name = OF_STUBS.get(binder.getClass()).nameOf(code);
        return name != null ? name : find(interfaceOf(binder), code);
    }

    /** The method's name, or null if no generated code has given one. */
    public static @Nullable String find(String descriptor, int code) {
        MethodTable table = OF_INTERFACES.get(descriptor);
        String name = table == null ? null : table.nameOf(code);
        return name != null ? name : ofEveryObject(code);
    }

    /** For a report: {@code demo.Prices.latest}; or {@code demo.Prices, call 3} if the stub gives no name. */
    public static String of(@Nullable Node node, int code) {
        Binder binder = node == null ? null : node.binder();
        if (binder == null) {
            return "call " + code;
        }
        String method = find(binder, code);
        return Printable.of(interfaceOf(binder) + (method == null ? ", call " + code : "." + method));
    }

    /** For a sentence: {@code demo.Prices.latest}; or {@code call 3 of demo.Prices} if the stub gives no name. */
    public static String inWords(@Nullable Binder binder, int code) {
        if (binder == null) {
            return "call " + code;
        }
        String method = find(binder, code);
        return Printable.of(
                method == null ? "call " + code + " of " + interfaceOf(binder) : interfaceOf(binder) + "." + method);
    }

    private static @Nullable String ofEveryObject(int code) {
        return switch (code) {
            case IBinder.PING_TRANSACTION -> "pingBinder";
            case IBinder.DUMP_TRANSACTION -> "dump";
            case IBinder.INTERFACE_TRANSACTION -> "getInterfaceDescriptor";
            case IBinder.EXTENSION_TRANSACTION -> "getExtension";
            case Expectant.CANCEL_TRANSACTION -> "<cancel>";
            default -> null;
        };
    }
}
