package io.jbinder.tests.manager;

import io.jbinder.parcel.IBinder;
import io.jbinder.servicemanager.ComponentName;
import io.jbinder.servicemanager.ServiceConnection;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** A connection that queues what it hears. */
final class Recorder implements ServiceConnection {
    private final BlockingQueue<String> events = new LinkedBlockingQueue<>();
    volatile IBinder service;

    String next() throws InterruptedException {
        return ManagedWorld.next(events);
    }

    boolean isQuiet() {
        return events.isEmpty();
    }

    @Override
    public void onServiceConnected(ComponentName name, IBinder connected) {
        service = connected;
        events.add("connected");
    }

    @Override
    public void onServiceDisconnected(ComponentName name) {
        events.add("disconnected");
    }

    @Override
    public void onBindingDied(ComponentName name, String cause) {
        events.add("died: " + cause);
    }

    @Override
    public void onNullBinding(ComponentName name) {
        events.add("null");
    }
}
