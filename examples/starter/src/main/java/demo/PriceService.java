package demo;

import io.jbinder.servicemanager.Endpoint;

public class PriceService implements Prices {
    @Override
    public Quote latest(String symbol) {
        if (!symbol.equals("ACME")) {
            throw new IllegalArgumentException("Unknown symbol " + symbol);
        }
        return new Quote(symbol, 4200);
    }

    public static void main(String[] args) {
        Endpoint endpoint = Endpoint.open();
        Runtime.getRuntime().addShutdownHook(new Thread(endpoint::close));
        endpoint.serve("prices", Prices.class, new PriceService());
    }
}
