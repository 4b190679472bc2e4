package io.jbinder.parcel;

import org.jspecify.annotations.Nullable;

/** The part of {@code android.text.TextUtils} that Android's AIDL compiler uses for a {@link CharSequence}. */
public final class TextUtils {
    /** Reads what {@link #writeToParcel} wrote. */
    @SuppressWarnings("NullAway") // It does not see that the type argument is nullable.
    public static final Parcelable.Creator<@Nullable CharSequence> CHAR_SEQUENCE_CREATOR =
            new Parcelable.Creator<@Nullable CharSequence>() {
                @Override
                public @Nullable CharSequence createFromParcel(Parcel source) {
                    return source.readCharSequence();
                }

                @Override
                public @Nullable CharSequence[] newArray(int size) {
                    return new CharSequence[size];
                }
            };

    private TextUtils() {}

    /** The same as {@link Parcel#writeCharSequence}. */
    public static void writeToParcel(@Nullable CharSequence text, Parcel dest, int parcelableFlags) {
        dest.writeCharSequence(text);
    }
}
