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
}
