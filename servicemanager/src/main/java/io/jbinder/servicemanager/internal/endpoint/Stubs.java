package io.jbinder.servicemanager.internal.endpoint;

import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.IInterface;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The generated code of one interface, found by the names that every release has given it. Reflection only makes the
 * stub or the proxy, and has no part in a call.
 */
public final class Stubs<T> {
    private final Class<T> type;
    private final Method asInterface;

    /** Null for an AIDL interface, whose objects know their binders. */
    private final @Nullable Method asBinder;

    private Stubs(Class<T> type, Method asInterface, @Nullable Method asBinder) {
        this.type = type;
        this.asInterface = asInterface;
        this.asBinder = asBinder;
    }

    /** Throws {@link IllegalArgumentException}, with the remedy, if there is none that this module may use. */
    public static <T> Stubs<T> of(Class<T> type) {
        if (!Objects.requireNonNull(type, "type").isInterface()) {
            throw new IllegalArgumentException(
                    type.getName() + " is not an interface. Pass the interface that the service implements");
        }
        String plainStub = (type.getPackageName().isEmpty() ? "" : type.getPackageName() + ".") + flat(type) + "Stub";
        Method asInterface = find(type, plainStub, "asInterface", IBinder.class);
        Method asBinder = find(type, plainStub, "asBinder", type);
        if (asInterface != null && asBinder != null) {
            return new Stubs<>(type, asInterface, asBinder);
        }
        asInterface = find(type, type.getName() + "$Stub", "asInterface", IBinder.class);
        if (asInterface != null && IInterface.class.isAssignableFrom(type)) {
            return new Stubs<>(type, asInterface, null);
        }
        throw new IllegalArgumentException(type.getName() + " has no generated stub " + plainStub
                + ". Annotate it with @BinderInterface, and compile it with jbinder-aidl as an annotation processor");
    }

    public T proxyFor(IBinder binder) {
        return type.cast(invoke(asInterface, binder));
    }

    public IBinder binderOf(T service) {
        if (!type.isInstance(Objects.requireNonNull(service, "service"))) {
            throw new IllegalArgumentException(service.getClass().getName() + " does not implement " + type.getName());
        }
        IBinder binder = asBinder != null ? (IBinder) invoke(asBinder, service) : ((IInterface) service).asBinder();
        if (binder == null) {
            throw new IllegalArgumentException(service.getClass().getName() + " has no binder. A service must extend "
                    + type.getSimpleName() + ".Stub");
        }
        return binder;
    }

    private static String flat(Class<?> type) {
        Class<?> outer = type.getEnclosingClass();
        return outer == null ? type.getSimpleName() : flat(outer) + "_" + type.getSimpleName();
    }

    private static @Nullable Method find(Class<?> type, String stub, String name, Class<?> parameter) {
        Method method;
        try {
            method = Class.forName(stub, false, type.getClassLoader()).getMethod(name, parameter);
        } catch (ClassNotFoundException | NoSuchMethodException none) {
            return null;
        }
        if (!method.trySetAccessible()) {
            throw new IllegalArgumentException("Cannot use " + stub + ". Add `opens " + type.getPackageName()
                    + " to io.jbinder.servicemanager;` to " + type.getModule());
        }
        return Modifier.isStatic(method.getModifiers()) ? method : null;
    }

    private static Object invoke(Method factory, Object argument) {
        try {
            return factory.invoke(null, argument);
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw new IllegalStateException(factory + " failed", e.getCause());
        } catch (IllegalAccessException e) {
            throw new AssertionError("It was made accessible", e);
        }
    }
}
