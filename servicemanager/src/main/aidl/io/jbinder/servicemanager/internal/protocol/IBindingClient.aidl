package io.jbinder.servicemanager.internal.protocol;

oneway interface IBindingClient {
    void onConnected(@nullable IBinder service);

    /** The service has been destroyed. The binding stands. */
    void onDestroyed();

    /** The host has given the binding up. */
    void onFailed(String cause);
}
