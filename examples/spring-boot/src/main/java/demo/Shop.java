package demo;

import io.jbinder.engine.Driver;
import io.jbinder.servicemanager.Endpoint;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

@SpringBootApplication
public class Shop {
    @Bean
    Driver driver() {
        return Driver.system();
    }

    @Bean
    Endpoint endpoint(Driver driver) {
        return Endpoint.open(driver);
    }

    public static void main(String[] args) {
        SpringApplication.run(Shop.class, args);
    }
}
