package demo;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.jbinder.engine.Driver;
import io.jbinder.servicemanager.Endpoint;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.context.ActiveProfiles;
import org.springframework.test.context.bean.override.convention.TestBean;

@SpringBootTest
@ActiveProfiles("server")
class ShopTest {
    @TestBean
    Driver driver;

    static Driver driver() {
        return Driver.embedded();
    }

    @Test
    void servesPrices() {
        try (Endpoint client = Endpoint.open(driver)) {
            assertEquals(4200, client.connect("prices", Prices.class).cents("ACME"));
        }
    }
}
