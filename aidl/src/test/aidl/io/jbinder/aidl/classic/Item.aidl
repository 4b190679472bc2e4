package io.jbinder.aidl.classic;

parcelable Item {
    int count = 3;
    String label;
    long[] marks;
}
