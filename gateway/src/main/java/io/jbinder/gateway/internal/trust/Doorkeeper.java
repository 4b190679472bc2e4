package io.jbinder.gateway.internal.trust;

import java.net.Socket;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.function.Consumer;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedTrustManager;

/** Tells of the certificates that a listener refuses, which gRPC keeps to itself. */
public final class Doorkeeper extends X509ExtendedTrustManager {
    private final X509ExtendedTrustManager authorities;
    private final Consumer<String> log;

    public Doorkeeper(X509ExtendedTrustManager authorities, Consumer<String> log) {
        this.authorities = authorities;
        this.log = log;
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type, SSLEngine engine) throws CertificateException {
        try {
            authorities.checkClientTrusted(chain, type, engine);
        } catch (CertificateException e) {
            log.accept("Refused the certificate of " + chain[0].getSubjectX500Principal() + ", issued by "
                    + chain[0].getIssuerX500Principal() + ": " + e.getMessage());
            throw e;
        }
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type, Socket socket) throws CertificateException {
        authorities.checkClientTrusted(chain, type, socket);
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String type) throws CertificateException {
        authorities.checkClientTrusted(chain, type);
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type, SSLEngine engine) throws CertificateException {
        authorities.checkServerTrusted(chain, type, engine);
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type, Socket socket) throws CertificateException {
        authorities.checkServerTrusted(chain, type, socket);
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String type) throws CertificateException {
        authorities.checkServerTrusted(chain, type);
    }

    /** A peer that is told the authorities withholds any other certificate, and the log could not name it. */
    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return new X509Certificate[0];
    }
}
