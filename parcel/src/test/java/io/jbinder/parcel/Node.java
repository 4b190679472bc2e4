package io.jbinder.parcel;

/** A parcelable that can nest. */
record Node(int value, Node next) implements Parcelable {
    public static final Creator<Node> CREATOR = new Creator<>() {
        @Override
        public Node createFromParcel(Parcel source) {
            return new Node(source.readInt(), source.readTypedObject(this));
        }

        @Override
        public Node[] newArray(int size) {
            return new Node[size];
        }
    };

    Node(int value) {
        this(value, null);
    }

    @Override
    public int describeContents() {
        return 0;
    }

    @Override
    public void writeToParcel(Parcel dest, int flags) {
        dest.writeInt(value);
        dest.writeTypedObject(next, flags);
    }
}
