package io.jbinder.examples;

import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.parcel.IBinder;
import io.jbinder.servicemanager.ServiceManager;

/** A call between two processes of one JVM. */
public class Embedded {
    @BinderInterface
    interface Adder {
        int add(int a, int b);
    }

    public static void main(String[] args) {
        try (Driver driver = Driver.embedded()) {
            BinderProcess server = driver.open();
            ServiceManager.host(server).addService("adder", Embedded_AdderStub.asBinder((a, b) -> a + b));
            server.startThreadPool();

            IBinder found = ServiceManager.of(driver.open()).waitForService("adder");
            Adder adder = Embedded_AdderStub.asInterface(found);
            System.out.println(adder.add(2, 3));
        }
    }
}
