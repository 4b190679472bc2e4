package io.jbinder.platform.internal.os;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;

/** Reads {@code /proc}, which takes no native code. */
final class Proc {
    private Proc() {}

    /** Empty if the file cannot be read. An interrupt does not disturb it. */
    static String read(String file) {
        return readFile("/proc/".concat(file));
    }

    /** The same for any of the kernel's files. */
    static String readFile(String path) {
        try (InputStream in = new FileInputStream(path)) {
            return new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            return "";
        }
    }

    /** The value in a file of {@code name: value} lines, or empty. */
    static String value(String file, String name) {
        String lines = read(file);
        int start = lines.indexOf("\n" + name + ":");
        int end = lines.indexOf('\n', start + 1);
        return start < 0 || end < 0
                ? ""
                : lines.substring(start + name.length() + 2, end).strip();
    }
}
