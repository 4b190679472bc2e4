package io.jbinder.parcel.internal.os;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The JVM options that the library's dependencies need. Touches none of them, so it can always report. */
public final class JvmFlags {
    private static final String UNNAMED = "ALL-UNNAMED";
    private static final String AGRONA_PACKAGE = "jdk.internal.misc";

    private static final int FIRST_JDK_THAT_WARNS = 24;

    private static final @Nullable Module AGRONA = moduleOf("org.agrona.UnsafeApi");

    private static final boolean SATISFIED = isOpen(AGRONA_PACKAGE, AGRONA);

    private JvmFlags() {}

    /** The options for the running JDK, one word each. */
    public static List<String> required() {
        List<String> flags = new ArrayList<>();
        flags.add("--add-opens=java.base/" + AGRONA_PACKAGE + "=" + nameOf(AGRONA));

        if (Runtime.version().feature() >= FIRST_JDK_THAT_WARNS) {
            flags.add("--enable-native-access=" + nameOf(moduleOf("com.kenai.jffi.Platform")));
            flags.add("--sun-misc-unsafe-memory-access=allow");
        }
        return List.copyOf(flags);
    }

    /** Throws an IllegalStateException with the options if the library cannot run. Free once compiled. */
    public static void check() {
        if (!SATISFIED) {
            throw new IllegalStateException("JBinder needs these JVM options: " + String.join(" ", required()));
        }
    }

    private static boolean isOpen(String jdkPackage, @Nullable Module user) {
        return user == null || Object.class.getModule().isOpen(jdkPackage, user);
    }

    private static String nameOf(@Nullable Module module) {
        return module != null && module.isNamed() ? module.getName() : UNNAMED;
    }

    private static @Nullable Module moduleOf(String className) {
        try {
            return Class.forName(className, false, JvmFlags.class.getClassLoader())
                    .getModule();
        } catch (ClassNotFoundException | LinkageError e) {
            return null;
        }
    }
}
