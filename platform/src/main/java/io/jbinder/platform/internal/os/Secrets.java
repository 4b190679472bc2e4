package io.jbinder.platform.internal.os;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.security.SecureRandom;

/**
 * Numbers that no peer can guess. They come from the kernel in batches, since SecureRandom is slow to start and to use.
 */
public final class Secrets {
    private static final ByteBuffer BATCH = ByteBuffer.allocate(4096).limit(0);

    private Secrets() {}

    public static synchronized long next() {
        if (!BATCH.hasRemaining()) {
            if (!fillFromKernel(BATCH.array())) {
                new SecureRandom().nextBytes(BATCH.array());
            }
            BATCH.clear();
        }
        return BATCH.getLong();
    }

    private static boolean fillFromKernel(byte[] bytes) {
        if (!Linux.isAvailable()) {
            return false;
        }
        try (InputStream kernel = new FileInputStream("/dev/urandom")) {
            return kernel.readNBytes(bytes, 0, bytes.length) == bytes.length;
        } catch (IOException e) {
            return false;
        }
    }
}
