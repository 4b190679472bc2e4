package io.jbinder.servicemanager.internal.protocol;

oneway interface IWaiter {
    void onAvailable(IBinder service);
    void onStartFailed(String cause);
}
