package io.jbinder.parcel;

import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.codec.EncodedValue;
import io.jbinder.parcel.internal.text.Printable;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Walks over what a bundle holds. No walk decodes a value, and each ends even if a bundle holds itself. */
final class BundleValues {
    private static final int PRINTED_DEPTH = 4;

    private BundleValues() {}

    /** Makes each bundle, list and array among the values of the bundle a copy. */
    static <T extends BaseBundle> T unshare(T bundle, int depth) {
        bundle.entries.replaceAll((key, value) -> copy(value, deeper(depth)));
        return bundle;
    }

    static boolean hasDescriptor(@Nullable Object value, int depth) {
        if (value instanceof EncodedValue encoded) {
            return encoded.holdsDescriptor()
                    || (encoded.current() != encoded && hasDescriptor(encoded.current(), depth));
        }
        if (value instanceof Parcelable parcelable && !(value instanceof BaseBundle)) {
            return (parcelable.describeContents() & Parcelable.CONTENTS_FILE_DESCRIPTOR) != 0;
        }
        for (Object item : itemsOf(value)) {
            if (hasDescriptor(item, deeper(depth))) {
                return true;
            }
        }
        return false;
    }

    static String describe(@Nullable Object held, int depth) {
        Object value = held instanceof EncodedValue encoded ? encoded.current() : held;
        if (value instanceof BaseBundle bundle) {
            StringJoiner text = new StringJoiner(", ", bundle.getClass().getSimpleName() + "[{", "}]");
            if (depth >= PRINTED_DEPTH) {
                return text.add("...").toString();
            }
            bundle.entries.forEach((key, item) -> text.add(Printable.of(key) + "=" + describe(item, depth + 1)));
            return text.toString();
        }
        if (value instanceof List<?> list) {
            return depth >= PRINTED_DEPTH
                    ? "[...]"
                    : list.stream()
                            .map(item -> describe(item, depth + 1))
                            .toList()
                            .toString();
        }
        if (value != null && value.getClass().isArray()) {
            return value.getClass().getComponentType().getSimpleName() + "[" + Array.getLength(value) + "]";
        }
        return Printable.of(String.valueOf(value));
    }

    private static @Nullable Object copy(@Nullable Object held, int depth) {
        Object value = held instanceof EncodedValue encoded ? encoded.fork() : held;
        if (value instanceof Bundle bundle) {
            return unshare(new Bundle(bundle), depth);
        }
        if (value instanceof PersistableBundle bundle) {
            return unshare(new PersistableBundle(bundle), depth);
        }
        if (value instanceof ArrayList<?> list) {
            List<@Nullable Object> copies = new ArrayList<>(list.size());
            for (Object item : list) {
                copies.add(copy(item, deeper(depth)));
            }
            return copies;
        }
        if (value != null && value.getClass().isArray()) {
            int length = Array.getLength(value);
            Object array = Array.newInstance(value.getClass().getComponentType(), length);
            System.arraycopy(value, 0, array, 0, length);
            return array;
        }
        return value;
    }

    private static Collection<?> itemsOf(@Nullable Object value) {
        if (value instanceof BaseBundle bundle) {
            return bundle.entries.values();
        } else if (value instanceof Map<?, ?> map) {
            return List.of(map.keySet(), map.values());
        } else if (value instanceof Object[] array) {
            return Arrays.asList(array);
        }
        return value instanceof Collection<?> items ? items : List.of();
    }

    private static int deeper(int depth) {
        if (depth == ParcelBuffer.MAX_DEPTH) {
            throw new BadParcelableException("Values are nested more than " + ParcelBuffer.MAX_DEPTH + " deep");
        }
        return depth + 1;
    }
}
