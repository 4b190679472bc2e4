package io.jbinder.aidl.internal.syntax;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;

/**
 * Decodes a source file: UTF-8, or UTF-16 or UTF-32 where its first bytes say so. A byte that is not UTF-8 is kept as
 * a lone surrogate, so that a comment can hold it while a string literal refuses to guess.
 */
public final class SourceText {
    private static final int LEGACY_BASE = 0xDC00;
    private static final Charset LEGACY = Charset.forName("windows-1252");

    private SourceText() {}

    static String decode(byte[] bytes) {
        Charset charset = charsetOf(bytes);
        String text = charset.equals(StandardCharsets.UTF_8) ? decodeUtf8(bytes) : new String(bytes, charset);
        return (text.startsWith("\uFEFF") ? text.substring(1) : text)
                .replace("\r\n", "\n")
                .replace('\r', '\n');
    }

    /** Whether the text holds a byte that was not UTF-8. */
    public static boolean hasLegacyBytes(String text) {
        return text.codePoints().anyMatch(SourceText::isLegacyByte);
    }

    /** Reads such bytes as the commonest code page. Good enough for comments and messages only. */
    static String guessLegacyBytes(String text) {
        StringBuilder guessed = new StringBuilder();
        text.codePoints()
                .forEach(c -> guessed.append(
                        isLegacyByte(c) ? new String(new byte[] {(byte) c}, LEGACY) : Character.toString(c)));
        return guessed.toString();
    }

    private static boolean isLegacyByte(int codePoint) {
        return (codePoint & ~0xFF) == LEGACY_BASE;
    }

    /** A file starts with a byte-order mark or an ASCII character, whose zero bytes are as telling. */
    private static Charset charsetOf(byte[] bytes) {
        if (bytes.length < 4) {
            return StandardCharsets.UTF_8;
        }
        int first = ByteBuffer.wrap(bytes).getShort(0) & 0xFFFF;
        int second = ByteBuffer.wrap(bytes).getShort(2);
        if (first == 0) {
            return Charset.forName("UTF-32BE");
        }
        if (first == 0xFFFE || bytes[1] == 0) {
            return second == 0 ? Charset.forName("UTF-32LE") : StandardCharsets.UTF_16LE;
        }
        return first == 0xFEFF || bytes[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
    }

    private static String decodeUtf8(byte[] bytes) {
        CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        while (decoder.decode(in, out, true).isError()) {
            out.put((char) (LEGACY_BASE | (in.get() & 0xFF)));
        }
        return out.flip().toString();
    }
}
