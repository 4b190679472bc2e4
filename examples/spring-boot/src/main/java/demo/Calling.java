package demo;

import io.jbinder.servicemanager.Endpoint;
import org.springframework.boot.ApplicationRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Profile;

@Configuration
@Profile("client")
class Calling {
    @Bean
    Prices prices(Endpoint endpoint) {
        return endpoint.connect("prices", Prices.class);
    }

    @Bean
    ApplicationRunner report(Prices prices) {
        return args -> System.out.println("ACME costs " + prices.cents("ACME"));
    }
}
