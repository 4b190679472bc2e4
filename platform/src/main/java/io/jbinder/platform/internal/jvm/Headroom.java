package io.jbinder.platform.internal.jvm;

import java.io.IOException;
import java.lang.invoke.MethodHandles;

/**
 * Throws {@link StackOverflowError} now, while nothing is held, if the engine could otherwise meet one halfway.
 *
 * <p>Java cannot ask how much stack is left. But on entry to a method, HotSpot tests for the stack that the interpreter
 * would need for it, with one store for each page. So a probe is a method that claims thousands of local variables. No
 * compiler emits that, which is why {@link ProbeClass} writes it.
 */
public final class Headroom {
    /** The engine's deepest way, with the loading of its classes, fits in this. */
    private static final Runnable TO_BEGIN = newProbe(24 << 10, false);
    /** Enough for a typed call's short way, and for giving it up. */
    private static final Runnable FOR_SHORT_WAY = newProbe(12 << 10, true);
    /** Less, so that whoever could take something can also give it back. */
    private static final Runnable TO_END = newProbe(8 << 10, false);

    @SuppressWarnings("FieldCanBeFinal") // The JIT must not know that it stays false.
    private static boolean yields;

    private Headroom() {}

    /** Call before taking anything that must be given back. */
    public static void checkToBegin() {
        TO_BEGIN.run();
    }

    /**
     * For a typed call, which must check again if it leaves its short way. The JIT may fold this into the entry of a
     * caller, and so out of a loop.
     */
    public static void checkForShortWay() {
        FOR_SHORT_WAY.run();
    }

    /** Call before giving anything back. */
    public static void checkToEnd() {
        TO_END.run();
    }

    /** The same as a question. */
    public static boolean hasRoomToBegin() {
        try {
            checkToBegin();
            return true;
        } catch (StackOverflowError e) {
            return false;
        }
    }

    /** A probe's body. Compiled code tests the stack only if there is a way from it back to the interpreter. */
    @SuppressWarnings("ThreadPriorityCheck")
    static void mayDeoptimize() {
        if (yields) {
            Thread.yield();
        }
    }

    private static Runnable newProbe(int stackBytes, boolean inlinable) {
        try {
            Class<?> probe = MethodHandles.lookup()
                    .defineHiddenClass(ProbeClass.withLocals(stackBytes / Long.BYTES, inlinable), true)
                    .lookupClass();
            return (Runnable) probe.getConstructor().newInstance();
        } catch (ReflectiveOperationException | IOException e) {
            throw new LinkageError("Cannot make the stack probe", e);
        }
    }
}
