package io.jbinder.engine.internal.objects;

import io.jbinder.engine.Binder;
import io.jbinder.parcel.IBinder;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The names of one interface's methods, by code. It never changes, and holds only text, so it pins no class loader. */
final class MethodTable {
    private static final String CONSTANT = "TRANSACTION_";

    private final int[] codes;
    private final String[] names;

    private MethodTable(SortedMap<Integer, String> methods) {
        codes = new int[methods.size()];
        names = new String[methods.size()];
        int at = 0;
        for (Map.Entry<Integer, String> method : methods.entrySet()) {
            codes[at] = method.getKey();
            names[at++] = method.getValue();
        }
    }

    /** The earlier table with these methods added, which are written as in {@code "1=latest 2=history"}. */
    static MethodTable parse(@Nullable MethodTable earlier, String listed) {
        SortedMap<Integer, String> methods = new TreeMap<>();
        for (int i = 0; earlier != null && i < earlier.codes.length; i++) {
            methods.put(earlier.codes[i], earlier.names[i]);
        }
        for (String method : listed.split(" ", -1)) {
            int sign = method.indexOf('=');
            methods.put(Integer.valueOf(method.substring(0, sign)), method.substring(sign + 1));
        }
        return new MethodTable(methods);
    }

    /** Reads a stub's {@code TRANSACTION_} constants, which every generator has written, Android's too. */
    static MethodTable ofConstants(Class<?> stub) {
        SortedMap<Integer, String> methods = new TreeMap<>();
        try {
            for (Class<?> each = stub; each != null && each != Binder.class; each = each.getSuperclass()) {
                for (Field field : each.getDeclaredFields()) {
                    if (isCode(field)) {
                        methods.putIfAbsent(field.getInt(null), field.getName().substring(CONSTANT.length()));
                    }
                }
            }
        } catch (IllegalAccessException | LinkageError | SecurityException unknowable) {
            // The code says it too.
        }
        return new MethodTable(withoutOverloadSuffixes(methods));
    }

    @Nullable
    String nameOf(int code) {
        int at = Arrays.binarySearch(codes, code);
        return at < 0 ? null : names[at];
    }

    /** Each overload's constant ends in its id. A lone method that ends so was given that name by its author. */
    private static SortedMap<Integer, String> withoutOverloadSuffixes(SortedMap<Integer, String> methods) {
        Map<String, Integer> firstCodes = new TreeMap<>();
        SortedMap<Integer, String> plain = new TreeMap<>(methods);
        for (Map.Entry<Integer, String> method : methods.entrySet()) {
            String suffix = "_" + (method.getKey() - IBinder.FIRST_CALL_TRANSACTION);
            String constant = method.getValue();
            if (constant.endsWith(suffix)) {
                String name = constant.substring(0, constant.length() - suffix.length());
                Integer first = firstCodes.putIfAbsent(name, method.getKey());
                if (first != null) {
                    plain.put(first, name);
                    plain.put(method.getKey(), name);
                }
            }
        }
        return plain;
    }

    private static boolean isCode(Field field) {
        return field.getName().startsWith(CONSTANT)
                && field.getType() == int.class
                && Modifier.isStatic(field.getModifiers())
                && field.trySetAccessible();
    }
}
