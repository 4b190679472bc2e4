package io.jbinder.gateway.internal.trust;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.naming.InvalidNameException;
import javax.naming.ldap.LdapName;
import javax.naming.ldap.Rdn;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;

/** A gateway's own certificate and key, and the authorities whose certificates it accepts. */
public record Tls(KeyManager keys, X509ExtendedTrustManager authorities) {
    private static final int MAX_NAME = 240;

    /** Throws {@link IllegalArgumentException} with the file and the cause, for all that can be known beforehand. */
    public static Tls read(Path certificate, Path key, Path authority) {
        List<X509Certificate> chain = Pem.certificates(certificate);
        X509Certificate own = chain.get(0);
        String algorithm = own.getPublicKey().getAlgorithm();
        if (!algorithm.equals("EC") && !algorithm.equals("RSA")) {
            throw Pem.fault(certificate, "its key is " + algorithm + "; make one with an EC or an RSA key");
        }
        try {
            own.checkValidity();
        } catch (CertificateException e) {
            throw Pem.fault(
                    certificate,
                    "it is valid only from " + own.getNotBefore().toInstant() + " to "
                            + own.getNotAfter().toInstant());
        }
        PrivateKey secret = Pem.key(key, algorithm);
        try {
            if (!belongTogether(own, secret)) {
                throw Pem.fault(key, "it is not the key of " + certificate);
            }
            return new Tls(keysOf(chain, secret), trusting(Pem.certificates(authority)));
        } catch (GeneralSecurityException | IOException e) {
            throw Pem.fault(certificate, "it cannot be used: " + e.getMessage());
        }
    }

    /** The common name (CN) of the peer's certificate, or its whole subject if it has none. */
    public static String nameOfPeer(SSLSession session) throws SSLPeerUnverifiedException {
        String subject = session.getPeerPrincipal().getName();
        String name = subject;
        try {
            for (Rdn part : new LdapName(subject).getRdns()) {
                if (part.getType().equalsIgnoreCase("CN") && part.getValue() instanceof String common) {
                    name = common;
                }
            }
        } catch (InvalidNameException e) {
            throw new SSLPeerUnverifiedException("its certificate's subject is malformed: " + subject);
        }
        // Cutting or cleaning a name could make it another's.
        if (name.length() > MAX_NAME || name.chars().anyMatch(Character::isISOControl)) {
            throw new SSLPeerUnverifiedException(
                    "its certificate's name has control characters, or more than " + MAX_NAME + " characters");
        }
        return name;
    }

    private static boolean belongTogether(X509Certificate certificate, PrivateKey key) throws GeneralSecurityException {
        Signature signature =
                Signature.getInstance(key.getAlgorithm().equals("EC") ? "SHA256withECDSA" : "SHA256withRSA");
        signature.initSign(key);
        byte[] signed = signature.sign();
        signature.initVerify(certificate.getPublicKey());
        try {
            return signature.verify(signed);
        } catch (SignatureException ofAnotherLength) {
            return false;
        }
    }

    private static KeyManager keysOf(List<X509Certificate> chain, PrivateKey key)
            throws GeneralSecurityException, IOException {
        KeyStore store = emptyStore();
        store.setKeyEntry("own", key, new char[0], chain.toArray(X509Certificate[]::new));
        KeyManagerFactory factory = KeyManagerFactory.getInstance("SunX509");
        factory.init(store, new char[0]);
        return factory.getKeyManagers()[0];
    }

    private static X509ExtendedTrustManager trusting(List<X509Certificate> authorities)
            throws GeneralSecurityException, IOException {
        KeyStore store = emptyStore();
        for (X509Certificate authority : authorities) {
            store.setCertificateEntry("authority" + store.size(), authority);
        }
        TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
        factory.init(store);
        return (X509ExtendedTrustManager) factory.getTrustManagers()[0];
    }

    /** It is never written, so it need not pay for the key derivation of PKCS #12. */
    private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        return store;
    }
}
