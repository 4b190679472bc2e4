package io.jbinder.parcel.internal.codec;

import io.jbinder.parcel.IBinder;
import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.Parcelable;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes values after a {@link Tag}, and maps of them. */
public final class ValueWriter {
    private ValueWriter() {}

    public static void write(Parcel parcel, @Nullable Object value) {
        if (value == null) {
            parcel.writeInt(Tag.NULL);
            return;
        }
        int tag = Tag.of(value);
        parcel.writeInt(tag);
        if (!Tag.hasLength(tag)) {
            writeLeaf(parcel, tag, value);
            return;
        }
        ParcelBuffer out = ParcelBuffer.of(parcel);
        int start = out.beginLength();
        out.enter();
        try {
            writeContainer(parcel, tag, value);
        } finally {
            out.leave();
        }
        out.endLength(start);
    }

    public static void writeMap(Parcel parcel, @Nullable Map<?, ?> map) {
        if (map == null) {
            parcel.writeInt(-1);
            return;
        }
        int count = map.size();
        parcel.writeInt(count);
        for (Map.Entry<?, ?> entry : map.entrySet()) {
            write(parcel, entry.getKey());
            write(parcel, entry.getValue());
            count--;
        }
        SequenceCodec.checkAllWritten(count);
    }

    private static void writeContainer(Parcel parcel, int tag, Object value) {
        switch (tag) {
            case Tag.MAP -> writeMap(parcel, (Map<?, ?>) value);
            case Tag.LIST -> parcel.writeList((List<?>) value);
            case Tag.PARCELABLE -> parcel.writeParcelable((Parcelable) value, 0);
            case Tag.PARCELABLE_ARRAY -> parcel.writeParcelableArray((Parcelable[]) value, 0);
            default -> parcel.writeArray((Object[]) value);
        }
    }

    private static void writeLeaf(Parcel parcel, int tag, Object value) {
        switch (tag) {
            case Tag.STRING -> parcel.writeString((String) value);
            case Tag.INTEGER, Tag.SHORT, Tag.BYTE -> parcel.writeInt(((Number) value).intValue());
            case Tag.LONG -> parcel.writeLong((Long) value);
            case Tag.FLOAT -> parcel.writeFloat((Float) value);
            case Tag.DOUBLE -> parcel.writeDouble((Double) value);
            case Tag.BOOLEAN -> parcel.writeBoolean((Boolean) value);
            case Tag.CHARACTER -> parcel.writeInt((Character) value);
            case Tag.CHAR_SEQUENCE -> parcel.writeCharSequence((CharSequence) value);
            case Tag.BINDER -> parcel.writeStrongBinder((IBinder) value);
            case Tag.BUNDLE, Tag.PERSISTABLE_BUNDLE -> ((Parcelable) value).writeToParcel(parcel, 0);
            case Tag.STRING_ARRAY -> parcel.writeStringArray((String[]) value);
            case Tag.CHAR_SEQUENCE_ARRAY -> parcel.writeCharSequenceArray((CharSequence[]) value);
            default -> FixedArrayCodec.writePrimitives(parcel, value);
        }
    }
}
