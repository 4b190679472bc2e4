package io.jbinder.parcel;

import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A field that can hold any {@link Parcelable}, so that others can extend a structured parcelable.
 *
 * <p>A received value stays encoded until {@link #getParcelable} asks for it, so a process that lacks its class can
 * still pass it on. Not thread-safe.
 */
public final class ParcelableHolder implements Parcelable {
    /** Reads a holder of whatever stability was written. */
    public static final Creator<ParcelableHolder> CREATOR = new Creator<>() {
        @Override
        public ParcelableHolder createFromParcel(Parcel source) {
            ParcelableHolder holder = new ParcelableHolder(source.readInt());
            holder.readContents(source);
            return holder;
        }

        @Override
        public ParcelableHolder[] newArray(int size) {
            return new ParcelableHolder[size];
        }
    };

    private final int stability;
    private @Nullable Parcelable value;
    private @Nullable Parcel encoded;

    /** An empty holder for values of at least this stability. */
    public ParcelableHolder(int stability) {
        this.stability = stability;
    }

    @Override
    public int getStability() {
        return stability;
    }

    /**
     * Replaces the contents.
     *
     * @throws BadParcelableException if the value is less stable than the holder
     */
    public void setParcelable(@Nullable Parcelable value) {
        if (value != null && value.getStability() < stability) {
            throw new BadParcelableException(
                    "A holder of stability " + stability + " cannot hold a value of stability " + value.getStability());
        }
        this.value = value;
        if (encoded != null) {
            encoded.recycle();
            encoded = null;
        }
    }

    /**
     * Returns the contents, or null if the holder is empty.
     *
     * @throws BadParcelableException if they are of another type
     */
    public <T extends Parcelable> @Nullable T getParcelable(Class<T> type) {
        if (encoded != null) {
            encoded.setDataPosition(0);
            setParcelable(encoded.readParcelable(type.getClassLoader(), type));
        }
        if (value != null && !type.isInstance(value)) {
            throw new BadParcelableException(
                    "The holder has a " + value.getClass().getName() + ", not a " + type.getName());
        }
        return type.cast(value);
    }

    /**
     * Replaces the contents with those that {@link #writeToParcel} wrote.
     *
     * @throws IllegalArgumentException if the written holder had another stability
     */
    public void readFromParcel(Parcel source) {
        int written = source.readInt();
        if (written != stability) {
            throw new IllegalArgumentException("Expected a holder of stability " + stability + ", but got " + written);
        }
        readContents(source);
    }

    @Override
    public void writeToParcel(Parcel dest, int flags) {
        dest.writeInt(stability);
        ParcelBuffer out = ParcelBuffer.of(dest);
        int start = out.beginLength();
        if (encoded != null) {
            dest.appendFrom(encoded, 0, encoded.dataSize());
        } else if (value != null) {
            dest.writeParcelable(value, 0);
        }
        out.endLength(start);
    }

    @Override
    public int describeContents() {
        if (encoded != null) {
            return encoded.hasFileDescriptors() ? CONTENTS_FILE_DESCRIPTOR : 0;
        }
        return value == null ? 0 : value.describeContents();
    }

    private void readContents(Parcel source) {
        int length = ParcelBuffer.of(source).readLength();
        setParcelable(null);
        if (length > 0) {
            int start = source.dataPosition();
            encoded = Parcel.obtain();
            encoded.appendFrom(source, start, length);
            source.setDataPosition(start + length);
        }
    }
}
