package io.jbinder.parcel;

import io.jbinder.parcel.internal.codec.BundleCodec;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Values of many types under string keys, with Android's methods and bytes. It holds no {@code Serializable}.
 *
 * <p>A received parcelable, list or array of parcelables is decoded when it is first asked for. So receiving a bundle
 * loads no class, and a process can pass on values whose classes it lacks. Asking for such a value throws {@link
 * BadParcelableException}.
 *
 * <p>Whoever takes a {@link ParcelFileDescriptor} out of a received bundle must close it. One that nobody asks for is
 * closed after the bundle is collected.
 */
// The signatures are Android's, so that code ports by changing imports.
@SuppressWarnings({"unchecked", "NonApiType", "NullAway", "TypeParameterUnusedInFormals"})
public final class Bundle extends BaseBundle implements Cloneable, Parcelable {
    /** An empty bundle that cannot be added to. */
    public static final Bundle EMPTY = new Bundle(Collections.emptyMap(), null);

    /** Reads what {@link #writeToParcel} wrote. */
    public static final Creator<Bundle> CREATOR = new ClassLoaderCreator<>() {
        @Override
        public Bundle createFromParcel(Parcel source) {
            return createFromParcel(source, null);
        }

        @Override
        public Bundle createFromParcel(Parcel source, @Nullable ClassLoader loader) {
            return read(source, loader);
        }

        @Override
        public Bundle[] newArray(int size) {
            return new Bundle[size];
        }
    };

    /** An empty bundle. */
    public Bundle() {
        super(new LinkedHashMap<>());
    }

    /** An empty bundle with room for about this many keys. */
    public Bundle(int capacity) {
        super(new LinkedHashMap<>(Math.max(0, capacity)));
    }

    /** An empty bundle with a {@linkplain #setClassLoader class loader}. */
    public Bundle(@Nullable ClassLoader loader) {
        this(new LinkedHashMap<>(), loader);
    }

    /** A copy that shares the values. */
    public Bundle(Bundle other) {
        this(new LinkedHashMap<>(other.entries), other.loader);
    }

    /** A copy that shares the values. */
    public Bundle(PersistableBundle other) {
        super(new LinkedHashMap<>(other.entries));
    }

    private Bundle(Map<String, Object> entries, @Nullable ClassLoader loader) {
        super(entries);
        this.loader = loader;
    }

    static @Nullable Bundle read(Parcel source, @Nullable ClassLoader loader) {
        Map<String, Object> entries = BundleCodec.read(source, false);
        return entries == null ? null : new Bundle(entries, loader);
    }

    /**
     * Sets where the classes of received parcelables are found, also for the bundles inside. Without one, a method that
     * is given a class uses that class's loader, and any other the loader of this class.
     */
    public void setClassLoader(@Nullable ClassLoader loader) {
        this.loader = loader;
    }

    /** The loader that was set, or else that of this class. */
    public ClassLoader getClassLoader() {
        return loader != null ? loader : Bundle.class.getClassLoader();
    }

    /** Stores all that the other bundle has. */
    public void putAll(Bundle bundle) {
        entries.putAll(bundle.entries);
    }

    /** Whether a file descriptor lies anywhere inside. */
    public boolean hasFileDescriptors() {
        return BundleValues.hasDescriptor(this, 0);
    }

    @Override
    public int describeContents() {
        return hasFileDescriptors() ? CONTENTS_FILE_DESCRIPTOR : 0;
    }

    /** A copy that shares the values. */
    @Override
    public Object clone() {
        return new Bundle(this);
    }

    /** A copy with copies of the bundles, lists and arrays inside. Other parcelables are shared. */
    public Bundle deepCopy() {
        return BundleValues.unshare(new Bundle(this), 0);
    }

    @Override
    public void writeToParcel(Parcel dest, int flags) {
        BundleCodec.write(dest, entries);
    }

