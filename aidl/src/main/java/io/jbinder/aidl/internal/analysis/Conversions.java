package io.jbinder.aidl.internal.analysis;

import io.jbinder.aidl.internal.model.QualifiedName;
import io.jbinder.aidl.internal.model.Type;
import io.jbinder.aidl.internal.model.Type.Primitive;
import io.jbinder.aidl.internal.model.Value;
import io.jbinder.aidl.internal.model.Value.Floating;
import io.jbinder.aidl.internal.model.Value.Integral;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Fits the value of an expression to the type of the constant or field that gets it. */
final class Conversions {
    private Conversions() {}

    static Value convert(Value value, Type type) throws InvalidValue {
        if (type instanceof Primitive primitive) {
            return toPrimitive(Operators.numeric(value), primitive);
        }
        if (type instanceof Type.ArrayOf array) {
            return toArray(value, array);
        }
        if (type instanceof Type.AidlEnum expected) {
            if (value instanceof Value.Enumerator given && given.owner().equals(QualifiedName.plain(expected.name()))) {
                return new Value.Enumerator(expected.name(), given.name(), given.number());
            }
            throw mismatch("an enumerator of " + expected.name().simpleName(), value);
        }
        if (type != Type.Builtin.STRING) {
            throw new InvalidValue("only primitives, strings, enums and arrays of them can have a value");
        }
        if (!(value instanceof Value.Text text)) {
            throw mismatch("a string", value);
        }
        if (text.value()
                        .chars()
                        .map(c -> c > 0x7FF ? 3 : c > 0x7F || c == 0 ? 2 : 1)
                        .sum()
                > Operators.MAX_STRING_LENGTH) {
            throw new InvalidValue("a string is limited to " + Operators.MAX_STRING_LENGTH + " bytes");
        }
        return value;
    }

    private static Value toPrimitive(Value value, Primitive type) throws InvalidValue {
        if (type == Primitive.FLOAT || type == Primitive.DOUBLE) {
            if (Operators.floating(value) instanceof Floating number
                    && Double.isFinite(type == Primitive.FLOAT ? (float) number.value() : number.value())) {
                return number;
            }
        } else if (type == Primitive.CHAR) {
            if (value instanceof Value.Char) {
                return value;
            }
        } else if (value instanceof Integral number) {
            long n = number.value();
            if (type == Primitive.BOOLEAN) {
                return Integral.of(n != 0);
            }
            if (type == Primitive.LONG || n == (type == Primitive.INT ? (int) n : (byte) n)) {
                return new Integral(n, type == Primitive.LONG);
            }
        }
        throw mismatch("a value that fits in type " + type.name().toLowerCase(Locale.ROOT), value);
    }

    private static Value toArray(Value value, Type.ArrayOf type) throws InvalidValue {
        if (!(value instanceof Value.Array array)) {
            throw mismatch("an array such as {1, 2}", value);
        }
        List<Integer> sizes = type.sizes();
        if (!sizes.isEmpty() && sizes.get(0) != array.elements().size()) {
            throw new InvalidValue("expected " + sizes.get(0) + " elements, found "
                    + array.elements().size());
        }
        List<Value> elements = new ArrayList<>();
        for (Value each : array.elements()) {
            elements.add(convert(each, type.component()));
        }
        return new Value.Array(elements);
    }

    private static InvalidValue mismatch(String expected, Value found) {
        return new InvalidValue("expected " + expected + ", found " + Operators.describe(found));
    }
}
