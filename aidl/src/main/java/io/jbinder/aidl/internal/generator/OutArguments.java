package io.jbinder.aidl.internal.generator;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.TypeName;
import io.jbinder.aidl.internal.model.Library;
import io.jbinder.aidl.internal.model.Type;
import io.jbinder.aidl.internal.model.Variable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.stream.Collectors;

/** The callee fills a fresh object for an {@code out} argument, and the proxy copies that into the caller's. */
record OutArguments(Marshaller marshaller) {
    /** Four bytes of a request make the callee allocate this much at most. */
    private static final int MAX_ARRAY_BYTES = 16 << 20;

    /** In the proxy. An array sends its length, and anything else nothing. */
    CodeBlock announce(Variable argument) {
        return argument.type() instanceof Type.ArrayOf array && array.sizes().isEmpty()
                ? CodeBlock.of("_data.writeInt($1L == null ? -1 : $1L.length);\n", argument.name())
                : CodeBlock.of("");
    }

    /** In the stub. */
    CodeBlock fresh(Type type) {
        if (type instanceof Type.Parcelable) {
            return CodeBlock.of("new $T()", JavaTypes.of(type));
        }
        if (!(type instanceof Type.ArrayOf array)) {
            return Containers.empty(type);
        }
        TypeName element = JavaTypes.erased(JavaTypes.of(array.element()));
        if (!array.sizes().isEmpty()) {
            return CodeBlock.of(
                    "new $T$L",
                    element,
                    array.sizes().stream().map(size -> "[" + size + "]").collect(Collectors.joining()));
        }
        int elementBytes = element.equals(TypeName.BYTE)
                ? 1
                : element.equals(TypeName.LONG) || element.equals(TypeName.DOUBLE) ? 8 : 4;
        return marshaller
                .helpers()
                .call(
                        "new",
                        type,
                        CodeBlock.of("data.readInt()"),
                        method -> method.addParameter(int.class, "length")
                                .returns(JavaTypes.of(type))
                                .addCode(
                                        """
                        if (length > $1L) {
                            throw new $2T("an out array of " + length + " elements is over the limit of $1L");
                        }
                        return length < 0 ? null : $3L;
                        """,
                                        String.valueOf(MAX_ARRAY_BYTES / elementBytes),
                                        Library.BAD_PARCELABLE,
                                        JavaValues.newArray(array.element(), "length")));
    }

    /** In the proxy, and for a ParcelableHolder: reads into an object that exists. */
    CodeBlock fill(Type type, Object target, String parcel) {
        return marshaller
                .helpers()
                .call(
                        "fill",
                        type,
                        CodeBlock.of("$L, $L", parcel, target),
                        method -> method.addParameter(Library.PARCEL, "parcel")
                                .addParameter(JavaTypes.of(type), "target")
                                .addCode(fillBody(type)));
    }

    private CodeBlock fillBody(Type type) {
        if (type == Type.Builtin.PARCELABLE_HOLDER) {
            return CodeBlock.of("if (parcel.readInt() != 0) {\n    target.readFromParcel(parcel);\n}\n");
        }
        CodeBlock read = marshaller.read(type, Site.IN_HELPER);
        if (JavaTypes.of(type).equals(Library.PARCEL_FILE_DESCRIPTOR)) {
            return CodeBlock.of(
                    """
                    // Java cannot put the descriptor that comes back into the caller's object.
                    try {
                        $T returned = $L;
                        if (returned != null) {
                            returned.close();
                        }
                    } catch ($T e) {
                        throw new $T(e);
                    }
                    """, Library.PARCEL_FILE_DESCRIPTOR, read, IOException.class, UncheckedIOException.class);
        }
        CodeBlock.Builder code = CodeBlock.builder().add("if (target == null) {\n    $L;\n    return;\n}\n", read);
        if (type instanceof Type.Parcelable) {
            return code.add(fillBody(Type.Builtin.PARCELABLE_HOLDER)).build();
        }
        if (type instanceof Type.ArrayOf array
                && array.sizes().isEmpty()
                && JavaTypes.of(array.element()).isPrimitive()) {
            return code.add("parcel.read$L(target);\n", Marshaller.wordFor(type))
                    .build();
        }
        code.add("$T value = $L;\n", JavaTypes.of(type), read);
        if (type instanceof Type.ArrayOf) {
            return code.add("""
                    if (value == null || value.length != target.length) {
                        throw new $T("expected an array of " + target.length + " elements in the reply");
                    }
                    $T.arraycopy(value, 0, target, 0, target.length);
                    """, Library.BAD_PARCELABLE, System.class).build();
        }
        boolean map = type instanceof Type.MapOf || type == Type.Builtin.RAW_MAP;
        return code.add("target.clear();\nif (value != null) {\n    target.$L(value);\n}\n", map ? "putAll" : "addAll")
                .build();
    }
}
