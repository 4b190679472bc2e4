package io.jbinder.cli.internal.manager;

import io.jbinder.parcel.internal.text.Printable;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;

/** What the tools need to know of their output. */
final class Terminal {
    private Terminal() {}

    static boolean isStandardOutput() {
        try {
            String target = Files.readSymbolicLink(Path.of("/proc/self/fd/1")).toString();
            return target.startsWith("/dev/pts/") || target.startsWith("/dev/tty") || target.equals("/dev/console");
        } catch (IOException unknown) {
            // The safe guess: nothing raw is written to a terminal.
            return true;
        }
    }

    /** Flushes, and returns false once the reader has gone, as {@code head} does. */
    static boolean isRead(PrintWriter out) {
        return !out.checkError() && !System.out.checkError();
    }

    /** A peer's text of any length, with its lines and tabs but no other control character. */
    static String harmless(String text) {
        StringBuilder safe = new StringBuilder(text.length());
        text.replace("\r\n", "\n").codePoints().forEach(c -> {
            if ((c >= ' ' && c <= '~') || c == '\n' || c == '\t') {
                safe.append((char) c);
            } else {
                safe.append(Printable.of(Character.toString(c)));
            }
        });
        return safe.toString();
    }
}
