package io.jbinder.parcel;

import io.jbinder.parcel.internal.codec.BundleCodec;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A bundle of plain data alone: booleans, ints, longs, doubles, strings, arrays of those, and others of its kind. It
 * can always be {@linkplain Parcel#marshall marshalled}. Reading one that holds anything else throws {@link
 * BadParcelableException}.
 */
@SuppressWarnings("NullAway") // It does not see that keys and values may be null.
public final class PersistableBundle extends BaseBundle implements Cloneable, Parcelable {
    /** An empty bundle that cannot be added to. */
    public static final PersistableBundle EMPTY = new PersistableBundle(Collections.emptyMap());

    /** Reads what {@link #writeToParcel} wrote. */
    public static final Creator<PersistableBundle> CREATOR = new Creator<>() {
        @Override
        public PersistableBundle createFromParcel(Parcel source) {
            return read(source);
        }

        @Override
        public PersistableBundle[] newArray(int size) {
            return new PersistableBundle[size];
        }
    };

    /** An empty bundle. */
    public PersistableBundle() {
        super(new LinkedHashMap<>());
    }

    /** An empty bundle with room for about this many keys. */
    public PersistableBundle(int capacity) {
        super(new LinkedHashMap<>(Math.max(0, capacity)));
    }

    /** A copy that shares the values. */
    public PersistableBundle(PersistableBundle other) {
        super(new LinkedHashMap<>(other.entries));
    }

    private PersistableBundle(Map<String, Object> entries) {
        super(entries);
    }

    static @Nullable PersistableBundle read(Parcel source) {
        Map<String, Object> entries = BundleCodec.read(source, true);
        return entries == null ? null : new PersistableBundle(entries);
    }

    /** Stores a bundle. */
    public void putPersistableBundle(@Nullable String key, @Nullable PersistableBundle value) {
        entries.put(key, value);
    }

    /** The bundle, or null. */
    public @Nullable PersistableBundle getPersistableBundle(@Nullable String key) {
        return value(key, PersistableBundle.class);
    }

    @Override
    public int describeContents() {
        return 0;
    }

    /** A copy that shares the values. */
    @Override
    public Object clone() {
        return new PersistableBundle(this);
    }

    /** A copy with copies of the bundles and arrays inside. */
    public PersistableBundle deepCopy() {
        return BundleValues.unshare(new PersistableBundle(this), 0);
    }

    @Override
    public void writeToParcel(Parcel dest, int flags) {
        BundleCodec.write(dest, entries);
    }

    /** Replaces the contents with those that {@link #writeToParcel} wrote. */
    public void readFromParcel(Parcel source) {
        replaceEntries(BundleCodec.readPresent(source, true));
    }
}
