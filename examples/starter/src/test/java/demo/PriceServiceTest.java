package demo;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.jbinder.engine.Driver;
import io.jbinder.servicemanager.Endpoint;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class PriceServiceTest {
    @AutoClose
    final Driver driver = Driver.embedded();

    final Endpoint server = Endpoint.open(driver);
    final Prices prices = Endpoint.open(driver).connect("prices", Prices.class);

    @Test
    void answersAndRefuses() {
        server.serve("prices", Prices.class, new PriceService());

        assertEquals(4200, prices.latest("ACME").cents());
        assertThrows(IllegalArgumentException.class, () -> prices.latest("NONE"));
    }

    @Test
    void theClientSurvivesARestart() {
        server.serve("prices", Prices.class, new PriceService());
        assertEquals(4200, prices.latest("ACME").cents());

        server.close();
        Endpoint.open(driver).serve("prices", Prices.class, symbol -> new Prices.Quote(symbol, 1));

        assertEquals(1, prices.latest("ACME").cents());
    }
}