    /** Replaces the contents with those that {@link #writeToParcel} wrote. */
    public void readFromParcel(Parcel source) {
        replaceEntries(BundleCodec.readPresent(source, false));
    }

    /** Stores a byte. */
    public void putByte(@Nullable String key, byte value) {
        entries.put(key, value);
    }

    /** The byte, or 0. */
    public byte getByte(@Nullable String key) {
        return getByte(key, (byte) 0);
    }

    /** The byte, or the default. */
    public Byte getByte(@Nullable String key, byte defaultValue) {
        return Objects.requireNonNullElse(value(key, Byte.class), defaultValue);
    }

    /** Stores a char. */
    public void putChar(@Nullable String key, char value) {
        entries.put(key, value);
    }

    /** The char, or 0. */
    public char getChar(@Nullable String key) {
        return getChar(key, '\0');
    }

    /** The char, or the default. */
    public char getChar(@Nullable String key, char defaultValue) {
        return Objects.requireNonNullElse(value(key, Character.class), defaultValue);
    }

    /** Stores a short. */
    public void putShort(@Nullable String key, short value) {
        entries.put(key, value);
    }

    /** The short, or 0. */
    public short getShort(@Nullable String key) {
        return getShort(key, (short) 0);
    }

    /** The short, or the default. */
    public short getShort(@Nullable String key, short defaultValue) {
        return Objects.requireNonNullElse(value(key, Short.class), defaultValue);
    }

    /** Stores a float. */
    public void putFloat(@Nullable String key, float value) {
        entries.put(key, value);
    }

    /** The float, or 0. */
    public float getFloat(@Nullable String key) {
        return getFloat(key, 0);
    }

    /** The float, or the default. */
    public float getFloat(@Nullable String key, float defaultValue) {
        return Objects.requireNonNullElse(value(key, Float.class), defaultValue);
    }

    /** Stores text, which travels without styles. */
    public void putCharSequence(@Nullable String key, @Nullable CharSequence value) {
        entries.put(key, value);
    }

    /** The text, or null. */
    public @Nullable CharSequence getCharSequence(@Nullable String key) {
        return value(key, CharSequence.class);
    }

    /** The text, or the default, also in place of a stored null. */
    public @Nullable CharSequence getCharSequence(@Nullable String key, @Nullable CharSequence defaultValue) {
        CharSequence value = getCharSequence(key);
        return value == null ? defaultValue : value;
    }

    /** Stores an array. */
    public void putByteArray(@Nullable String key, byte @Nullable [] value) {
        entries.put(key, value);
    }

    /** The array, or null. */
    public byte @Nullable [] getByteArray(@Nullable String key) {
        return value(key, byte[].class);
    }

    /** Stores an array. */
    public void putCharArray(@Nullable String key, char @Nullable [] value) {
        entries.put(key, value);
    }

    /** The array, or null. */
    public char @Nullable [] getCharArray(@Nullable String key) {
        return value(key, char[].class);
    }

    /** Stores an array. */
    public void putShortArray(@Nullable String key, short @Nullable [] value) {
        entries.put(key, value);
    }

    /** The array, or null. */
    public short @Nullable [] getShortArray(@Nullable String key) {
        return value(key, short[].class);
    }

    /** Stores an array. */
    public void putFloatArray(@Nullable String key, float @Nullable [] value) {
        entries.put(key, value);
    }

    /** The array, or null. */
    public float @Nullable [] getFloatArray(@Nullable String key) {
        return value(key, float[].class);
    }

    /** Stores an array. */
    public void putCharSequenceArray(@Nullable String key, @Nullable CharSequence @Nullable [] value) {
        entries.put(key, value);
    }

    /** The array, or null. */
    public @Nullable CharSequence @Nullable [] getCharSequenceArray(@Nullable String key) {
        return value(key, CharSequence[].class);
    }

    /** Stores a list. */
    public void putIntegerArrayList(@Nullable String key, @Nullable ArrayList<Integer> value) {
        entries.put(key, value);
    }

