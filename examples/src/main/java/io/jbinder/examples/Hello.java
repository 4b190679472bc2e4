package io.jbinder.examples;

import io.jbinder.engine.BinderInterface;
import io.jbinder.servicemanager.Endpoint;

public class Hello {
    @BinderInterface
    interface Greeter {
        String greet(String name);
    }

    public static void main(String[] args) {
        if (args.length == 0) {
            // The JVM stays alive for as long as the endpoint serves.
            Endpoint.open().serve("greeter", Greeter.class, name -> "Hello, " + name);
        } else {
            try (Endpoint endpoint = Endpoint.open()) {
                System.out.println(endpoint.connect("greeter", Greeter.class).greet(args[0]));
            }
        }
    }
}
