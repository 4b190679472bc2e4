package io.jbinder.jmh.internal.rig;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Objects;

/** Removes scratch folders. */
public final class FileTrees {
    private FileTrees() {}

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
