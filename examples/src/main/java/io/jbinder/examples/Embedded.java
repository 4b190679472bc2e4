package io.jbinder.examples;

import io.jbinder.engine.BinderInterface;
import io.jbinder.engine.Driver;
import io.jbinder.servicemanager.Endpoint;

/** A call between two endpoints of one JVM. */
public class Embedded {
    @BinderInterface
    interface Adder {
        int add(int a, int b);
    }

    public static void main(String[] args) {
        try (Driver driver = Driver.embedded();
                Endpoint server = Endpoint.open(driver);
                Endpoint client = Endpoint.open(driver)) {
            server.serve("adder", Adder.class, (a, b) -> a + b);
            System.out.println(client.connect("adder", Adder.class).add(2, 3));
        }
    }
}
