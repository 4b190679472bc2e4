package io.jbinder.aidl.internal.generator;

import static io.jbinder.aidl.internal.generator.Site.IN_HELPER;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.TypeName;
import io.jbinder.aidl.internal.model.Library;
import io.jbinder.aidl.internal.model.Shape;
import io.jbinder.aidl.internal.model.Type;
import java.util.Map;
import java.util.Optional;

/**
 * The bodies of the helpers for single values. Enums and sealed types start with a name, which survives reordering.
 * The others start with a word that says whether they are there.
 */
record Composites(Marshaller marshaller, Map<Type.Composite, Shape> shapes) {
    private static final Site IN_STREAM = new Site("items", IN_HELPER.flags(), "0");

    CodeBlock write(Type type) {
        Shape shape = type instanceof Type.Composite composite ? shapes.get(composite) : null;
        if (type instanceof Type.JavaEnum) {
            return CodeBlock.of("parcel.writeString(value == null ? null : value.name());\n");
        }
        if (type instanceof Type.Publisher publisher) {
            return CodeBlock.of(
                    "$T.<$T>writePublisher(parcel, value,$W(items, item) -> $L);\n",
                    Library.STUB_SUPPORT,
                    JavaTypes.of(publisher.item()),
                    marshaller.write(publisher.item(), "item", IN_STREAM));
        }
        if (shape instanceof Shape.Components structure) {
            return new Structures(marshaller).write(type, structure);
        }
        if (shape instanceof Shape.Alternatives sealed) {
            return writeSealed(sealed.alternatives());
        }
        CodeBlock.Builder code = CodeBlock.builder()
                .add(
                        "if (value == null$L) {\n    parcel.writeInt(0);\n    return;\n}\n",
                        type instanceof Type.OptionalOf ? " || value.isEmpty()" : "");
        code.add("parcel.writeInt(1);\n");
        if (type instanceof Type.OptionalOf optional) {
            code.add("$L;\n", marshaller.write(unboxed(optional.element()), "value.get()", IN_HELPER));
        } else if (type instanceof Type.Boxed boxed) {
            code.add("$L;\n", marshaller.write(boxed.primitive(), "value", IN_HELPER));
        } else {
            code.add("parcel.writeCharSequence(value);\n");
        }
        return code.build();
    }

    CodeBlock read(Type type) {
        Shape shape = type instanceof Type.Composite composite ? shapes.get(composite) : null;
        if (type instanceof Type.JavaEnum javaEnum) {
            return CodeBlock.of(
                    """
                    String name = parcel.readString();
                    try {
                        return name == null ? null : $T.valueOf(name);
                    } catch ($T e) {
                        throw new $T($S + name);
                    }
                    """,
                    javaEnum.name(),
                    IllegalArgumentException.class,
                    Library.BAD_PARCELABLE,
                    javaEnum.name() + " has no constant ");
        }
        if (type instanceof Type.Publisher publisher) {
            return CodeBlock.of(
                    "return $T.readPublisher(parcel, items -> $L);\n",
                    Library.STUB_SUPPORT,
                    marshaller.read(publisher.item(), IN_STREAM));
        }
        if (shape instanceof Shape.Components structure) {
            return new Structures(marshaller).read(type, structure);
        }
        if (shape instanceof Shape.Alternatives sealed) {
            return readSealed(type, sealed.alternatives());
        }
        CodeBlock.Builder code =
                CodeBlock.builder().add("if (parcel.readInt() == 0) {\n    return $L;\n}\n", JavaValues.zero(type));
        if (type instanceof Type.OptionalOf optional) {
            code.add(
                    "return $T.ofNullable($L);\n",
                    Optional.class,
                    marshaller.read(unboxed(optional.element()), IN_HELPER));
        } else if (type instanceof Type.Boxed boxed) {
            code.add("return $L;\n", marshaller.read(boxed.primitive(), IN_HELPER));
        } else {
            code.add("return parcel.readCharSequence();\n");
        }
        return code.build();
    }

    private CodeBlock writeSealed(Map<String, Type> alternatives) {
        CodeBlock.Builder code = CodeBlock.builder();
        alternatives.forEach((name, alternative) -> {
            TypeName subtype = JavaTypes.of(alternative);
            code.beginControlFlow("if (value instanceof $T)", JavaTypes.erased(subtype))
                    .add("parcel.writeString($S);\n", name)
                    .add("$L;\n", marshaller.write(alternative, CodeBlock.of("($T) value", subtype), IN_HELPER))
                    .add("return;\n")
                    .endControlFlow();
        });
        return code.add("parcel.writeString(null);\n").build();
    }

    private CodeBlock readSealed(Type type, Map<String, Type> alternatives) {
        CodeBlock.Builder code = CodeBlock.builder()
                .add("String name = parcel.readString();\nif (name == null) {\n    return null;\n}\n")
                .beginControlFlow("switch (name)");
        alternatives.forEach((name, alternative) ->
                code.add("case $S:\n    return $L;\n", name, marshaller.read(alternative, IN_HELPER)));
        return code.add(
                        "default:\n    throw new $T($S + name);\n",
                        Library.BAD_PARCELABLE,
                        JavaTypes.erased(JavaTypes.of(type)) + " has no subtype ")
                .endControlFlow()
                .build();
    }

    /** The content of an Optional is never null, and needs no second word to say so. */
    private static Type unboxed(Type type) {
        return type instanceof Type.Boxed boxed ? boxed.primitive() : type;
    }
}
