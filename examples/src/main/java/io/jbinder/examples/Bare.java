package io.jbinder.examples;

import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.parcel.IBinder;
import io.jbinder.servicemanager.ServiceManager;

/** {@link Hello} without an endpoint, as code from Android would have it. */
public class Bare {
    @BinderInterface
    interface Greeter {
        String greet(String name);
    }

    public static void main(String[] args) {
        try (Driver driver = Driver.system()) {
            BinderProcess process = driver.open();
            if (args.length == 0) {
                ServiceManager.host(process).addService("greeter", Bare_GreeterStub.asBinder(n -> "Hello, " + n));
                process.startThreadPool();
                process.joinThreadPool();
            } else {
                IBinder found = ServiceManager.of(process).waitForService("greeter");
                System.out.println(Bare_GreeterStub.asInterface(found).greet(args[0]));
            }
        }
    }
}
