package io.jbinder.aidl.internal.generator;

import static io.jbinder.aidl.internal.generator.Site.IN_HELPER;

import com.palantir.javapoet.CodeBlock;
import io.jbinder.aidl.internal.model.Conversion;
import io.jbinder.aidl.internal.model.Conversion.Limit;
import io.jbinder.aidl.internal.model.Conversion.Part;
import io.jbinder.aidl.internal.model.Library;
import io.jbinder.aidl.internal.model.Type;

/** The bodies of the helpers for converted values: a word that says whether one is there, and then its parts. */
record Conversions(Marshaller marshaller) {
    CodeBlock write(Type.Converted type) {
        Conversion conversion = type.conversion();
        CodeBlock.Builder code =
                CodeBlock.builder().add("if (value == null) {\n    parcel.writeInt(0);\n    return;\n}\n");
        if (conversion.inert()) {
            code.add("parcel.writeInt(1);\n");
            conversion.parts().forEach(part -> code.add(write(part, part.extraction())));
            return code.build();
        }
        CodeBlock.Builder extractions = CodeBlock.builder();
        for (Part part : conversion.parts()) {
            code.add("$T $L;\n", JavaTypes.of(part.type()), part.name());
            extractions.add("$L = $L;\n", part.name(), part.extraction());
        }
        code.add(guarded(extractions.build(), "cannot write a " + type.name()))
                .add(limits(type))
                .add("parcel.writeInt(1);\n");
        conversion.parts().forEach(part -> code.add(write(part, part.name())));
        return code.build();
    }

    CodeBlock read(Type.Converted type) {
        Conversion conversion = type.conversion();
        String malformed = "received a malformed " + type.name();
        CodeBlock.Builder code = CodeBlock.builder().add("if (parcel.readInt() == 0) {\n    return null;\n}\n");
        for (Part part : conversion.parts()) {
            code.add("$T $L = $L;\n", JavaTypes.of(part.type()), part.name(), marshaller.read(part.type(), IN_HELPER));
        }
        return code.add(limits(type))
                .add(guarded(CodeBlock.of("return $L;\n", conversion.creation()), malformed))
                .build();
    }

    private CodeBlock write(Part part, Object value) {
        return CodeBlock.of("$L;\n", marshaller.write(part.type(), value, IN_HELPER));
    }

    private static CodeBlock limits(Type.Converted type) {
        CodeBlock.Builder code = CodeBlock.builder();
        for (Limit limit : type.conversion().limits()) {
            code.add(
                    "if ($L) {\n    throw new $T($S);\n}\n",
                    limit.exceededIf(),
                    Library.BAD_PARCELABLE,
                    "a " + type.name() + " " + limit.message());
        }
        return code.build();
    }

    /** The cause may quote a peer's text, which therefore stays out of the message. */
    private static CodeBlock guarded(CodeBlock statements, String message) {
        return CodeBlock.builder()
                .beginControlFlow("try")
                .add(statements)
                .nextControlFlow("catch ($T e)", Exception.class)
                .add("throw new $T($S, e);\n", Library.BAD_PARCELABLE, message)
                .endControlFlow()
                .build();
    }
}
