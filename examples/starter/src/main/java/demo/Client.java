package demo;

import io.jbinder.servicemanager.Endpoint;

public class Client {
    public static void main(String[] args) {
        try (Endpoint endpoint = Endpoint.open()) {
            Prices prices = endpoint.connect("prices", Prices.class);
            System.out.println(prices.latest("ACME"));
        }
    }
}
