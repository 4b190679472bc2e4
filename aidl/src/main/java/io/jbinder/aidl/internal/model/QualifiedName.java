package io.jbinder.aidl.internal.model;

import com.palantir.javapoet.ClassName;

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

    public static String withoutMarks(String text) {
        return text.replace(MARK, "");
    }
}
