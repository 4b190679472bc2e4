package demo;

import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.Driver;
import io.jbinder.servicemanager.ServiceManager;

public class Main {
    @BinderInterface
    interface Greeter {
        String greet(String name);
    }

    public static void main(String[] args) throws Exception {
        try (Driver driver = Driver.system()) {
            if (args[0].equals("server")) {
                serve(driver);
            } else {
                ServiceManager names = ServiceManager.of(driver.open());
                String greeting = Main_GreeterStub.asInterface(names.waitForService("greeter")).greet(args[0]);
                ICounter counter = ICounter.Stub.asInterface(names.waitForService("counter"));
                System.out.println(greeting + " " + counter.length(greeting.repeat(1000)));
            }
        }
    }

    private static void serve(Driver driver) throws Exception {
        var process = driver.open();
        ServiceManager names = ServiceManager.host(process);
        names.addService("greeter", Main_GreeterStub.asBinder(name -> "Hello, " + name));
        names.addService("counter", new ICounter.Stub() {
            @Override
            public int length(String text) {
                return text.length();
            }
        });
        process.asAgent().doWork();
        process.startThreadPool();
        System.in.read();
    }
}
