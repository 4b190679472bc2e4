package io.jbinder.cli.internal.manager;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.cli.internal.Main;
import io.jbinder.cli.internal.Outcome;
import io.jbinder.engine.Binder;
import io.jbinder.engine.Driver;
import io.jbinder.servicemanager.Endpoint;
import io.jbinder.servicemanager.ServiceManager;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@EnabledOnOs(OS.LINUX)
class GatewayCommandTest {
    @TempDir
    Path directory;

    @Test
    void twoCommandsJoinTwoWorldsAndStopWhenTold() throws Exception {
        Path a = directory.resolve("a");
        Path b = directory.resolve("b");
        try (Endpoint server = Endpoint.open(Driver.at(a));
                Jvm listener = new Jvm(
                        Main.class,
                        "gateway",
                        "--dir",
                        a,
                        "--listen",
                        "127.0.0.1:0",
                        "--export",
                        "prices*",
                        "--plaintext")) {
            ServiceManager.of(server.process()).addService("prices", new Binder("demo.Prices"));
            String address = "127.0.0.1:" + listener.await("Gateway ready").replaceFirst(".* on port ", "");
            try (Jvm dialler = new Jvm(
                    Main.class, "gateway", "--dir", b, "--connect", address, "--import", "prices", "--plaintext")) {
                dialler.await("Imported 'prices' from " + address);
                assertThat(Outcome.of("service", "--dir", b, "list").out()).contains("demo.Prices");

                listener.signal("TERM");
                assertThat(listener.process.waitFor()).isZero();
                assertThat(dialler.await("Lost the link")).endsWith("it says: the gateway is closing");
                dialler.await("'prices' has gone");
            }
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--export a --plaintext|2|Give --listen or --connect",
                "--listen 127.0.0.1:0 --plaintext|2|Give --export or --import",
                "--listen 127.0.0.1:0 --export a|2|or --plaintext to do without",
                "--listen 127.0.0.1:0 --export a --plaintext --ca x|2|--plaintext goes with none",
                "--listen 7443 --export a --plaintext|2|expected HOST:PORT",
                "--listen 127.0.0.1:0 --export a --plaintext --silence 0|2|from 0.1 seconds",
                "--listen 127.0.0.1:0 --export a --cert absent --key k --ca c|1|absent: no such file"
            })
    void namesWhatIsWrong(String options, int status, String cause) {
        Outcome outcome = Outcome.of((Object[]) ("gateway " + options).split(" "));
        assertThat(outcome.status()).isEqualTo(status);
        assertThat(outcome.err()).contains(cause);
    }
}
