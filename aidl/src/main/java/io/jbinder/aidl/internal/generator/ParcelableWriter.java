package io.jbinder.aidl.internal.generator;

import static io.jbinder.aidl.internal.generator.Site.IN_PARCELABLE;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import io.jbinder.aidl.internal.model.Declaration;
import io.jbinder.aidl.internal.model.Library;
import io.jbinder.aidl.internal.model.Type;
import io.jbinder.aidl.internal.model.Variable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.lang.model.element.Modifier;

/** Writes a structured parcelable. Its size comes first, so that either side may have more fields than the other. */
final class ParcelableWriter {
    private final Marshaller marshaller = new Marshaller(Map.of());
    private final DataClass data;
    private final List<Variable> fields;

    ParcelableWriter(Declaration.Data declaration) {
        data = new DataClass(declaration, marshaller);
        fields = declaration.fields();
    }

    TypeSpec.Builder write() {
        TypeSpec.Builder type = data.start();
        if (data.declaration().immutable()) {
            addImmutableParts(type);
        } else {
            type.addField(data.creator(
                    CodeBlock.of(
                            "$1T _value = new $1T();\n_value.readFromParcel(_parcel);\nreturn _value;\n", data.name()),
                    inPlace(data.name(), "_value")));
            fields.forEach(field -> type.addField(initialized(Specs.field(field), field)));
            type.addMethod(MethodSpec.constructorBuilder()
                            .addModifiers(Modifier.PUBLIC)
                            .build())
                    .addMethod(data.readFromParcel(readFields("this", marshaller)));
        }
        type.addMethod(data.writeToParcel(writeFields("this", marshaller)));
        return data.finish(
                type,
                fields.stream().map(Variable::name).toList(),
                fields.stream()
                        .filter(field -> DataClass.mayHoldDescriptor(field.type()))
                        .map(Variable::name)
                        .toList(),
                toStringBody());
    }

    private FieldSpec initialized(FieldSpec.Builder spec, Variable field) {
        if (field.type() == Type.Builtin.PARCELABLE_HOLDER) {
            spec.addModifiers(Modifier.FINAL).initializer("new $T($L)", Library.PARCELABLE_HOLDER, data.stability());
        } else if (field.value() != null) {
            spec.initializer(JavaValues.initial(field));
        }
        return spec.build();
    }

    /** The creator's methods for a slot, if all fields suit one. They fill a new object, and return the result. */
    private List<MethodSpec> inPlace(ClassName filled, String result) {
        if (!data.typeVariables().isEmpty() || !InPlace.suits(fields)) {
            return List.of();
        }
        Marshaller layout = marshaller.inPlace();
        CodeBlock.Builder read = CodeBlock.builder().add("$1T _value = new $1T();\n", filled);
        Optional<FixedRun> run = FixedRun.of(fields, Medium.SLOT);
        run.ifPresent(all -> {
            read.beginControlFlow("if (_parcel.tryBeginSizedRun($L))", FixedRun.number(all.size()));
            Iterator<CodeBlock> values = all.read("_parcel").iterator();
            fields.forEach(field -> read.add("_value.$L = $L;\n", field.name(), values.next()));
            read.add("return $L;\n", result).endControlFlow();
        });
        read.add("$Lreturn $L;\n", readFields("_value", layout), result);
        CodeBlock write = run.map(
                        all -> all.write("_parcel", field -> "_value." + field.name(), Integer.BYTES + all.size()))
                .orElseGet(() -> writeFields("_value", layout));
        return List.of(
                Specs.override("createFromSlot", data.name())
                        .addParameter(Library.SLOT_READER, "_parcel")
                        .addCode(read.build())
                        .build(),
                Specs.override("writeToSlot", TypeName.VOID)
                        .addParameter(data.name(), "_value")
                        .addParameter(Library.SLOT_WRITER, "_parcel")
                        .addParameter(int.class, "_flags")
                        .addCode(write)
                        .build());
    }

    private CodeBlock writeFields(String owner, Marshaller layout) {
        CodeBlock.Builder writes = CodeBlock.builder();
        fields.forEach(
                field -> writes.add("$L;\n", layout.write(field.type(), owner + "." + field.name(), IN_PARCELABLE)));
        return layout.helpers().sized("_parcel", writes.build());
    }

    private CodeBlock readFields(String owner, Marshaller layout) {
        CodeBlock.Builder code =
                CodeBlock.builder().add("int _end = $L;\n", layout.helpers().readEnd("_parcel"));
        for (Variable field : fields) {
            String target = owner + "." + field.name();
            CodeBlock read = field.type() == Type.Builtin.PARCELABLE_HOLDER
                    ? new OutArguments(layout).fill(field.type(), target, "_parcel")
                    : CodeBlock.of("$L = $L", target, layout.read(field.type(), IN_PARCELABLE));
            code.add("if (_parcel.dataPosition() < _end) {\n    $L;\n}\n", read);
        }
        return code.add("_parcel.setDataPosition(_end);\n").build();
    }

    private void addImmutableParts(TypeSpec.Builder type) {
        ClassName builderName = data.name().nestedClass("Builder");
        TypeSpec.Builder builder = TypeSpec.classBuilder(builderName)
                .addModifiers(Modifier.PUBLIC, Modifier.STATIC, Modifier.FINAL)
                .addMethod(MethodSpec.constructorBuilder()
                        .addModifiers(Modifier.PUBLIC)
                        .build());
        MethodSpec.Builder constructor = MethodSpec.constructorBuilder().addModifiers(Modifier.PUBLIC);
        type.addField(data.creator(
                CodeBlock.of(
                        "$1T _value = new $1T();\n$2Lreturn _value.build();\n",
                        builderName,
                        readFields("_value", marshaller)),
                inPlace(builderName, "_value.build()")));
        for (Variable field : fields) {
            type.addField(Specs.field(field).addModifiers(Modifier.FINAL).build());
            constructor
                    .addParameter(JavaTypes.of(field), field.name())
                    .addCode("this.$L = $L;\n", field.name(), data.kept(field.type(), field.name()));
            builder.addField(initialized(FieldSpec.builder(JavaTypes.of(field), field.name(), Modifier.PRIVATE), field))
                    .addMethod(MethodSpec.methodBuilder("set" + JavaTypes.capitalized(field.name()))
                            .addModifiers(Modifier.PUBLIC)
                            .addParameter(JavaTypes.of(field), field.name())
                            .returns(builderName)
                            .addCode("this.$1L = $1L;\nreturn this;\n", field.name())
                            .build());
        }
        CodeBlock arguments =
                fields.stream().map(field -> CodeBlock.of("$L", field.name())).collect(CodeBlock.joining(",$W"));
        builder.addMethod(MethodSpec.methodBuilder("build")
                .addModifiers(Modifier.PUBLIC)
                .addTypeVariables(data.typeVariables())
                .returns(data.self())
                .addCode("return new $T($L);\n", data.self(), arguments)
                .build());
        type.addMethod(constructor.build()).addType(builder.build());
    }

    private CodeBlock toStringBody() {
        List<CodeBlock> parts =
                new ArrayList<>(List.of(CodeBlock.of("$S", data.name().simpleName() + "{")));
        for (Variable field : fields) {
            parts.add(CodeBlock.of(
                    "$S + $L",
                    (parts.size() > 1 ? ", " : "") + field.name() + ": ",
                    JavaValues.shown(field.type(), CodeBlock.of("this.$L", field.name()))));
        }
        return CodeBlock.of("return $L + \"}\";\n", Chains.join(parts, "\n        + "));
    }
}
