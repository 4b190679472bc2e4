package io.jbinder.jmh.internal.run;

import io.jbinder.jmh.internal.rig.FileTrees;
import io.jbinder.jmh.internal.rig.Rig;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The two folders that hold every temporary file of a run. Their name has the pid of the command that made them. */
final class Scratch {
    private static final String PREFIX = "jbench-";
    private static final Pattern NAME = Pattern.compile(PREFIX + "(\\d{1,10})-[0-9a-f]+");

    private Scratch() {}

    static Rig.Folders create() throws IOException {
        return new Rig.Folders(createIn(FileTrees.temporary()), createIn(Rig.memoryRoot()));
    }

    private static Path createIn(Path root) throws IOException {
        Path folder = FileTrees.create(root, PREFIX + ProcessHandle.current().pid() + "-");
        sweep(root, folder);
        return folder;
    }

    /** A run whose processes were all killed at once could not clean up, so the same user's next run does. */
    private static void sweep(Path root, Path own) throws IOException {
        try (DirectoryStream<Path> folders = Files.newDirectoryStream(root, PREFIX + "*")) {
            for (Path folder : folders) {
                Matcher name = NAME.matcher(String.valueOf(folder.getFileName()));
                if (name.matches()
                        && ProcessHandle.of(Long.parseLong(name.group(1))).isEmpty()) {
                    deleteIfSameOwner(folder, own);
                }
            }
        }
    }

    private static void deleteIfSameOwner(Path folder, Path own) throws IOException {
        try {
            if (Files.getOwner(folder, LinkOption.NOFOLLOW_LINKS).equals(Files.getOwner(own))) {
                FileTrees.delete(folder);
            }
        } catch (NoSuchFileException sweptByAnother) {
            // Two runs started at once.
        }
    }
}
