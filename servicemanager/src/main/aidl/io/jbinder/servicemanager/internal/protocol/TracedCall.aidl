package io.jbinder.servicemanager.internal.protocol;

parcelable TracedCall {
    long endEpochMicros;
    long durationNanos;
    int callerPid;
    int callerUid;
    String descriptor;
    int code;
    int flags;
    int size;
    /** Null if the stub gives no name. */
    @nullable String method;
}
