package io.jbinder.servicemanager.internal.endpoint;

import io.jbinder.parcel.internal.text.Printable;
import io.jbinder.platform.internal.jvm.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** Copies a child's standard error to this JVM's, and keeps the end of it. */
final class ErrorTail {
    private static final int MAX_BYTES = 4096;

    /** A process that the child has started may hold the pipe open for ever. */
    private static final Duration TIME_TO_DRAIN = Duration.ofSeconds(1);

    private final CountDownLatch drained = new CountDownLatch(1);
    private volatile byte[] tail = {};

    /** Returns at once. */
    void follow(InputStream errors) {
        Threads.startDaemon("binder:child", () -> copy(errors));
    }

    /** The last lines of a child that has exited, each indented on a line of its own and safe to print. */
    String lastLines() {
        try {
            if (!drained.await(TIME_TO_DRAIN.toMillis(), TimeUnit.MILLISECONDS)) {
                drained.countDown();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return new String(tail, Charset.defaultCharset())
                .lines()
                .map(line -> "\n    " + Printable.of(line.replace("\t", "    ")))
                .collect(Collectors.joining());
    }

    private void copy(InputStream errors) {
        byte[] chunk = new byte[MAX_BYTES];
        try (errors) {
            for (int count = errors.read(chunk); count >= 0; count = errors.read(chunk)) {
                keep(chunk, count);
                System.err.write(chunk, 0, count);
            }
        } catch (IOException closed) {
            // What has been read is all there is.
        } finally {
            drained.countDown();
        }
    }

    private void keep(byte[] chunk, int count) {
        byte[] earlier = tail;
        int kept = Math.min(earlier.length, MAX_BYTES - count);
        byte[] later = Arrays.copyOfRange(earlier, earlier.length - kept, earlier.length + count);
        System.arraycopy(chunk, 0, later, kept, count);
        tail = later;
    }
}