    /** The list, or null. */
    public @Nullable ArrayList<Integer> getIntegerArrayList(@Nullable String key) {
        return list(key, Integer.class);
    }

    /** Stores a list. */
    public void putStringArrayList(@Nullable String key, @Nullable ArrayList<String> value) {
        entries.put(key, value);
    }

    /** The list, or null. */
    public @Nullable ArrayList<String> getStringArrayList(@Nullable String key) {
        return list(key, String.class);
    }

    /** Stores a list. */
    public void putCharSequenceArrayList(@Nullable String key, @Nullable ArrayList<CharSequence> value) {
        entries.put(key, value);
    }

    /** The list, or null. */
    public @Nullable ArrayList<CharSequence> getCharSequenceArrayList(@Nullable String key) {
        return list(key, CharSequence.class);
    }

    /** Stores a bundle. */
    public void putBundle(@Nullable String key, @Nullable Bundle value) {
        entries.put(key, value);
    }

    /** The bundle, or null. */
    public @Nullable Bundle getBundle(@Nullable String key) {
        return value(key, Bundle.class);
    }

    /** Stores a binder. */
    public void putBinder(@Nullable String key, @Nullable IBinder value) {
        entries.put(key, value);
    }

    /** The binder, or null. */
    public @Nullable IBinder getBinder(@Nullable String key) {
        return value(key, IBinder.class);
    }

    /** Stores a parcelable. */
    public void putParcelable(@Nullable String key, @Nullable Parcelable value) {
        entries.put(key, value);
    }

    /** A parcelable of whatever class the sender named, or null. Prefer {@link #getParcelable(String, Class)}. */
    public <T extends Parcelable> @Nullable T getParcelable(@Nullable String key) {
        return (T) value(key, Parcelable.class);
    }

    /** The parcelable, or null. If it is of another type, its class is not initialised. */
    public <T> @Nullable T getParcelable(@Nullable String key, Class<T> type) {
        return value(key, type);
    }

    /** Stores an array. */
    public void putParcelableArray(@Nullable String key, @Nullable Parcelable @Nullable [] value) {
        entries.put(key, value);
    }

    /** An array of whatever classes the sender named, or null. */
    public @Nullable Parcelable @Nullable [] getParcelableArray(@Nullable String key) {
        return value(key, Parcelable[].class);
    }

    /** The array if all its elements are of this type, or null. */
    public <T> T @Nullable [] getParcelableArray(@Nullable String key, Class<T> type) {
        Parcelable[] array = value(key, Parcelable[].class, type);
        if (array == null || type.arrayType().isInstance(array)) {
            return (T[]) array;
        }
        List<Parcelable> items = Arrays.asList(array);
        return holdsOnly(items, type) ? items.toArray((T[]) Array.newInstance(type, array.length)) : null;
    }

    /** Stores a list. */
    public void putParcelableArrayList(@Nullable String key, @Nullable ArrayList<? extends Parcelable> value) {
        entries.put(key, value);
    }

    /** A list of whatever classes the sender named, or null. */
    public <T extends Parcelable> @Nullable ArrayList<T> getParcelableArrayList(@Nullable String key) {
        return (ArrayList<T>) list(key, Parcelable.class);
    }

    /** The list if all its elements are of this type, or null. */
    public <T> @Nullable ArrayList<T> getParcelableArrayList(@Nullable String key, Class<? extends T> type) {
        return list(key, type);
    }

    private <T> @Nullable ArrayList<T> list(@Nullable String key, Class<? extends T> itemType) {
        ArrayList<T> list = value(key, ArrayList.class, itemType);
        return list != null && holdsOnly(list, itemType) ? list : null;
    }

    private static boolean holdsOnly(List<?> items, Class<?> type) {
        return items.stream().allMatch(item -> item == null || type.isInstance(item));
    }
}
