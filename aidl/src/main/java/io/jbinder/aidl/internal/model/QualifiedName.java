package io.jbinder.aidl.internal.model;

import com.palantir.javapoet.ClassName;
import java.util.List;

/**
 * Names that are written out with their package. JavaPoet shortens every name that it recognises, without knowing of
 * variables and inherited types that hide the short form. So the package poses as an enclosing class, with a mark
 * that comes off again in the finished text.
 */
public final class QualifiedName {
    private static final String MARK = "\0";

    private QualifiedName() {}

    public static ClassName of(ClassName name) {
        return name.packageName().isEmpty()
                ? name
                : ClassName.get(
                        "", name.packageName() + MARK, name.simpleNames().toArray(String[]::new));
    }

    /** Undoes {@link #of}. */
    public static ClassName plain(ClassName name) {
        List<String> parts = name.simpleNames();
        return parts.get(0).endsWith(MARK)
                ? ClassName.get(
                        withoutMarks(parts.get(0)),
                        parts.get(1),
                        parts.stream().skip(2).toArray(String[]::new))
                : name;
    }

    public static String withoutMarks(String text) {
        return text.replace(MARK, "");
    }
}
