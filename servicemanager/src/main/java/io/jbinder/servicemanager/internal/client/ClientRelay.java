package io.jbinder.servicemanager.internal.client;

import io.jbinder.engine.internal.seam.SystemWork;
import io.jbinder.parcel.IBinder;
import io.jbinder.servicemanager.IClientCallback;
import io.jbinder.servicemanager.internal.support.Lane;

/** Stands in for a user's client callback, and keeps its values alternating from one manager to the next. */
final class ClientRelay extends IClientCallback.Stub implements SystemWork {
    private final IClientCallback callback;
    private final Lane lane;
    private boolean last;

    ClientRelay(IClientCallback callback, Lane lane) {
        this.callback = callback;
        this.lane = lane;
    }

    synchronized boolean hasClients() {
        return last;
    }

    @Override
    public synchronized void onClients(IBinder registered, boolean hasClients) {
        if (hasClients != last) {
            last = hasClients;
            lane.call(() -> callback.onClients(registered, hasClients));
        }
    }
}
