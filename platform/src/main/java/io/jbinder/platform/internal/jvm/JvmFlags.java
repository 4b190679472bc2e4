package io.jbinder.platform.internal.jvm;

import java.util.List;

/** The JVM options without which the library works, but the JDK warns. */
public final class JvmFlags {
    private static final int FIRST_JDK_THAT_WARNS = 24;

    private JvmFlags() {}

    /** The options for the running JDK, one word each. They are the same on the class path and the module path. */
    public static List<String> required() {
        return requiredOn(Runtime.version().feature());
    }

    public static List<String> requiredOn(int jdkVersion) {
        return jdkVersion < FIRST_JDK_THAT_WARNS
                ? List.of()
                : List.of("--enable-native-access=ALL-UNNAMED", "--sun-misc-unsafe-memory-access=allow");
    }
}
