package io.jbinder.parcel;

import org.jspecify.annotations.Nullable;

/**
 * A value that writes itself to a {@link Parcel}. Its class has a {@code public static final} {@link Creator} named
 * {@code CREATOR}, which reads it back.
 */
public interface Parcelable {
    /** The value is a method's result, so it may give up what it holds once it is written. */
    int PARCELABLE_WRITE_RETURN_VALUE = 1;

    /** The bit of {@link #describeContents()} for a value that holds a file descriptor. */
    int CONTENTS_FILE_DESCRIPTOR = 1;

    /** The stability of an ordinary value. */
    int PARCELABLE_STABILITY_LOCAL = 0;

    /** The stability that Android gives to vendor interfaces. Only {@link ParcelableHolder} looks at it. */
    int PARCELABLE_STABILITY_VINTF = 1;

    /** Reads values of one class. */
    interface Creator<T extends @Nullable Object> {
        /** Reads what {@link Parcelable#writeToParcel} wrote. */
        T createFromParcel(Parcel source);

        /** Returns an array of nulls. */
        T[] newArray(int size);
    }

    /** A creator that wants the class loader given to {@link Parcel#readParcelable(ClassLoader)}. */
    interface ClassLoaderCreator<T extends @Nullable Object> extends Creator<T> {
        /** Reads what {@link Parcelable#writeToParcel} wrote, finding nested classes through the loader. */
        T createFromParcel(Parcel source, @Nullable ClassLoader loader);
    }

    /** {@link #CONTENTS_FILE_DESCRIPTOR} if the value holds a descriptor, else 0. */
    int describeContents();

    /** Writes the value. The flags are 0 or {@link #PARCELABLE_WRITE_RETURN_VALUE}. */
    void writeToParcel(Parcel dest, int flags);

    /** One of the {@code PARCELABLE_STABILITY} constants. */
    default int getStability() {
        return PARCELABLE_STABILITY_LOCAL;
    }
}
