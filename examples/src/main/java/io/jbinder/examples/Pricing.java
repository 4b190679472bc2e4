package io.jbinder.examples;

import io.jbinder.engine.BinderInterface;
import io.jbinder.servicemanager.Endpoint;

/** Without an argument, a server. With a symbol, its client in another JVM. */
public class Pricing {
    record Quote(String symbol, long cents) {}

    @BinderInterface
    interface Prices {
        Quote latest(String symbol);
    }

    public static void main(String[] args) {
        if (args.length == 0) {
            Endpoint.open().serve("prices", Prices.class, symbol -> new Quote(symbol, 4200));
        } else {
            try (Endpoint endpoint = Endpoint.open()) {
                Prices prices = endpoint.connect("prices", Prices.class);
                System.out.println(prices.latest(args[0]));
            }
        }
    }
}
