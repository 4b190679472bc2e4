package io.jbinder.servicemanager.internal.protocol;

parcelable ProcessInfo {
    /** Random, and never used again; unlike a pid. */
    long id;

    int pid;
    int uid;
    int nameCount;

    /** The first few. */
    String[] names;

    IInspector inspector;
}
