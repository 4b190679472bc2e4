package io.jbinder.servicemanager.internal.config;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;

/** Reads a file in whatever encoding and with whatever line ends an editor gave it. */
public final class ConfigFile {
    private static final int MAX_BYTES = 4 << 20;

    private ConfigFile() {}

    /** Notes the faults of statements, and goes on. Throws {@link ConfigException} if the file cannot be read. */
    public static List<Line> read(Path file, Findings findings) {
        findings.orderOf(file);
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        } catch (NoSuchFileException e) {
            throw new ConfigException(file, "no such file");
        } catch (AccessDeniedException e) {
            throw new ConfigException(file, "permission denied");
        } catch (IOException e) {
            throw new ConfigException(file, String.valueOf(e.getMessage()));
        }
        if (bytes.length > MAX_BYTES) {
            throw new ConfigException(file, "larger than the limit of " + (MAX_BYTES >> 20) + " MiB");
        }
        String text = new String(bytes, charsetOf(bytes));
        return new Tokenizer(file, text.replace("\r\n", "\n").replace('\r', '\n'), findings).lines();
    }

    /** Without a byte-order mark, the zero bytes of the first character tell: it is always ASCII. */
    private static Charset charsetOf(byte[] bytes) {
        String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
        if (start.matches("0000....")) {
            return Charset.forName("UTF-32BE");
        } else if (start.matches("(fffe|..00)0000")) {
            return Charset.forName("UTF-32LE");
        } else if (start.matches("(feff|00..).*")) {
            return StandardCharsets.UTF_16BE;
        }
        return start.matches("(fffe|..00).*") ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_8;
    }
}
