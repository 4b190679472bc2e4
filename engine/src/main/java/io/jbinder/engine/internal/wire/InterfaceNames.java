package io.jbinder.engine.internal.wire;

import io.jbinder.platform.internal.memory.Memory;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The interface descriptors that each end of a channel has used, so that a call can carry a number in place of a token.
 * The segment's writer writes an entry once, and the first call that names it publishes it.
 *
 * <pre>
 *   0       4                                512
 *   +-------+--------------------------------+
 *   | count | UTF-16 units                   |  entry 1 is the first
 *   +-------+--------------------------------+
 * </pre>
 *
 * Any thread that keeps the channel mapped may call.
 */
public final class InterfaceNames {
    /** The name of a call that carries its token, if it has one. */
    public static final int NONE = 0;

    public static final int COUNT = 255;
    public static final int ENTRY_SIZE = 512;
    public static final int MAX_LENGTH = (ENTRY_SIZE - Integer.BYTES) / Character.BYTES;

    private final long ours;
    private final long theirs;
    private final Map<String, Integer> written = new HashMap<>();

    /** Threads that race here store equal strings, unless the peer is broken. */
    private final @Nullable String[] read = new String[COUNT + 1];

    public InterfaceNames(long ours, long theirs) {
        this.ours = ours;
        this.theirs = theirs;
    }

    /** {@link #NONE} if the descriptor is too long, or the table is full. */
    public synchronized int nameFor(String descriptor) {
        Integer known = written.get(descriptor);
        if (known != null || written.size() == COUNT || descriptor.length() > MAX_LENGTH) {
            return known == null ? NONE : known;
        }
        int name = written.size() + 1;
        long entry = ours + offsetOf(name);
        Memory.putInt(entry, descriptor.length());
        for (int i = 0; i < descriptor.length(); i++) {
            Memory.putChar(unit(entry, i), descriptor.charAt(i));
        }
        written.put(descriptor, name);
        return name;
    }

    /**
     * The descriptor behind a peer's name, from 1 to {@link #COUNT}. It is interned, so a stub compares it at once.
     *
     * @throws ProtocolException if the entry is malformed
     */
    public String descriptorOf(int name) {
        String descriptor = read[name];
        if (descriptor == null) {
            descriptor = copy(theirs + offsetOf(name)).intern();
            read[name] = descriptor;
        }
        return descriptor;
    }

    /** Null until {@link #descriptorOf} has read it, and for {@link #NONE}. */
    public @Nullable String knownDescriptorOf(int name) {
        return read[name];
    }

    public static int offsetOf(int name) {
        return SegmentLayout.NAMES + (name - 1) * ENTRY_SIZE;
    }

    private static String copy(long entry) {
        int count = Memory.getIntVolatile(entry);
        if (count < 0 || count > MAX_LENGTH) {
            throw new ProtocolException("an interface name of " + count + " characters");
        }
        char[] units = new char[count];
        for (int i = 0; i < count; i++) {
            units[i] = Memory.getChar(unit(entry, i));
        }
        return new String(units);
    }

    private static long unit(long entry, int index) {
        return entry + Integer.BYTES + (long) index * Character.BYTES;
    }
}
