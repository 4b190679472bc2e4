package io.jbinder.aidl.internal.generator;

import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeSpec;
import io.jbinder.aidl.internal.model.Declaration;
import io.jbinder.aidl.internal.model.Variable;
import java.util.StringJoiner;
import javax.lang.model.element.Modifier;

/** Writes an enum of AIDL as Android does: constants of the backing type, inside an annotation type. */
final class EnumWriter {
    private EnumWriter() {}

    static TypeSpec.Builder write(Declaration.Enumeration declaration) {
        TypeSpec.Builder type = TypeSpec.annotationBuilder(declaration.common().name());
        return declaration.type().printsNames() ? type.addType(names(declaration)) : type;
    }

    private static TypeSpec names(Declaration.Enumeration declaration) {
        MethodSpec.Builder toString = method("toString").addParameter(JavaTypes.of(declaration.type()), "_value");
        for (Variable enumerator : declaration.common().constants()) {
            toString.addCode("if (_value == $1L) {\n    return $1S;\n}\n", enumerator.name());
        }
        MethodSpec arrayToString = method("arrayToString")
                .addParameter(Object.class, "array")
                .addCode("""
                        if (array == null) {
                            return "null";
                        }
                        $1T text = new $1T(", ", "[", "]");
                        if (array instanceof Object[] rows) {
                            for (Object row : rows) {
                                text.add(arrayToString(row));
                            }
                        } else {
                            for ($2T element : ($2T[]) array) {
                                text.add(toString(element));
                            }
                        }
                        return text.toString();
                        """, StringJoiner.class, JavaTypes.of(declaration.type()))
                .build();
        return TypeSpec.interfaceBuilder("$")
                .addJavadoc("The names of the values.\n")
                .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
                .addMethod(toString.addCode("return String.valueOf(_value);\n").build())
                .addMethod(arrayToString)
                .build();
    }

    private static MethodSpec.Builder method(String name) {
        return MethodSpec.methodBuilder(name)
                .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
                .returns(String.class);
    }
}
