package io.jbinder.aidl.internal.generator;

import static io.jbinder.aidl.internal.generator.Site.IN_HELPER;

import com.palantir.javapoet.CodeBlock;
import io.jbinder.aidl.internal.model.Library;
import io.jbinder.aidl.internal.model.Type;
import io.jbinder.aidl.internal.model.Type.Builtin;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;

/** The bodies of the helpers for arrays, collections and maps: a count, -1 for null, and then the elements. */
record Containers(Marshaller marshaller) {
    static boolean handles(Type type) {
        return type instanceof Type.ArrayOf
                || type instanceof Type.ListOf
                || type instanceof Type.SetOf
                || type instanceof Type.CollectionOf
                || type instanceof Type.MapOf
                || type == Builtin.RAW_LIST
                || type == Builtin.RAW_MAP;
    }

    static CodeBlock empty(Type type) {
        boolean map = type instanceof Type.MapOf || type == Builtin.RAW_MAP;
        return CodeBlock.of(
                "new $T<>()",
                map ? LinkedHashMap.class : type instanceof Type.SetOf ? LinkedHashSet.class : ArrayList.class);
    }

    CodeBlock write(Type type) {
        CodeBlock.Builder code = CodeBlock.builder();
        if (type instanceof Type.ArrayOf array && !array.sizes().isEmpty()) {
            return code.add(checkLength(array))
                    .add("$L;\n", marshaller.write(ofAnySize(array), "value", IN_HELPER))
                    .build();
        }
        code.add("if (value == null) {\n    parcel.writeInt(-1);\n    return;\n}\n")
                .add("parcel.writeInt(value.$L);\n", type instanceof Type.ArrayOf ? "length" : "size()");
        if (type instanceof Type.MapOf map) {
            code.beginControlFlow("for (var entry : value.entrySet())")
                    .add("$L;\n", marshaller.write(map.key(), "entry.getKey()", IN_HELPER))
                    .add("$L;\n", marshaller.write(map.value(), "entry.getValue()", IN_HELPER));
        } else {
            code.beginControlFlow("for (var element : value)")
                    .add("$L;\n", marshaller.write(elementOf(type), "element", IN_HELPER));
        }
        return code.endControlFlow().build();
    }

    CodeBlock read(Type type) {
        if (type instanceof Builtin) {
            return CodeBlock.of(
                    "return parcel.read$L(_Parcel.class.getClassLoader());\n",
                    type == Builtin.RAW_LIST ? "ArrayList" : "HashMap");
        }
        CodeBlock.Builder code = CodeBlock.builder();
        if (type instanceof Type.ArrayOf array && !array.sizes().isEmpty()) {
            return code.add("$T value = $L;\n", JavaTypes.of(type), marshaller.read(ofAnySize(array), IN_HELPER))
                    .add(checkLength(array))
                    .add("return value;\n")
                    .build();
        }
        code.add(
                "int count = $L;\nif (count < 0) {\n    return null;\n}\n",
                marshaller.helpers().readCount("parcel"));
        // An array grows as its elements arrive too, or each of many nested ones could claim all that remains.
        Type collection = type instanceof Type.ArrayOf array ? new Type.ListOf(array.element()) : type;
        code.add("$T value = $L;\n", JavaTypes.of(collection), empty(collection))
                .beginControlFlow("for (int i = 0; i < count; i++)");
        if (type instanceof Type.MapOf map) {
            code.add(
                    "value.put($L, $L);\n",
                    marshaller.read(map.key(), IN_HELPER),
                    marshaller.read(map.value(), IN_HELPER));
        } else {
            code.add("value.add($L);\n", marshaller.read(elementOf(type), IN_HELPER));
        }
        code.endControlFlow();
        return type instanceof Type.ArrayOf array
                ? code.add("return value.toArray($L);\n", JavaValues.newArray(array.element(), "count"))
                        .build()
                : code.add("return value;\n").build();
    }

    /** Apart from the check of its length, a fixed-size array travels like any other. */
    private static Type ofAnySize(Type.ArrayOf fixed) {
        return new Type.ArrayOf(fixed.component(), List.of());
    }

    private static CodeBlock checkLength(Type.ArrayOf fixed) {
        return CodeBlock.of("""
                if (value != null && value.length != $1L) {
                    throw new $2T("expected an array of $1L elements, found " + value.length);
                }
                """, fixed.sizes().get(0), Library.BAD_PARCELABLE);
    }

    private static Type elementOf(Type type) {
        if (type instanceof Type.CollectionOf collection) {
            return collection.element();
        }
        return type instanceof Type.ArrayOf array
                ? array.element()
                : type instanceof Type.SetOf set ? set.element() : ((Type.ListOf) type).element();
    }
}
