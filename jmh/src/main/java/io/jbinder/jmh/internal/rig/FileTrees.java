package io.jbinder.jmh.internal.rig;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;

/** Makes and removes scratch folders. */
public final class FileTrees {
    private static final int NAME_RANGE = 1 << 24;

    private FileTrees() {}

    /** A new private folder. The JDK's have names of up to 20 digits, and a socket's whole path has 107 bytes. */
    public static Path create(Path parent, String prefix) throws IOException {
        while (true) {
            Path folder = parent.resolve(
                    prefix + Integer.toHexString(ThreadLocalRandom.current().nextInt(NAME_RANGE)));
            try {
                return Files.createDirectory(
                        folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
            } catch (FileAlreadyExistsException taken) {
                // The next turn draws another name.
            }
        }
    }

    /** The system's folder for temporary files. */
    public static Path temporary() {
        return Path.of(System.getProperty("java.io.tmpdir"));
    }

    /** Follows no link. Others may be deleting the same tree, so what has vanished is no error. */
    public static void delete(Path path) {
        if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
            for (File child : Objects.requireNonNullElse(path.toFile().listFiles(), new File[0])) {
                delete(child.toPath());
            }
        }
        try {
            Files.deleteIfExists(path);
        } catch (IOException e) {
            System.err.println("Could not remove " + path + ": " + e);
        }
    }
}
