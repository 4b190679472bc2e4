package io.jbinder.aidl.sample;

import io.jbinder.parcel.Parcel;
import io.jbinder.parcel.Parcelable;

/** A parcelable that AIDL knows by name only. */
public record Point(int x) implements Parcelable {
    public static final Creator<Point> CREATOR = new Creator<>() {
        @Override
        public Point createFromParcel(Parcel source) {
            return new Point(source.readInt());
        }

        @Override
        public Point[] newArray(int size) {
            return new Point[size];
        }
    };

    @Override
    public void writeToParcel(Parcel dest, int flags) {
        dest.writeInt(x);
    }

    @Override
    public int describeContents() {
        return 0;
    }
}
