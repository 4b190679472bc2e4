package io.jbinder.aidl.sample;

@JavaDerive(toString=true, equals=true)
union Shape {
    int radius = 7;
    int[2] sides;
    Color color;
    @nullable Shape inner;
    List<String> names;
    ParcelFileDescriptor file;
}
