package io.jbinder.platform.internal.memory;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Tries the two ways to raw memory. What it finds depends on the JVM's version, modules and options alone. */
final class Doors {
    private static final int FIRST_JDK_WITH_FOREIGN = 22;

    private Doors() {}

    static boolean isUnsafeOpen() {
        return failureOf(UnsafeMemory.class) == null;
    }

    /** For a JVM without {@code Unsafe}: null, or all that its user must know. */
    static @Nullable String whyForeignIsShut() {
        if (Runtime.version().feature() < FIRST_JDK_WITH_FOREIGN) {
            return "JBinder needs the module jdk.unsupported on this JDK. Add it to the runtime with --add-modules,"
                    + " or use JDK 22 or later";
        }
        Throwable failure = failureOf(ForeignMemory.class);
        Module own = Doors.class.getModule();
        return failure == null
                ? null
                : "This JVM allows JBinder neither sun.misc.Unsafe nor java.lang.foreign (" + failure
                        + "). Add the option --enable-native-access=" + (own.isNamed() ? own.getName() : "ALL-UNNAMED");
    }

    private static @Nullable Throwable failureOf(Class<?> door) {
        try {
            Class.forName(door.getName(), true, door.getClassLoader());
            return null;
        } catch (ClassNotFoundException | LinkageError e) {
            return Objects.requireNonNullElse(e.getCause(), e);
        }
    }
}
