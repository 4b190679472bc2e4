package io.jbinder.aidl.internal.compiler;

import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.parcel.Bundle;
import io.jbinder.parcel.PersistableBundle;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files that were written for Android's framework and its build. */
class AndroidFilesTest {
    private static final String FRAMEWORK = """
            // As the SDK has it.
            parcelable android.os.Bundle;
            parcelable android.os.ParcelFileDescriptor;
            parcelable android.net.Uri;
            parcelable android.net.Uri;
            parcelable android.app.ActivityManager.TaskInfo;
            parcelable android.a.Config;
            parcelable android.b.Config;
            interface android.os.IMessenger;
            @Backing(type="int") enum android.c.Mode { ON = 4 }
            interface android.c.ILimits { const int MAX = 3; parcelable Range {} }
            """;

    @TempDir
    Path root;

    @Test
    void bundlesAndIgnoredImportsNeedNoFile() throws Exception {
        Workspace workspace =
                new Workspace(root).file("framework.aidl", FRAMEWORK).file("in/p/A.aidl", """
                        package p;
                        import android.content.Context;
                        import android.os.IBinder;
                        import android.os.IInterface;
                        import android.os.Parcel;
                        import android.os.Parcelable;
                        import android.os.PersistableBundle;
                        import android.os.RemoteException;
                        import java.lang.Object;
                        import java.lang.CharSequence;
                        import java.lang.String;
                        parcelable A {
                            Bundle Bundle;
                            android.os.Bundle b;
                            io.jbinder.parcel.Bundle c;
                            PersistableBundle d;
                            union U { Bundle[2] a; Map<String, Bundle> b; }
                        }
                        """);
        try (URLClassLoader loader = workspace.load()) {
            assertThat(Stream.of(loader.loadClass("p.A").getFields())
                            .filter(field -> !Modifier.isStatic(field.getModifiers()))
                            .<Class<?>>map(Field::getType))
                    .containsExactly(Bundle.class, Bundle.class, Bundle.class, PersistableBundle.class);
        }
    }

    @Test
    void aBundleOfTheUsersOwnKeepsItsMeaning() throws Exception {
        Workspace workspace = new Workspace(root)
                .file("framework.aidl", FRAMEWORK)
                .file("include/android/os/Bundle.aidl", "package android.os; parcelable Bundle;")
                .file("in/A.aidl", "import android.os.Bundle; parcelable A { Bundle b; }")
                .file("in/B.aidl", "parcelable B { Bundle b; }")
                .file("in/p/Bundle.aidl", "package p; parcelable Bundle { int n; }")
                .file("in/p/C.aidl", "package p; parcelable C { Bundle b; }");
        workspace.compile();

        assertThat(generated("A")).contains("import android.os.Bundle;");
        assertThat(generated("B")).contains("import android.os.Bundle;");
        assertThat(generated("p/C")).contains("Bundle b;").doesNotContain(".Bundle");
    }

    @Test
    void declaredTypesNeedNoImportAndYieldToRealFiles() throws Exception {
        Workspace workspace = new Workspace(root)
                .file("framework.aidl", FRAMEWORK)
                .file("in/android/net/Uri.aidl", "package android.net; enum Uri { NONE }")
                .file("in/A.aidl", """
                        import android.b.Config;
                        parcelable A {
                            Uri uri;
                            TaskInfo task;
                            Config config;
                            IMessenger messenger;
                            Mode mode = Mode.ON;
                            ILimits.Range[ILimits.MAX] ranges;
                        }
                        """);

        assertThat(workspace.compile()).hasSize(2);
        assertThat(generated("A"))
                .contains(
                        "byte uri;",
                        "ActivityManager.TaskInfo task;",
                        "import android.b.Config;",
                        "int mode = Mode.ON;")
                .contains("IMessenger.Stub.asInterface", "ILimits.Range[] ranges");
    }

    @Test
    void anImportNeedsOnlyAFileOrANestedType() throws Exception {
        Workspace workspace = new Workspace(root)
                .file("framework.aidl", FRAMEWORK)
                .file("include/q/Scanner.aidl", "package q; parcelable Scanner.Settings;")
                .file("include/q/Renamed.aidl", "package q; parcelable Other;")
                .file("include/q/IOther.aidl", "package q; interface IOther {}")
                .file("in/A.aidl", """
                        import android.app.ActivityManager;
                        import q.IOther.Stub;
                        import q.Renamed;
                        import q.Scanner;
                        interface A { @SystemApi void f(in Scanner.Settings a, in ActivityManager.TaskInfo b); }
                        """);
        workspace.compile();
        assertThat(generated("A")).contains("void f(Scanner.Settings a, android.app.ActivityManager.TaskInfo b)");

        assertThat(workspace
                        .file("in/A.aidl", "import q.Renamed; parcelable A { Renamed r; }")
                        .errors())
                .contains("Renamed.aidl does not declare q.Renamed")
                .endsWith("1 error");
    }

    @Test
    void declarationsMayHaveOlderWordsAndPackagesWithCapitals() throws Exception {
        Workspace workspace = new Workspace(root)
                .file("in/com/Acme/P.aidl", "package com.Acme; parcelable P {}")
                .file("in/q/U.aidl", "package q; union U { int a; }");
        workspace.compile();

        Path user = root.resolve("user");
        new Workspace(user)
                .file("framework.aidl", "structured_parcelable com.Acme.P;\nunion q.U;\n")
                .file("in/A.aidl", "interface A { U f(inout P p); }")
                .file("out/com/Acme/P.java", generated("com/Acme/P"))
                .file("out/q/U.java", generated("q/U"))
                .load()
                .close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            import android.content.Intent; parcelable A { Intent i; }   | with 'parcelable android.content.Intent;' in
            parcelable A { android.graphics.Rect r; }                   | with 'parcelable android.graphics.Rect;' in
            import android.app.IAlarm; parcelable A {}                  | with 'interface android.app.IAlarm;' in
            parcelable A { Intent i; }                                  | in a file of declarations (-p)
            import android.content.Context; parcelable A { Context c; } | cannot travel in a call
            parcelable A { Config c; }                                  | could be android.a.Config or android.b.Config
            parcelable A { Bundle<String> b; }                          | expected 0 type arguments
            import q.Bundle; parcelable A { Bundle b; }                 | cannot find q.Bundle
            interface A { void f(Bundle b); }                           | expected 'in', 'out' or 'inout'
            """)
    void anErrorSaysWhatToDo(String source, String advice) throws IOException {
        assertThat(new Workspace(root)
                        .file("framework.aidl", FRAMEWORK)
                        .file("in/A.aidl", source)
                        .errors())
                .contains(advice)
                .endsWith("1 error");
    }

    @Test
    void aFaultAmongTheDeclarationsHasItsPlace() throws IOException {
        Workspace workspace =
                new Workspace(root).file("framework.aidl", "parcelable a.B\n").file("in/A.aidl", "parcelable A {}");
        assertThat(workspace.errors()).startsWith(root.resolve("framework.aidl") + ":1:15: error: expected");
    }

    private String generated(String name) throws IOException {
        return Files.readString(root.resolve("out/" + name + ".java"));
    }
}
