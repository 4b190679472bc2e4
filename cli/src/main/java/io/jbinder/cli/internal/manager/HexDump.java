package io.jbinder.cli.internal.manager;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;

/** Android's view of a parcel's bytes: little-endian words, then the same bytes as text. */
final class HexDump {
    private static final int BYTES_PER_LINE = 16;

    private HexDump() {}

    /** The length is a multiple of four. */
    static String of(byte[] bytes) {
        ByteBuffer words = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        if (bytes.length <= BYTES_PER_LINE) {
            return line(words, 0, false);
        }
        StringBuilder dump = new StringBuilder();
        for (int offset = 0; offset < bytes.length; offset += BYTES_PER_LINE) {
            dump.append("\n0x")
                    .append(HexFormat.of().toHexDigits(offset))
                    .append(": ")
                    .append(line(words, offset, true));
        }
        return dump.toString();
    }

    private static String line(ByteBuffer words, int offset, boolean padded) {
        StringBuilder hex = new StringBuilder();
        StringBuilder text = new StringBuilder();
        for (int at = offset; at < offset + BYTES_PER_LINE; at++) {
            boolean present = at < words.limit();
            if (at % Integer.BYTES == 0) {
                hex.append(present ? HexFormat.of().toHexDigits(words.getInt(at)) : " ".repeat(padded ? 8 : 0))
                        .append(' ');
            }
            if (present) {
                byte value = words.get(at);
                text.append(value >= ' ' && value <= '~' ? (char) value : '.');
            } else if (padded) {
                text.append(' ');
            }
        }
        return hex + "'" + text + "'";
    }
}
