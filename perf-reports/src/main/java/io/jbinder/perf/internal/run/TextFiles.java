package io.jbinder.perf.internal.run;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/** The one place where files are decoded, and where they are written. */
public final class TextFiles {
    private static final int MAX_MEBIBYTES = 256;
    private static final int MAX_BYTES = MAX_MEBIBYTES << 20;

    private TextFiles() {}

    /** Reads UTF-8 or UTF-16, with or without a byte-order mark. Anything else is taken as Windows-1252. */
    public static String read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            // A pipe has no size to ask for, so the limit is checked before and after.
            checkSize(file, Files.size(file));
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            checkSize(file, bytes.length);
            String text = decode(bytes);
            return text.startsWith("\uFEFF") ? text.substring(1) : text;
        } catch (IOException e) {
            throw new BadInputException(file + ": " + cause(e), e);
        }
    }

    /** Readers see the old file or the whole new one, whatever happens to this process. */
    public static void writeAtomically(Path file, String text) throws IOException {
        Path temporary = file.resolveSibling("." + UUID.randomUUID() + ".tmp");
        try {
            Path folder = file.toAbsolutePath().getParent();
            if (folder != null && !Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            try (FileChannel out =
                    FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
                ByteBuffer bytes = StandardCharsets.UTF_8.encode(text);
                while (bytes.hasRemaining()) {
                    out.write(bytes);
                }
                out.force(true);
            }
            Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new IOException("cannot write " + file + ": " + cause(e), e);
        } finally {
            if (Files.exists(temporary)) {
                Files.delete(temporary);
            }
        }
    }

    /** The regular, visible files of a folder, in the order of their names. */
    public static List<Path> list(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> !name(file).startsWith(".") && Files.isRegularFile(file))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new BadInputException(folder + ": " + cause(e), e);
        }
    }

    public static String name(Path file) {
        return String.valueOf(file.getFileName());
    }

    private static void checkSize(Path file, long bytes) {
        if (bytes > MAX_BYTES) {
            throw new BadInputException(file + ": larger than the limit of " + MAX_MEBIBYTES + " MiB");
        }
    }

    private static String decode(byte[] bytes) {
        if (bytes.length >= 2) {
            // Our formats start with an ASCII character, so a zero beside it betrays UTF-16.
            if (bytes[0] == (byte) 0xFE || bytes[0] == 0) {
                return new String(bytes, StandardCharsets.UTF_16BE);
            }
            if (bytes[0] == (byte) 0xFF || bytes[1] == 0) {
                return new String(bytes, StandardCharsets.UTF_16LE);
            }
        }
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException notUtf8) {
            return new String(bytes, Charset.forName("windows-1252"));
        }
    }

    private static String cause(IOException e) {
        if (e instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (e instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (e instanceof FileAlreadyExistsException || e instanceof NotDirectoryException) {
            return e.getMessage() + " is not a folder";
        }
        return String.valueOf(e.getMessage());
    }
}
