package io.jbinder.aidl.internal.generator;

import static io.jbinder.aidl.internal.generator.Site.IN_PARCELABLE;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import io.jbinder.aidl.internal.model.Declaration;
import io.jbinder.aidl.internal.model.Notes;
import io.jbinder.aidl.internal.model.Type;
import io.jbinder.aidl.internal.model.Value;
import io.jbinder.aidl.internal.model.Variable;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import javax.lang.model.element.Modifier;

/** Writes a union: a tag, which is the index of a field, and the value of that field. */
final class UnionWriter {
    private final Marshaller marshaller = new Marshaller(Map.of());
    private final DataClass data;
    private final List<Variable> fields;

    UnionWriter(Declaration.Data declaration) {
        data = new DataClass(declaration, marshaller);
        fields = declaration.fields();
    }

    TypeSpec.Builder write() {
        TypeSpec.Builder type = data.start().addModifiers(Modifier.FINAL);
        addTags(type);
        addState(type);
        fields.forEach(field -> addAccessors(type, field));
        type.addField(data.creator(byTag(
                "int _tag = _parcel.readInt();\n",
                field -> CodeBlock.of(
                        "return $T.$L($L);",
                        data.name(),
                        field.name(),
                        marshaller.read(field.type(), IN_PARCELABLE)))));
        if (!data.declaration().immutable()) {
            type.addMethod(data.readFromParcel(CodeBlock.of(
                    "$T _that = CREATOR.createFromParcel(_parcel);\n_tag = _that._tag;\n_value = _that._value;\n",
                    data.name())));
        }
        type.addMethod(data.writeToParcel(byTag(
                "_parcel.writeInt(_tag);\n",
                field -> CodeBlock.of(
                        "$L;\n    break;", marshaller.write(field.type(), getter(field) + "()", IN_PARCELABLE)))));
        CodeBlock toString = byTag(
                "",
                field -> CodeBlock.of(
                        "return $S + $L + \")\";",
                        data.name().simpleName() + "." + field.name() + "(",
                        JavaValues.shown(field.type(), CodeBlock.of("$L()", getter(field)))));
        boolean descriptors = fields.stream().map(Variable::type).anyMatch(DataClass::mayHoldDescriptor);
        return data.finish(type, List.of("_tag", "_value"), descriptors ? List.of("_value") : List.of(), toString);
    }

    private void addTags(TypeSpec.Builder type) {
        TypeSpec.Builder tags = TypeSpec.annotationBuilder("Tag").addModifiers(Modifier.PUBLIC, Modifier.STATIC);
        Type tagType = data.declaration().fixedSize() ? Type.Primitive.BYTE : Type.Primitive.INT;
        for (int i = 0; i < fields.size(); i++) {
            Variable field = fields.get(i);
            type.addField(FieldSpec.builder(int.class, field.name(), Modifier.PUBLIC, Modifier.STATIC, Modifier.FINAL)
                    .initializer("$L", i)
                    .build());
            tags.addField(Specs.constant(new Variable(
                    field.name(),
                    tagType,
                    false,
                    new Value.Integral(i, false),
                    new Notes(field.notes().doc(), List.of()))));
        }
        type.addType(tags.build());
    }

    private void addState(TypeSpec.Builder type) {
        Modifier[] state = data.declaration().immutable()
                ? new Modifier[] {Modifier.PRIVATE, Modifier.FINAL}
                : new Modifier[] {Modifier.PRIVATE};
        Variable first = fields.get(0);
        CodeBlock names =
                fields.stream().map(field -> CodeBlock.of("$S", field.name())).collect(CodeBlock.joining(",$W"));
        type.addField(int.class, "_tag", state)
                .addField(Object.class, "_value", state)
                .addMethod(MethodSpec.constructorBuilder()
                        .addModifiers(Modifier.PUBLIC)
                        .addCode(
                                "$T _value = $L;\nthis._tag = $L;\nthis._value = _value;\n",
                                JavaTypes.of(first.type()),
                                JavaValues.initial(first),
                                first.name())
                        .build())
                .addMethod(MethodSpec.constructorBuilder()
                        .addModifiers(Modifier.PRIVATE)
                        .addParameter(int.class, "tag")
                        .addParameter(Object.class, "value")
                        .addCode("_tag = tag;\n_value = value;\n")
                        .build())
                .addMethod(MethodSpec.methodBuilder("getTag")
                        .addModifiers(Modifier.PUBLIC)
                        .returns(TypeName.INT)
                        .addCode("return _tag;\n")
                        .build())
                .addMethod(MethodSpec.methodBuilder("_value")
                        .addModifiers(Modifier.PRIVATE)
                        .addParameter(int.class, "tag")
                        .returns(Object.class)
                        .addCode("""
                                if (tag != _tag) {
                                    String[] names = {$L};
                                    throw new $T("bad access: " + names[tag] + ", " + names[_tag] + " is available.");
                                }
                                return _value;
                                """, names, IllegalStateException.class)
                        .build());
    }

    private void addAccessors(TypeSpec.Builder type, Variable field) {
        type.addMethod(MethodSpec.methodBuilder(field.name())
                        .addJavadoc(Specs.javadoc(field.notes()))
                        .addAnnotations(Specs.annotations(field.notes()))
                        .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
                        .addTypeVariables(data.typeVariables())
                        .addParameter(JavaTypes.of(field), "_value")
                        .returns(data.self())
                        .addCode(
                                "return new $T($L, $L);\n",
                                data.self(),
                                field.name(),
                                data.kept(field.type(), "_value"))
                        .build())
                .addMethod(MethodSpec.methodBuilder(getter(field))
                        .addModifiers(Modifier.PUBLIC)
                        .returns(JavaTypes.of(field))
                        .addCode("return ($T) _value($L);\n", JavaTypes.of(field.type()), field.name())
                        .build());
        if (!data.declaration().immutable()) {
            type.addMethod(MethodSpec.methodBuilder("set" + JavaTypes.capitalized(field.name()))
                    .addModifiers(Modifier.PUBLIC)
                    .addParameter(JavaTypes.of(field), "_value")
                    .addCode("this._tag = $L;\nthis._value = _value;\n", field.name())
                    .build());
        }
    }

    private CodeBlock byTag(String before, Function<Variable, CodeBlock> statements) {
        CodeBlock.Builder code = CodeBlock.builder().add(before).beginControlFlow("switch (_tag)");
        fields.forEach(field -> code.add("case $L:\n    $L\n", field.name(), statements.apply(field)));
        return code.add(
                        "default:\n    throw new $T(\"union: unknown tag: \" + _tag);\n",
                        IllegalArgumentException.class)
                .endControlFlow()
                .build();
    }

    private static String getter(Variable field) {
        return "get" + JavaTypes.capitalized(field.name());
    }
}
