package io.jbinder.aidl.internal.generator;

import com.palantir.javapoet.ArrayTypeName;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import com.palantir.javapoet.TypeVariableName;
import io.jbinder.aidl.internal.model.Declaration;
import io.jbinder.aidl.internal.model.Library;
import io.jbinder.aidl.internal.model.Type;
import io.jbinder.aidl.internal.model.Type.Builtin;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import javax.lang.model.element.Modifier;

/** What the classes of structured parcelables and of unions share. */
record DataClass(Declaration.Data declaration, Marshaller marshaller) {
    ClassName name() {
        return declaration.self();
    }

    List<TypeVariableName> typeVariables() {
        return declaration.typeParameters().stream().map(TypeVariableName::get).toList();
    }

    TypeName self() {
        return typeVariables().isEmpty()
                ? name()
                : ParameterizedTypeName.get(name(), typeVariables().toArray(TypeName[]::new));
    }

    TypeSpec.Builder start() {
        return TypeSpec.classBuilder(name()).addTypeVariables(typeVariables()).addSuperinterface(Library.PARCELABLE);
    }

    FieldSpec creator(CodeBlock create) {
        return creator(create, List.of());
    }

    /** The methods, if there are any, are those of a {@code SlotCreator}. */
    FieldSpec creator(CodeBlock create, List<MethodSpec> inPlace) {
        TypeName creator = ParameterizedTypeName.get(Library.PARCELABLE.nestedClass("Creator"), name());
        TypeSpec implementation = TypeSpec.anonymousClassBuilder("")
                .addSuperinterface(
                        inPlace.isEmpty() ? creator : ParameterizedTypeName.get(Library.SLOT_CREATOR, name()))
                .addMethod(Specs.override("createFromParcel", name())
                        .addParameter(Library.PARCEL, "_parcel")
                        .addCode(create)
                        .build())
                .addMethod(Specs.override("newArray", ArrayTypeName.of(name()))
                        .addParameter(int.class, "size")
                        .addCode("return new $T[size];\n", name())
                        .build())
                .addMethods(inPlace)
                .build();
        return FieldSpec.builder(creator, "CREATOR", Modifier.PUBLIC, Modifier.STATIC, Modifier.FINAL)
                .initializer("$L", implementation)
                .build();
    }

    MethodSpec writeToParcel(CodeBlock body) {
        return Specs.override("writeToParcel", TypeName.VOID)
                .addModifiers(Modifier.FINAL)
                .addParameter(Library.PARCEL, "_parcel")
                .addParameter(int.class, "_flags")
                .addCode(body)
                .build();
    }

    MethodSpec readFromParcel(CodeBlock body) {
        return MethodSpec.methodBuilder("readFromParcel")
                .addModifiers(Modifier.PUBLIC, Modifier.FINAL)
                .addParameter(Library.PARCEL, "_parcel")
                .addCode(body)
                .build();
    }

    CodeBlock stability() {
        return CodeBlock.of("$T.PARCELABLE_STABILITY_$L", Library.PARCELABLE, declaration.vintf() ? "VINTF" : "LOCAL");
    }

    /** A list or map that an immutable class can keep. */
    CodeBlock kept(Type type, String value) {
        boolean list = type instanceof Type.ListOf || type == Builtin.RAW_LIST;
        if (!declaration.immutable() || !(list || type instanceof Type.MapOf || type == Builtin.RAW_MAP)) {
            return CodeBlock.of("$L", value);
        }
        return CodeBlock.of(
                "$1L == null ? null : $2T.unmodifiable$3L($1L)", value, Collections.class, list ? "List" : "Map");
    }

    /**
     * Adds the methods that follow from the Java fields alone.
     *
     * @param withDescriptors those of the fields that may hold a file descriptor
     */
    TypeSpec.Builder finish(
            TypeSpec.Builder type, List<String> fields, List<String> withDescriptors, CodeBlock toString) {
        List<CodeBlock> contents = withDescriptors.stream()
                .map(field -> marshaller.helpers().describe(CodeBlock.of("this.$L", field)))
                .toList();
        type.addMethod(Specs.override("describeContents", TypeName.INT)
                .addCode("return $L;\n", contents.isEmpty() ? "0" : Chains.join(contents, "$W| "))
                .build());
        if (declaration.vintf()) {
            type.addMethod(Specs.override("getStability", TypeName.INT)
                    .addCode("return $L;\n", stability())
                    .build());
        }
        if (declaration.derivesToString()) {
            type.addMethod(Specs.override("toString", ClassName.get(String.class))
                    .addCode(toString)
                    .build());
        }
        if (declaration.derivesEquals()) {
            List<CodeBlock> equal = new ArrayList<>(List.of(CodeBlock.of("_other instanceof $T _that", name())));
            fields.forEach(
                    field -> equal.add(CodeBlock.of("$1T.deepEquals(this.$2L, _that.$2L)", Objects.class, field)));
            CodeBlock all =
                    fields.stream().map(field -> CodeBlock.of("this.$L", field)).collect(CodeBlock.joining(",$W"));
            type.addMethod(Specs.override("equals", TypeName.BOOLEAN)
                            .addParameter(Object.class, "_other")
                            .addCode("return $L;\n", Chains.join(equal, "\n        && "))
                            .build())
                    .addMethod(Specs.override("hashCode", TypeName.INT)
                            .addCode("return $T.deepHashCode(new Object[] {$L});\n", Arrays.class, all)
                            .build());
        }
        marshaller.helpers().addTo(type);
        return type;
    }

    static boolean mayHoldDescriptor(Type type) {
        if (type instanceof Type.ArrayOf array) {
            return mayHoldDescriptor(array.element());
        } else if (type instanceof Type.ListOf list) {
            return mayHoldDescriptor(list.element());
        } else if (type instanceof Type.MapOf map) {
            return mayHoldDescriptor(map.value());
        }
        return type instanceof Type.Parcelable
                || (type instanceof Builtin
                        && type != Builtin.STRING
                        && type != Builtin.CHAR_SEQUENCE
                        && type != Builtin.BINDER);
    }
}
