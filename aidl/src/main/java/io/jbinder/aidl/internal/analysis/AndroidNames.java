package io.jbinder.aidl.internal.analysis;

import com.palantir.javapoet.ClassName;
import io.jbinder.aidl.internal.model.Library;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What becomes of the names of Android's classes in files that were written for Android. */
final class AndroidNames {
    static final String PACKAGE = "android.os.";

    private static final String LIBRARY = Library.PARCEL.packageName();

    /** Android's compiler, in release 10 or since, skips these imports, and those of the built-in types. */
    private static final Set<String> IGNORED_IMPORTS = Set.of(
            "android.content.Context",
            "android.os.Binder",
            "android.os.BinderProxy",
            "android.os.IInterface",
            "android.os.Parcel",
            "android.os.Parcelable",
            "android.os.RemoteException",
            "android.text.TextUtils",
            "java.lang.ClassLoader",
            "java.lang.Object",
            "java.lang.RuntimeException");

    private AndroidNames() {}

    static boolean isIgnoredImport(String name) {
        return IGNORED_IMPORTS.contains(name.replace(LIBRARY + ".", PACKAGE)) || TypeResolver.builtin(name) != null;
    }

    /** The library's class for the qualified name of a bundle. */
    static @Nullable ClassName bundle(String name) {
        String simple = name.substring(name.lastIndexOf('.') + 1);
        boolean ours = name.equals(PACKAGE + simple) || name.equals(LIBRARY + "." + simple);
        return ours && simple.matches("(Persistable)?Bundle") ? ClassName.get(LIBRARY, simple) : null;
    }

    /** How to supply a type that was not found. */
    static String adviceOn(String name) {
        String file = name.replace('.', '/') + ".aidl";
        if (name.equals("short")) {
            return "AIDL has no short, so use int";
        }
        if (!name.contains(".")) {
            return "expected it in " + file + " of this package, in an import, or as 'parcelable a.b." + name
                    + ";' in a file of declarations (-p)";
        }
        if (IGNORED_IMPORTS.contains(name)) {
            return "it cannot travel in a call, on Android either";
        }
        if (!name.matches("(android|androidx|com\\.android)\\..*")) {
            return "expected it in " + file + " under an include directory";
        }
        if (name.matches(".*\\.I[A-Z][a-z][^.]*")) {
            return "JBinder does not have this interface of Android's: compile its " + file
                    + " too, or declare a compiled one with 'interface " + name + ";' in a file of declarations (-p)";
        }
        return "JBinder does not have this class of Android's: write it as a Parcelable with a CREATOR, and declare it"
                + " with 'parcelable " + name + ";' in a file of declarations (-p), or in " + file
                + " under an include directory";
    }
}
