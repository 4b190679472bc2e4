package io.jbinder.gateway.internal.trust;

import io.jbinder.parcel.internal.text.Printable;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;

/** Reads certificates and keys. Each fault is an {@link IllegalArgumentException} that names the file. */
final class Pem {
    private static final int MAX_BYTES = 4 << 20;
    private static final Pattern BLOCK = Pattern.compile("-----BEGIN ([A-Z0-9 ]++)-----([^-]*+)-----END \\1-----");

    private Pem() {}

    /** At least one. Whatever else the file holds, such as the key, is passed over. */
    static List<X509Certificate> certificates(Path file) {
        List<X509Certificate> found = new ArrayList<>();
        try {
            for (byte[] block : blocks(file, read(file), "CERTIFICATE")) {
                found.add((X509Certificate)
                        CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(block)));
            }
        } catch (CertificateException e) {
            throw fault(file, "a certificate is damaged: " + e.getMessage());
        }
        if (found.isEmpty()) {
            throw fault(file, "there is no -----BEGIN CERTIFICATE----- in it");
        }
        return found;
    }

    static PrivateKey key(Path file, String algorithm) {
        String text = read(file);
        List<byte[]> blocks = blocks(file, text, "PRIVATE KEY");
        if (blocks.isEmpty()) {
            throw fault(
                    file,
                    text.contains(" PRIVATE KEY-----")
                            ? "the key is encrypted, or not in PKCS #8. Convert it with openssl pkcs8 -topk8 -nocrypt"
                            : "there is no -----BEGIN PRIVATE KEY----- in it");
        }
        try {
            return KeyFactory.getInstance(algorithm).generatePrivate(new PKCS8EncodedKeySpec(blocks.get(0)));
        } catch (GeneralSecurityException e) {
            throw fault(file, "it holds no " + algorithm + " key, which the certificate needs");
        }
    }

    static IllegalArgumentException fault(Path file, String cause) {
        return new IllegalArgumentException(Printable.of(file + ": " + cause));
    }

    private static List<byte[]> blocks(Path file, String text, String label) {
        try {
            return BLOCK.matcher(text)
                    .results()
                    .filter(block -> block.group(1).equals(label))
                    .map(block -> Base64.getMimeDecoder().decode(block.group(2)))
                    .toList();
        } catch (IllegalArgumentException e) {
            throw fault(file, "it is damaged: " + e.getMessage());
        }
    }

    private static String read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw fault(file, "larger than the limit of " + (MAX_BYTES >> 20) + " MiB");
            }
            // Without its zeros, UTF-16 is the ASCII that PEM is made of.
            return new String(bytes, StandardCharsets.ISO_8859_1).replace("\0", "");
        } catch (NoSuchFileException e) {
            throw fault(file, "no such file");
        } catch (AccessDeniedException e) {
            throw fault(file, "permission denied");
        } catch (IOException e) {
            throw fault(file, String.valueOf(e.getMessage()));
        }
    }
}
