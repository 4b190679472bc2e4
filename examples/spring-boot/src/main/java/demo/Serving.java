package demo;

import io.jbinder.servicemanager.Endpoint;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Profile;

@Configuration
@Profile("server")
class Serving {
    @Bean
    @Lazy(false)
    AutoCloseable services(Endpoint endpoint, Prices prices) {
        endpoint.serve("prices", Prices.class, prices);
        return endpoint::close;
    }
}
