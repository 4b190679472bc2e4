package io.jbinder.aidl.sample;

@JavaDerive(toString=true, equals=true)
@RustDerive(Clone=true)
parcelable Drawing {
    const int SIDE = 1 + 1;

    String title = "un" + "titled";
    Color color = Color.GREEN;
    Color[] palette = {Color.RED, Color.BLUE};
    int[SIDE][SIDE + 1] grid = {{1, 2, 3}, {4, 5, 6}};
    Shape.Tag kind = Shape.Tag.sides;
    char mark = '\'';
    float scale = 1.5f;
    @nullable List<Shape> shapes;
    Map<String, List<Layer>> layers;

    @JavaDerive(toString=true, equals=true)
    parcelable Layer {
        byte depth = 0xffu8;
    }
}
