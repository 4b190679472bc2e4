package io.jbinder.servicemanager.internal.protocol;

parcelable ServiceDebugInfo {
    String name;
    int debugPid;
}
