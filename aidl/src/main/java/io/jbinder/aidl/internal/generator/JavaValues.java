package io.jbinder.aidl.internal.generator;

import com.palantir.javapoet.ArrayTypeName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.TypeName;
import io.jbinder.aidl.internal.model.Type;
import io.jbinder.aidl.internal.model.Type.Primitive;
import io.jbinder.aidl.internal.model.Value;
import io.jbinder.aidl.internal.model.Variable;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;

/** Java expressions for values. */
final class JavaValues {
    private JavaValues() {}

    /** What the variable starts with. It is fit for a declaration only: arrays have no {@code new}. */
    static CodeBlock initial(Variable variable) {
        return variable.value() == null ? zero(variable.type()) : literal(variable.type(), variable.value());
    }

    static CodeBlock zero(Type type) {
        if (type instanceof Type.Alias alias) {
            return zero(alias.actual());
        }
        if (type instanceof Type.OptionalOf) {
            return CodeBlock.of("$T.empty()", Optional.class);
        }
        return CodeBlock.of(
                type == Primitive.BOOLEAN ? "false" : JavaTypes.of(type).isPrimitive() ? "0" : "null");
    }

    /** A literal for any text. JavaPoet's own would break the line at U+2028 and its kin. */
    static CodeBlock string(String text) {
        StringBuilder literal = new StringBuilder("\"");
        text.chars()
                .forEach(c -> literal.append(
                        switch (c) {
                            case '"', '\\' -> "\\" + (char) c;
                            case '\n' -> "\\n";
                            case '\r' -> "\\r";
                            case '\t' -> "\\t";
                            default -> Character.toString(c);
                        }));
        return CodeBlock.of("$L", ascii(literal.append('"').toString()));
    }

    /** Source text with Unicode escapes for all but printable ASCII, tabs and line feeds. */
    static String ascii(String source) {
        StringBuilder ascii = new StringBuilder();
        source.chars()
                .forEach(c -> ascii.append(
                        c > '~' || (c < ' ' && c != '\n' && c != '\t')
                                ? "\\u" + HexFormat.of().toHexDigits((char) c)
                                : Character.toString(c)));
        return ascii.toString();
    }

    /** {@code new T[length]}, also where T is generic or itself an array. */
    static CodeBlock newArray(Type component, Object length) {
        TypeName element = JavaTypes.erased(JavaTypes.of(component));
        String dimensions = "";
        while (element instanceof ArrayTypeName array) {
            element = array.componentType();
            dimensions += "[]";
        }
        return CodeBlock.of("new $T[$L]$L", element, length, dimensions);
    }

    /** What {@code toString} shows of a variable. */
    static CodeBlock shown(Type type, CodeBlock value) {
        Type element = type instanceof Type.ArrayOf array ? array.element() : type;
        if (element instanceof Type.AidlEnum named && named.printsNames()) {
            return CodeBlock.of(
                    "$T.$$.$L($L)", named.name(), type instanceof Type.ArrayOf ? "arrayToString" : "toString", value);
        }
        if (type instanceof Type.ArrayOf array) {
            return CodeBlock.of(
                    "$T.$L($L)", Arrays.class, array.sizes().size() > 1 ? "deepToString" : "toString", value);
        }
        return value;
    }

    private static CodeBlock literal(Type type, Value value) {
        if (value instanceof Value.Array array) {
            Type component = ((Type.ArrayOf) type).component();
            return array.elements().stream()
                    .map(each -> literal(component, each))
                    .collect(CodeBlock.joining(",$W", "{", "}"));
        } else if (value instanceof Value.Enumerator enumerator) {
            return CodeBlock.of("$T.$L", enumerator.owner(), enumerator.name());
        } else if (value instanceof Value.Text text) {
            return string(text.value());
        } else if (value instanceof Value.Char character) {
            char c = character.value();
            return CodeBlock.of(
                    "$L", c < ' ' || c > '~' || c == '\'' || c == '\\' ? "(char) " + (int) c : "'" + c + "'");
        } else if (value instanceof Value.Floating number) {
            return CodeBlock.of(
                    "$L", type == Primitive.FLOAT ? (float) number.value() + "f" : Double.toString(number.value()));
        }
        long number = ((Value.Integral) value).value();
        return CodeBlock.of(
                "$L",
                type == Primitive.BOOLEAN ? String.valueOf(number != 0) : number + (type == Primitive.LONG ? "L" : ""));
    }
}
