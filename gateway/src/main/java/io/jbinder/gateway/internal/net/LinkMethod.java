package io.jbinder.gateway.internal.net;

import io.grpc.Attributes;
import io.grpc.Drainable;
import io.grpc.Grpc;
import io.grpc.KnownLength;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.jbinder.gateway.internal.trust.Tls;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/** The gateways' one gRPC method, whose messages are plain bytes. */
final class LinkMethod implements MethodDescriptor.Marshaller<byte[]> {
    static final String SERVICE = "jbinder.Gateway";

    static final MethodDescriptor<byte[], byte[]> LINK = MethodDescriptor.newBuilder(new LinkMethod(), new LinkMethod())
            .setType(MethodDescriptor.MethodType.BIDI_STREAMING)
            .setFullMethodName(SERVICE + "/link")
            .build();

    /** gRPC stops reading when so many messages have not been asked for again. */
    static final int READ_AHEAD = 16;

    private static final int MAX_CAUSES = 8;

    private LinkMethod() {}

    /** Null only in plain text. */
    static @Nullable String peerName(Attributes call, boolean secure) throws IOException {
        SSLSession session = call.get(Grpc.TRANSPORT_ATTR_SSL_SESSION);
        if (secure && session == null) {
            throw new IOException("the link has no TLS session");
        }
        return session == null ? null : Tls.nameOfPeer(session);
    }

    /** gRPC's own words, and those of the failure at the bottom of them. */
    static String describe(Status status) {
        String text = Objects.requireNonNullElse(status.getDescription(), "the other gateway ended the link")
                .lines()
                .findFirst()
                .orElse("");
        Throwable cause = status.getCause();
        return cause == null ? text : text + ": " + rootOf(cause);
    }

    static String rootOf(Throwable failure) {
        Throwable root = failure;
        for (int i = 0; i < MAX_CAUSES && root.getCause() != null; i++) {
            root = root.getCause();
        }
        return Objects.requireNonNullElse(root.getMessage(), root.toString());
    }

    @Override
    public InputStream stream(byte[] message) {
        return new Bytes(message);
    }

    @Override
    public byte[] parse(InputStream stream) {
        try {
            if (!(stream instanceof KnownLength)) {
                return stream.readAllBytes();
            }
            byte[] message = new byte[stream.available()];
            stream.readNBytes(message, 0, message.length);
            return message;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Spares gRPC a copy. */
    private static final class Bytes extends ByteArrayInputStream implements KnownLength, Drainable {
        Bytes(byte[] message) {
            super(message);
        }

        @Override
        public int drainTo(OutputStream target) throws IOException {
            return (int) transferTo(target);
        }
    }
}
