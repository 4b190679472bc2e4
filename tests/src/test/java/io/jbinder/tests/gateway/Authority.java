package io.jbinder.tests.gateway;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.gateway.Gateway;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Makes certificates with the commands that the manual gives. */
final class Authority {
    static final String ADDRESSES = "IP:127.0.0.1,IP:192.0.2.1,IP:192.0.2.2";

    private final Path folder;

    Authority(Path folder) throws Exception {
        assumeTrue(Commands.works("openssl", "version"), "making certificates needs openssl");
        this.folder = Files.createDirectories(folder);
        openssl("ca", "-subj", "/CN=" + folder.getFileName());
    }

    Authority issue(String name) throws Exception {
        return issue(name, ADDRESSES);
    }

    Authority issue(String name, String addresses) throws Exception {
        openssl(
                name,
                "-subj",
                "/CN=" + name,
                "-CA",
                certificate("ca").toString(),
                "-CAkey",
                key("ca").toString(),
                "-addext",
                "basicConstraints=CA:FALSE",
                "-addext",
                "subjectAltName=" + addresses);
        return this;
    }

    Path certificate(String name) {
        return folder.resolve(name + ".pem");
    }

    Path key(String name) {
        return folder.resolve(name + ".key");
    }

    Gateway.Builder gateway(String name) {
        return Gateway.builder().tls(certificate(name), key(name), certificate("ca"));
    }

    private void openssl(String name, String... options) throws Exception {
        List<String> command = new ArrayList<>(
                List.of("openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2".split(" ")));
        command.addAll(List.of(
                "-keyout", key(name).toString(), "-out", certificate(name).toString()));
        command.addAll(List.of(options));
        Commands.run(command.toArray(String[]::new));
    }
}
