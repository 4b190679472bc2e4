package io.jbinder.examples;

import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.Driver;
import io.jbinder.parcel.IBinder;
import io.jbinder.servicemanager.ComponentName;
import io.jbinder.servicemanager.Intent;
import io.jbinder.servicemanager.Service;
import io.jbinder.servicemanager.ServiceConnection;
import io.jbinder.servicemanager.ServiceHost;
import io.jbinder.servicemanager.ServiceManager;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** A service with no public name, which exists only while a client is bound to it. */
public class OnDemand {
    private static final BlockingQueue<String> EVENTS = new LinkedBlockingQueue<>();

    @BinderInterface
    interface Controls {
        String play(String track);
    }

    public static class Player extends Service {
        @Override
        public IBinder onBind(Intent intent) {
            return OnDemand_ControlsStub.asBinder(track -> "playing " + track);
        }

        @Override
        public void onDestroy() {
            EVENTS.add("destroyed");
        }
    }

    public static void main(String[] args) throws InterruptedException {
        try (Driver driver = Driver.embedded()) {
            ServiceManager.host(driver.open());
            ServiceHost.attach(driver.open(), "media", Map.of("demo.Player", Player::new));

            ServiceManager names = ServiceManager.of(driver.open());
            ServiceConnection connection = new ServiceConnection() {
                @Override
                public void onServiceConnected(ComponentName name, IBinder service) {
                    EVENTS.add(OnDemand_ControlsStub.asInterface(service).play("Blue in Green"));
                }

                @Override
                public void onServiceDisconnected(ComponentName name) {
                    EVENTS.add("disconnected");
                }
            };
            Intent player = new Intent().setClassName("media", "demo.Player");
            names.bindService(player, connection, ServiceManager.BIND_AUTO_CREATE);
            System.out.println(EVENTS.take());
            names.unbindService(connection);
            System.out.println(EVENTS.take());
        }
    }
}
