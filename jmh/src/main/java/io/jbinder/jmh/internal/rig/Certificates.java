package io.jbinder.jmh.internal.rig;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** One self-signed certificate, with which both ends of a connection prove themselves. */
public record Certificates(Path certificate, Path key) {
    public static final String HOST = "127.0.0.1";

    public static Certificates in(Rig.Folders folders) {
        return new Certificates(
                folders.files().resolve("tls.pem"), folders.files().resolve("tls.key"));
    }

    public static Certificates make(Rig rig) throws IOException, InterruptedException {
        Certificates made = in(rig.folders());
        ProcessBuilder openssl = new ProcessBuilder(
                "openssl",
                "req",
                "-x509",
                "-newkey",
                "ec",
                "-pkeyopt",
                "ec_paramgen_curve:P-256",
                "-nodes",
                "-subj",
                "/CN=bench",
                "-addext",
                "subjectAltName=DNS:localhost,IP:" + HOST,
                "-keyout",
                made.key.toString(),
                "-out",
                made.certificate.toString());
        Process process = openssl.redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException("openssl could not make a certificate: " + output);
        }
        return made;
    }
}
