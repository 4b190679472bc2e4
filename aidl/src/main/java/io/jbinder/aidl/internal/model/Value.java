package io.jbinder.aidl.internal.model;

import com.palantir.javapoet.ClassName;
import java.util.List;
import java.util.stream.Stream;

/** The result of a constant expression. */
public sealed interface Value {
    /** This value and, if it is an array, all that lie inside it. */
    default Stream<Value> parts() {
        return this instanceof Array array
                ? Stream.concat(Stream.of(this), array.elements().stream().flatMap(Value::parts))
                : Stream.of(this);
    }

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
