package io.jbinder.servicemanager.internal.protocol;

/** Android's address of a service on another host. The manager knows of none. */
parcelable ConnectionInfo {
    String ipAddress;
    int port;
}
