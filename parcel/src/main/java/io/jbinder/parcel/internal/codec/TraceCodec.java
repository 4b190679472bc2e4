package io.jbinder.parcel.internal.codec;

import io.jbinder.parcel.BadParcelableException;
import io.jbinder.parcel.internal.buffer.ParcelBuffer;
import io.jbinder.parcel.internal.text.Printable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What follows a failure in a reply. Android's bytes for the failure come first, so a reader that knows only those
 * stops before it. Strings are UTF-8.
 *
 * <pre>
 * int32 'FAIL'   int32 'TRCE'
 * int32 count    the names of the declared classes that the exception belongs to; if there are any, its message
 * int32 count    the exception and its causes, each as: its text, int32 count, its frames
 * a frame:       class, method, file, int32 line
 * </pre>
 */
public final class TraceCodec {
    /** An exception and its causes. */
    public static final int MAX_LINKS = 8;

    public static final int MAX_FRAMES = 64;
    public static final int MAX_DECLARED = 32;

    private static final int FIRST_MARK = 0x4c494146;
    private static final int SECOND_MARK = 0x45435254;

    /** Even if it overruns its room, a trace keeps this many frames of each exception. */
    private static final int MIN_FRAMES = 4;

    /** Room for the name of a method, and for a text that is already as long as a printable one may be. */
    private static final int MAX_TEXT = 2 * Printable.MAX_LENGTH;

    private static final int MAX_NAME = 200;

    /** The classes in a method's {@code throws} clause that an exception belongs to, the most specific first. */
    public record Declared(List<String> names, @Nullable String message) {}

    /** One exception in a chain of causes. */
    public record Link(String text, List<StackTraceElement> frames) {}

    private TraceCodec() {}

    /** Leaves out frames from the middle of each stack until the links take no more than {@code room} bytes. */
    public static void write(ParcelBuffer out, @Nullable Declared declared, List<Link> links, int room) {
        out.writeInt(FIRST_MARK);
        out.writeInt(SECOND_MARK);
        out.writeInt(declared == null ? 0 : declared.names().size());
        if (declared != null) {
            for (String name : declared.names()) {
                StringCodec.write8(out, name);
            }
            StringCodec.write8(out, declared.message());
        }
        int start = out.position();
        for (int frames = MAX_FRAMES; ; frames /= 2) {
            writeLinks(out, links, frames);
            if (out.position() - start <= room || frames <= MIN_FRAMES) {
                return;
            }
            out.resize(start);
            out.position(start);
        }
    }

    /** Null, and nothing is consumed, if no trace follows or it is malformed: the failure itself is what counts. */
    public static @Nullable ServiceTrace read(ParcelBuffer in) {
        int start = in.position();
        if (in.available() < 2 * Integer.BYTES
                || in.getInt(start) != FIRST_MARK
                || in.getInt(start + Integer.BYTES) != SECOND_MARK) {
            return null;
        }
        try {
            in.consume(2 * Integer.BYTES);
            Declared declared = readDeclared(in);
            return readLinks(in, readCount(in, MAX_LINKS), declared);
        } catch (BadParcelableException garbled) {
            in.position(start);
            return null;
        }
    }

    private static void writeLinks(ParcelBuffer out, List<Link> links, int maxFrames) {
        out.writeInt(links.size());
        for (Link link : links) {
            StringCodec.write8(out, cut(link.text(), MAX_TEXT));
            List<StackTraceElement> frames = shorten(link.frames(), maxFrames);
            out.writeInt(frames.size());
            for (StackTraceElement frame : frames) {
                String file = frame.getFileName();
                StringCodec.write8(out, cut(frame.getClassName(), MAX_NAME));
                StringCodec.write8(out, cut(frame.getMethodName(), MAX_NAME));
                StringCodec.write8(out, file == null ? null : cut(file, MAX_NAME));
                out.writeInt(frame.getLineNumber());
            }
        }
    }

    /** The top of a stack says what failed, and the bottom which line of the handler led there. */
    private static List<StackTraceElement> shorten(List<StackTraceElement> frames, int max) {
        if (frames.size() <= max) {
            return frames;
        }
        int bottom = max / 2;
        int top = max - bottom - 1;
        List<StackTraceElement> kept = new ArrayList<>(frames.subList(0, top));
        kept.add(new StackTraceElement("..", "", (frames.size() - top - bottom) + " frames left out", -1));
        kept.addAll(frames.subList(frames.size() - bottom, frames.size()));
        return kept;
    }

    private static String cut(String text, int max) {
        return text.length() <= max ? text : text.substring(0, max);
    }

    private static @Nullable Declared readDeclared(ParcelBuffer in) {
        List<String> names = new ArrayList<>();
        for (int left = readCount(in, MAX_DECLARED); left > 0; left--) {
            names.add(String.valueOf(StringCodec.read8(in)));
        }
        return names.isEmpty() ? null : new Declared(names, StringCodec.read8(in));
    }

    private static @Nullable ServiceTrace readLinks(ParcelBuffer in, int count, @Nullable Declared declared) {
        if (count == 0) {
            return null;
        }
        String text = Printable.of(StringCodec.read8(in));
        StackTraceElement[] frames = new StackTraceElement[readCount(in, MAX_FRAMES)];
        for (int i = 0; i < frames.length; i++) {
            String type = Printable.of(StringCodec.read8(in));
            String method = Printable.of(StringCodec.read8(in));
            String file = StringCodec.read8(in);
            frames[i] = new StackTraceElement(type, method, file == null ? null : Printable.of(file), in.readInt());
        }
        return new ServiceTrace(text, frames, readLinks(in, count - 1, null), declared);
    }

    private static int readCount(ParcelBuffer in, int max) {
        int count = in.readInt();
        if (count < 0 || count > max) {
            throw in.malformed("A trace has a count of " + count + ", where at most " + max + " is allowed");
        }
        return count;
    }
}
