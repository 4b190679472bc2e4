package io.jbinder.aidl.internal.model;

import com.palantir.javapoet.ClassName;
import java.util.List;

/** The result of a constant expression. */
public sealed interface Value {
    /** A whole number or, as in C, a truth value. */
    record Integral(long value, boolean isLong) implements Value {
        public static Integral of(boolean truth) {
            return new Integral(truth ? 1 : 0, false);
        }
    }

    record Floating(double value) implements Value {}

    record Char(char value) implements Value {}

    record Text(String value) implements Value {}

    record Array(List<Value> elements) implements Value {}

    record Enumerator(ClassName owner, String name, Integral number) implements Value {}
}
