package io.jbinder.parcel.internal.codec;

import io.jbinder.parcel.Bundle;
import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcelable;
import io.jbinder.parcel.PersistableBundle;
import java.util.List;
import java.util.Map;

/** The word before a value whose type the reader does not know. */
final class Tag {
    static final int NULL = -1;
    static final int STRING = 0;
    static final int INTEGER = 1;
    static final int MAP = 2;
    static final int BUNDLE = 3;
    static final int PARCELABLE = 4;
    static final int SHORT = 5;
    static final int LONG = 6;
    static final int FLOAT = 7;
    static final int DOUBLE = 8;
    static final int BOOLEAN = 9;
    static final int CHAR_SEQUENCE = 10;
    static final int LIST = 11;
    static final int SPARSE_ARRAY = 12;
    static final int BYTE_ARRAY = 13;
    static final int STRING_ARRAY = 14;
    static final int BINDER = 15;
    static final int PARCELABLE_ARRAY = 16;
    static final int OBJECT_ARRAY = 17;
    static final int INT_ARRAY = 18;
    static final int LONG_ARRAY = 19;
    static final int BYTE = 20;
    static final int SERIALIZABLE = 21;
    static final int SPARSE_BOOLEAN_ARRAY = 22;
    static final int BOOLEAN_ARRAY = 23;
    static final int CHAR_SEQUENCE_ARRAY = 24;
    static final int PERSISTABLE_BUNDLE = 25;
    static final int SIZE = 26;
    static final int SIZE_F = 27;
    static final int DOUBLE_ARRAY = 28;
    static final int CHARACTER = 29;
    static final int SHORT_ARRAY = 30;
    static final int CHAR_ARRAY = 31;
    static final int FLOAT_ARRAY = 32;

    private static final Map<Class<?>, Integer> BY_EXACT_CLASS = Map.ofEntries(
            Map.entry(String.class, STRING),
            Map.entry(Integer.class, INTEGER),
            Map.entry(Short.class, SHORT),
            Map.entry(Long.class, LONG),
            Map.entry(Float.class, FLOAT),
            Map.entry(Double.class, DOUBLE),
            Map.entry(Boolean.class, BOOLEAN),
            Map.entry(Byte.class, BYTE),
            Map.entry(Character.class, CHARACTER),
            Map.entry(Bundle.class, BUNDLE),
            Map.entry(PersistableBundle.class, PERSISTABLE_BUNDLE),
            Map.entry(byte[].class, BYTE_ARRAY),
            Map.entry(boolean[].class, BOOLEAN_ARRAY),
            Map.entry(char[].class, CHAR_ARRAY),
            Map.entry(short[].class, SHORT_ARRAY),
            Map.entry(int[].class, INT_ARRAY),
            Map.entry(long[].class, LONG_ARRAY),
            Map.entry(float[].class, FLOAT_ARRAY),
            Map.entry(double[].class, DOUBLE_ARRAY),
            Map.entry(String[].class, STRING_ARRAY),
            Map.entry(Object[].class, OBJECT_ARRAY));

    private Tag() {}

    /** For a value of several of these types, the order of the tests is Android's. */
    static int of(Object value) {
        Integer exact = BY_EXACT_CLASS.get(value.getClass());
        if (exact != null) {
            return exact;
        } else if (value instanceof Map) {
            return MAP;
        } else if (value instanceof Parcelable) {
            return PARCELABLE;
        } else if (value instanceof CharSequence) {
            return CHAR_SEQUENCE;
        } else if (value instanceof List) {
            return LIST;
        } else if (value instanceof CharSequence[]) {
            return CHAR_SEQUENCE_ARRAY;
        } else if (value instanceof IBinder) {
            return BINDER;
        } else if (value instanceof Parcelable[]) {
            return PARCELABLE_ARRAY;
        }
        throw new IllegalArgumentException(
                "A parcel cannot hold a " + value.getClass().getTypeName() + " as a tagged value; make it Parcelable");
    }

    static boolean isPersistable(int tag) {
        return switch (tag) {
            case NULL, BOOLEAN, INTEGER, LONG, DOUBLE, STRING, PERSISTABLE_BUNDLE -> true;
            case BOOLEAN_ARRAY, INT_ARRAY, LONG_ARRAY, DOUBLE_ARRAY, STRING_ARRAY -> true;
            default -> false;
        };
    }

    /** Whether the value's length in bytes lies between the tag and the value. */
    static boolean hasLength(int tag) {
        return switch (tag) {
            case MAP, PARCELABLE, LIST, SPARSE_ARRAY, PARCELABLE_ARRAY, OBJECT_ARRAY -> true;
            default -> false;
        };
    }
}
