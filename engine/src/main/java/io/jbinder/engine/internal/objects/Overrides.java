package io.jbinder.engine.internal.objects;

import io.jbinder.engine.Binder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.SlotReader;
import io.jbinder.parcel.SlotWriter;
import java.util.Arrays;

/** Finds out whether a class has a say in {@code onTransact} that a call in place would pass by. */
final class Overrides {
    private static final ClassValue<Boolean> SERVES_IN_PLACE = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            try {
                return isLastWordGenerated(type);
            } catch (LinkageError | SecurityException unknowable) {
                // Reflection loads the types of all methods, of which some may be absent. Parcels are always right.
                return false;
            }
        }
    };

    private Overrides() {}

    static boolean servesInPlace(Class<? extends Binder> type) {
        return SERVES_IN_PLACE.get(type);
    }

    /** Whether the class that last overrides {@code onTransact} also has the handler for calls in place. */
    private static boolean isLastWordGenerated(Class<?> type) {
        for (Class<?> each = type; each != null && each != Binder.class; each = each.getSuperclass()) {
            if (declares(each, "onTransact", int.class, Parcel.class, Parcel.class, int.class)) {
                return declares(each, "onSlotTransact", String.class, int.class, SlotReader.class, SlotWriter.class);
            }
        }
        return false;
    }

    private static boolean declares(Class<?> type, String name, Class<?>... parameters) {
        return Arrays.stream(type.getDeclaredMethods())
                .anyMatch(each -> each.getName().equals(name) && Arrays.equals(each.getParameterTypes(), parameters));
    }
}
