package io.jbinder.aidl.internal.generator;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.TypeName;
import io.jbinder.aidl.internal.model.Library;
import io.jbinder.aidl.internal.model.Shape;
import io.jbinder.aidl.internal.model.Type;
import io.jbinder.aidl.internal.model.Variable;
import java.util.List;
import java.util.Optional;

/** The bodies of the helpers for records and plain classes, which travel as structured parcelables do. */
record Structures(Marshaller marshaller) {
    /** Far below what overflows a default stack. */
    private static final int MAX_DEPTH = 512;

    private static final Site INSIDE = new Site("parcel", Site.IN_HELPER.flags(), "depth + 1");

    CodeBlock write(Type type, Shape.Components shape) {
        TypeName name = JavaTypes.erased(JavaTypes.of(type));
        CodeBlock.Builder code =
                CodeBlock.builder().add("if (value == null) {\n    parcel.writeInt(0);\n    return;\n}\n");
        if (shape.extensible()) {
            code.add(
                    "if (value.getClass() != $T.class) {\n    throw new $T(value.getClass().getName() + $S);\n}\n",
                    name,
                    Library.BAD_PARCELABLE,
                    " would arrive as a mere " + name + "; use a sealed type or an adapter");
        }
        Optional<FixedRun> run = runOf(shape);
        if (run.isPresent()) {
            int size = Integer.BYTES + run.get().size();
            return code.add(run.get().write("parcel", each -> shape.get("value", each), 1, size))
                    .build();
        }
        CodeBlock.Builder fields = CodeBlock.builder();
        shape.components()
                .forEach(each -> fields.add("$L;\n", marshaller.write(each.type(), shape.get("value", each), INSIDE)));
        return code.add(checkDepth(name, ", or contains itself"))
                .add("parcel.writeInt(1);\n")
                .add(marshaller.helpers().sized("parcel", fields.build()))
                .build();
    }

    CodeBlock read(Type type, Shape.Components shape) {
        CodeBlock.Builder code = CodeBlock.builder()
                .add("if (parcel.readInt() == 0) {\n    return null;\n}\n")
                .add(checkDepth(JavaTypes.erased(JavaTypes.of(type)), ""));
        Optional<FixedRun> run = runOf(shape);
        if (run.isEmpty() || hasSetters(shape)) {
            return code.add(readAnySize(type, shape)).build();
        }
        // The other case is a helper of its own, which keeps this one small enough to be inlined.
        CodeBlock otherVersion = marshaller
                .helpers()
                .call(
                        "readAnySize",
                        type,
                        CodeBlock.of("parcel"),
                        method -> method.addParameter(Library.SLOT_READER, "parcel")
                                .returns(JavaTypes.of(type))
                                .addCode(readAnySize(type, shape)));
        return code.add(
                        "if (!parcel.tryBeginSizedRun($L)) {\n    return $L;\n}\n",
                        FixedRun.number(run.get().size()),
                        otherVersion)
                .add("return $L;\n", construct(type, shape, run.get().read("parcel")))
                .build();
    }

    private CodeBlock readAnySize(Type type, Shape.Components shape) {
        CodeBlock.Builder code =
                CodeBlock.builder().add("int end = $L;\n", marshaller.helpers().readEnd("parcel"));
        CodeBlock.Builder setters = CodeBlock.builder();
        for (Shape.Property property : shape.properties()) {
            Variable component = property.variable();
            String local = Helpers.local(component);
            String isThere = "parcel.dataPosition() < end";
            String setter = property.setter();
            if (setter != null) {
                // What an older peer does not send keeps the value that the constructor gave it.
                code.add("boolean has$L = $L;\n", local, isThere);
                isThere = "has" + local;
                setters.add("if ($L) {\n    value.$L;\n}\n", isThere, setter.replace("%s", local));
            }
            code.add(
                    "$T $L = $L ? $L : $L;\n",
                    JavaTypes.of(component.type()),
                    local,
                    isThere,
                    marshaller.read(component.type(), INSIDE),
                    JavaValues.zero(component.type()));
        }
        CodeBlock created = construct(
                type,
                shape,
                shape.components().stream()
                        .map(each -> CodeBlock.of("$L", Helpers.local(each)))
                        .toList());
        code.add("parcel.setDataPosition(end);\n");
        return hasSetters(shape)
                ? code.add("$T value = $L;\n$Lreturn value;\n", JavaTypes.of(type), created, setters.build())
                        .build()
                : code.add("return $L;\n", created).build();
    }

    /** There is a value for each component, of which the constructor may take only some. */
    private static CodeBlock construct(Type type, Shape.Components shape, List<CodeBlock> values) {
        List<String> names = shape.components().stream().map(Variable::name).toList();
        return CodeBlock.of(
                "new $T($L)",
                JavaTypes.of(type),
                shape.constructorArguments().stream()
                        .map(name -> values.get(names.indexOf(name)))
                        .collect(CodeBlock.joining(",$W")));
    }

    private static CodeBlock checkDepth(TypeName name, String orElse) {
        return CodeBlock.of(
                "if (depth == $L) {\n    throw new $T($S);\n}\n",
                MAX_DEPTH,
                Library.BAD_PARCELABLE,
                "a " + name + " is nested more than " + MAX_DEPTH + " deep" + orElse);
    }

    private static boolean hasSetters(Shape.Components shape) {
        return shape.constructorArguments().size() < shape.properties().size();
    }

    private Optional<FixedRun> runOf(Shape.Components shape) {
        return FixedRun.of(shape.components(), marshaller.helpers().medium());
    }
}
