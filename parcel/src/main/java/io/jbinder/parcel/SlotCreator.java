package io.jbinder.parcel;

/**
 * The creator of a generated parcelable that can travel without a {@link Parcel}. Both methods handle the same bytes as
 * {@code writeToParcel} and {@code createFromParcel}. Other code has no use for it.
 */
public interface SlotCreator<T> extends Parcelable.Creator<T> {
    T createFromSlot(SlotReader source);

    void writeToSlot(T value, SlotWriter dest, int flags);
}
