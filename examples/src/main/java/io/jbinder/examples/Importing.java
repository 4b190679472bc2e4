package io.jbinder.examples;

import io.jbinder.engine.Driver;
import io.jbinder.gateway.Gateway;
import java.io.IOException;
import java.nio.file.Path;

/** A gateway inside an application, which brings another host's service here until standard input ends. */
public final class Importing {
    private Importing() {}

    public static void main(String[] args) throws IOException {
        Gateway gateway = Gateway.builder()
                .connect("a.example:7443")
                .imports("prices")
                .tls(Path.of("b.pem"), Path.of("b.key"), Path.of("ca.pem"))
                .start(Driver.system());
        try (gateway) {
            System.in.transferTo(System.out);
        }
    }
}
