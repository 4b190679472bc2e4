package io.jbinder.servicemanager.internal.protocol;

/** A request to register an object. */
parcelable Publication {
    @nullable String key;
    @nullable IBinder service;
    boolean allowIsolated;
    int dumpPriority;

    /** Tells this publication from the same process's others. */
    long serial;
}
