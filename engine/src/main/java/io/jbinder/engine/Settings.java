package io.jbinder.engine;

import io.jbinder.engine.ProcessConfig.CallRestriction;
import io.jbinder.engine.ProcessConfig.Dispatch;
import io.jbinder.engine.ProcessConfig.WaitMode;
import io.jbinder.engine.internal.pool.ThreadPool;
import io.jbinder.engine.internal.wire.SegmentLayout;
import io.jbinder.parcel.internal.text.Printable;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.Properties;

/** The values behind a {@link ProcessConfig}: how they are read from properties, and which are allowed. */
final class Settings implements Cloneable {
    WaitMode waitMode = WaitMode.ADAPTIVE;
    Dispatch dispatch = Dispatch.POOL;
    CallRestriction callRestriction = CallRestriction.NONE;
    int regionSize = 4 << 20;
    int maxThreads = 15;
    Duration callTimeout = Duration.ZERO;
    boolean copyOnReceive;
    int maxReferencesPerPeer = 250_000;
    int maxPeersPerUid = 2048;
    List<Interceptor> outgoingInterceptors = List.of();
    List<Interceptor> incomingInterceptors = List.of();
    OptionalInt testUid = OptionalInt.empty();

    static Settings from(Properties properties) {
        Settings s = new Settings();
        s.waitMode = choice(properties, "wait", s.waitMode, WaitMode.values());
        s.dispatch = choice(properties, "dispatch", s.dispatch, Dispatch.values());
        s.callRestriction = choice(properties, "callRestriction", s.callRestriction, CallRestriction.values());
        s.regionSize = size(properties, "regionSize", s.regionSize);
        s.maxThreads = number(properties, "maxThreads", s.maxThreads);
        s.callTimeout = Duration.ofMillis(number(properties, "callTimeoutMs", 0));
        s.copyOnReceive = choice(properties, "copyOnReceive", false, new Boolean[] {true, false});
        s.maxReferencesPerPeer = number(properties, "maxReferencesPerPeer", s.maxReferencesPerPeer);
        s.maxPeersPerUid = number(properties, "maxPeersPerUid", s.maxPeersPerUid);
        return s;
    }

    Settings copy() {
        try {
            return (Settings) clone();
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }

    void check() {
        checkRange("regionSize", regionSize, SegmentLayout.MIN_REGION_SIZE, SegmentLayout.MAX_REGION_SIZE);
        if (regionSize % Long.BYTES != 0) {
            throw new IllegalArgumentException("regionSize must be a multiple of 8, not " + regionSize);
        }
        checkRange("maxThreads", maxThreads, 0, ThreadPool.MAX_THREADS);
        checkRange("maxReferencesPerPeer", maxReferencesPerPeer, 1, Integer.MAX_VALUE);
        checkRange("maxPeersPerUid", maxPeersPerUid, 1, Integer.MAX_VALUE);
        if (callTimeout.isNegative()) {
            throw new IllegalArgumentException("callTimeout must not be negative: " + callTimeout);
        }
    }

    @Override
    public String toString() {
        return "wait=" + waitMode + " dispatch=" + dispatch + " callRestriction=" + callRestriction + " regionSize="
                + regionSize + " maxThreads=" + maxThreads + " callTimeout=" + callTimeout + " copyOnReceive="
                + copyOnReceive + " maxReferencesPerPeer=" + maxReferencesPerPeer + " maxPeersPerUid=" + maxPeersPerUid;
    }

    private static void checkRange(String name, int value, int min, int max) {
        if (value < min || value > max) {
            throw new IllegalArgumentException(name + " must be from " + min + " to " + max + ", not " + value);
        }
    }

    private static <T> T choice(Properties properties, String name, T fallback, T[] choices) {
        String text = properties.getProperty("jbinder." + name);
        if (text == null) {
            return fallback;
        }
        for (T choice : choices) {
            if (choice.toString().equalsIgnoreCase(text.strip())) {
                return choice;
            }
        }
        throw badProperty(name, text, "one of " + Arrays.toString(choices).toLowerCase(Locale.ROOT));
    }

    /** Takes no suffix: in a timeout, {@code 5m} would look like five minutes. */
    private static int number(Properties properties, String name, int fallback) {
        String text = properties.getProperty("jbinder." + name);
        try {
            return text == null ? fallback : Integer.parseInt(text.strip());
        } catch (NumberFormatException e) {
            throw badProperty(name, text, "a whole number with no unit, up to " + Integer.MAX_VALUE);
        }
    }

    private static int size(Properties properties, String name, int fallback) {
        String text = properties.getProperty("jbinder." + name);
        if (text == null) {
            return fallback;
        }
        String digits = text.strip().toLowerCase(Locale.ROOT);
        int power = digits.isEmpty() ? 0 : 1 + "kmg".indexOf(digits.charAt(digits.length() - 1));
        try {
            int count = Integer.parseInt(power == 0 ? digits : digits.substring(0, digits.length() - 1));
            return Math.multiplyExact(count, 1 << (10 * power));
        } catch (NumberFormatException | ArithmeticException e) {
            throw badProperty(name, text, "a whole number below 2g, such as 65536, 512k or 4m");
        }
    }

    private static IllegalArgumentException badProperty(String name, String text, String expected) {
        return new IllegalArgumentException("-Djbinder." + name + "=" + Printable.of(text) + ": expected " + expected);
    }
}
