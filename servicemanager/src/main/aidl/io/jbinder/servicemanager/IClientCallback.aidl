package io.jbinder.servicemanager;

/** Hears whether other processes hold a registered object. */
oneway interface IClientCallback {
    /** The values alternate, and the first is true. */
    void onClients(IBinder registered, boolean hasClients);
}
