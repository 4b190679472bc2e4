package io.jbinder.aidl.sample;

/** Every kind of field that suits a slot, and one parcelable that does not. */
@JavaDerive(equals=true, toString=true)
parcelable Reading {
    String unit = "none";
    Color color;
    int[2][2] grid = {{1, 2}, {3, 4}};
    Sample[] samples;
    @nullable Reading earlier;
    @nullable Shape shape;

    @JavaOnlyImmutable
    @JavaDerive(equals=true, toString=true)
    parcelable Sample {
        boolean valid;
        byte quality;
        char mark;
        float low;
        double high;
        long time;
    }
}
