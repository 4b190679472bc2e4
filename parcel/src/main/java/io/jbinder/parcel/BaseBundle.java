package io.jbinder.parcel;

import io.jbinder.parcel.internal.codec.EncodedValue;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What {@link Bundle} and {@link PersistableBundle} share: values under string keys.
 *
 * <p>A {@code put…} method replaces what the key had. A {@code get…} method takes a value of another type for a missing
 * one. Several threads may read a bundle that none of them changes.
 */
@SuppressWarnings("NullAway") // It does not see that keys and values may be null.
public abstract sealed class BaseBundle permits Bundle, PersistableBundle {
    final Map<String, Object> entries;

    @Nullable
    ClassLoader loader;

    BaseBundle(Map<String, Object> entries) {
        this.entries = entries;
    }

    /** The number of keys. */
    public int size() {
        return entries.size();
    }

    /** Whether there is no key. */
    public boolean isEmpty() {
        return entries.isEmpty();
    }

    /** Whether the key has a value, which may be null. */
    public boolean containsKey(@Nullable String key) {
        return entries.containsKey(key);
    }

    /** The keys, in no promised order. Removing one from the set removes its value. */
    public Set<String> keySet() {
        return entries.keySet();
    }

    /** The value, or null. It may be a parcelable of whatever class the sender named, so prefer the typed methods. */
    public @Nullable Object get(@Nullable String key) {
        return value(key, Object.class);
    }

    /** Removes the key and its value. */
    public void remove(@Nullable String key) {
        entries.remove(key);
    }

    /** Removes all keys. */
    public void clear() {
        entries.clear();
    }

    /** Stores all that the other bundle has. */
    public void putAll(PersistableBundle bundle) {
        entries.putAll(bundle.entries);
    }

    /** Stores a boolean. */
    public void putBoolean(@Nullable String key, boolean value) {
        entries.put(key, value);
    }

    /** The boolean, or false. */
    public boolean getBoolean(@Nullable String key) {
        return getBoolean(key, false);
    }

    /** The boolean, or the default. */
    public boolean getBoolean(@Nullable String key, boolean defaultValue) {
        return Objects.requireNonNullElse(value(key, Boolean.class), defaultValue);
    }

    /** Stores an int. */
    public void putInt(@Nullable String key, int value) {
        entries.put(key, value);
    }

    /** The int, or 0. */
    public int getInt(@Nullable String key) {
        return getInt(key, 0);
    }

    /** The int, or the default. */
    public int getInt(@Nullable String key, int defaultValue) {
        return Objects.requireNonNullElse(value(key, Integer.class), defaultValue);
    }

    /** Stores a long. */
    public void putLong(@Nullable String key, long value) {
        entries.put(key, value);
    }

    /** The long, or 0. */
    public long getLong(@Nullable String key) {
        return getLong(key, 0);
    }

    /** The long, or the default. */
    public long getLong(@Nullable String key, long defaultValue) {
        return Objects.requireNonNullElse(value(key, Long.class), defaultValue);
    }

    /** Stores a double. */
    public void putDouble(@Nullable String key, double value) {
        entries.put(key, value);
    }

    /** The double, or 0. */
    public double getDouble(@Nullable String key) {
        return getDouble(key, 0);
    }

    /** The double, or the default. */
    public double getDouble(@Nullable String key, double defaultValue) {
        return Objects.requireNonNullElse(value(key, Double.class), defaultValue);
    }

    /** Stores a string. */
    public void putString(@Nullable String key, @Nullable String value) {
        entries.put(key, value);
    }

    /** The string, or null. */
    public @Nullable String getString(@Nullable String key) {
        return value(key, String.class);
    }

    /** The string, or the default, also in place of a stored null. */
    public @Nullable String getString(@Nullable String key, @Nullable String defaultValue) {
        String value = getString(key);
        return value == null ? defaultValue : value;
    }

    /** Stores an array. */
    public void putBooleanArray(@Nullable String key, boolean @Nullable [] value) {
        entries.put(key, value);
    }

    /** The array, or null. */
    public boolean @Nullable [] getBooleanArray(@Nullable String key) {
        return value(key, boolean[].class);
    }

    /** Stores an array. */
    public void putIntArray(@Nullable String key, int @Nullable [] value) {
        entries.put(key, value);
    }

    /** The array, or null. */
    public int @Nullable [] getIntArray(@Nullable String key) {
        return value(key, int[].class);
    }

    /** Stores an array. */
    public void putLongArray(@Nullable String key, long @Nullable [] value) {
        entries.put(key, value);
    }

    /** The array, or null. */
    public long @Nullable [] getLongArray(@Nullable String key) {
        return value(key, long[].class);
    }

    /** Stores an array. */
    public void putDoubleArray(@Nullable String key, double @Nullable [] value) {
        entries.put(key, value);
    }

    /** The array, or null. */
    public double @Nullable [] getDoubleArray(@Nullable String key) {
        return value(key, double[].class);
    }

    /** Stores an array. */
    public void putStringArray(@Nullable String key, @Nullable String @Nullable [] value) {
        entries.put(key, value);
    }

    /** The array, or null. */
    public @Nullable String @Nullable [] getStringArray(@Nullable String key) {
        return value(key, String[].class);
    }

    @Override
    public String toString() {
        return BundleValues.describe(this, 0);
    }

    final <T> @Nullable T value(@Nullable String key, Class<T> type) {
        return value(key, type, Object.class);
    }

    /** The type of the items matters only for decoding a list or an array. */
    final <T> @Nullable T value(@Nullable String key, Class<T> type, Class<?> itemType) {
        Object value = entries.get(key);
        if (value instanceof EncodedValue encoded) {
            value = encoded.decode(loaderFor(itemType == Object.class ? type : itemType), type, itemType);
        } else if (value instanceof Bundle inner && inner.loader == null && !inner.isEmpty()) {
            inner.loader = loader;
        }
        return type.isInstance(value) ? type.cast(value) : null;
    }

    final void replaceEntries(Map<String, Object> read) {
        entries.clear();
        entries.putAll(read);
    }

    private @Nullable ClassLoader loaderFor(Class<?> expected) {
        return loader != null ? loader : expected.getClassLoader();
    }
}
