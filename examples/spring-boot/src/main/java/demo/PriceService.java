package demo;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Profile;
import org.springframework.stereotype.Service;

@Service
@Profile("server")
class PriceService implements Prices {
    private final long cents;

    PriceService(@Value("${shop.cents:4200}") long cents) {
        this.cents = cents;
    }

    @Override
    public long cents(String symbol) {
        return cents;
    }
}
