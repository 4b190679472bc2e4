package io.jbinder.aidl.internal.generator;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import io.jbinder.aidl.internal.model.Declaration;
import io.jbinder.aidl.internal.model.Library;
import io.jbinder.aidl.internal.model.Method;
import io.jbinder.aidl.internal.model.Notes;
import io.jbinder.aidl.internal.model.Service;
import io.jbinder.aidl.internal.model.Type;
import io.jbinder.aidl.internal.model.Value;
import io.jbinder.aidl.internal.model.Variable;
import io.jbinder.aidl.internal.model.Version;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.lang.model.element.Modifier;

/** Writes an interface of AIDL, with {@code Default}, {@code Stub} and {@code Delegator} inside it. */
final class InterfaceWriter {
    private static final int VERSION_ID = 0x00FF_FFFE;
    private static final int HASH_ID = 0x00FF_FFFD;

    private final Declaration.Interface declaration;
    private final ClassName name;
    private final Service service;

    /** The methods of a versioned interface, each with the constant that it returns. */
    private final Map<Method, Variable> builtIn = new LinkedHashMap<>();

    InterfaceWriter(Declaration.Interface declaration, Version version) {
        this.declaration = declaration;
        this.name = declaration.service().type().name();
        if (version.number() > 0) {
            addBuiltIn("Version", VERSION_ID, Type.Primitive.INT, new Value.Integral(version.number(), false));
        }
        if (!version.hash().isEmpty()) {
            addBuiltIn("Hash", HASH_ID, Type.Builtin.STRING, new Value.Text(version.hash()));
        }
        Service declared = declaration.service();
        List<Method> methods = new ArrayList<>(declared.methods());
        methods.addAll(builtIn.keySet());
        service = new Service(declared.type(), declared.descriptor(), methods, declared.sensitive(), declared.shapes());
    }

    TypeSpec.Builder write() {
        StubWriter stubs = new StubWriter(service);
        TypeSpec.Builder type = TypeSpec.interfaceBuilder(name)
                .addSuperinterface(Library.IINTERFACE)
                .addField(stubs.descriptor());
        builtIn.values().forEach(constant -> type.addField(Specs.constant(constant)));
        service.methods()
                .forEach(method -> type.addMethod(Signatures.declaration(method).build()));
        type.addType(defaultClass()).addType(stubs.complete(stub(stubs)).build());
        return declaration.hasDelegator() ? type.addType(delegator()) : type;
    }

    private void addBuiltIn(String what, int id, Type type, Value value) {
        String lowerCase = what.toLowerCase(Locale.ROOT);
        Notes ofMethod =
                new Notes("The " + lowerCase + " of the interface that the service was built with.", List.of());
        Notes ofConstant =
                new Notes("The " + lowerCase + " of the interface that this code was built with.", List.of());
        builtIn.put(
                new Method(
                        new Variable("getInterface" + what, type, false, null, ofMethod),
                        id,
                        List.of(),
                        false,
                        Method.Throws.REMOTE_EXCEPTION,
                        List.of()),
                new Variable(what.toUpperCase(Locale.ROOT), type, false, value, ofConstant));
    }

    private TypeSpec defaultClass() {
        TypeSpec.Builder type = TypeSpec.classBuilder("Default")
                .addJavadoc("Does nothing, and returns zero or null.\n")
                .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
                .addSuperinterface(name)
                .addMethod(publicConstructor().build());
        for (Method method : service.methods()) {
            MethodSpec.Builder spec = builtIn.containsKey(method)
                    ? Specs.override(method.name(), JavaTypes.of(method.result()))
                    : Signatures.override(method);
            if (method.result() != Type.Builtin.VOID) {
                spec.addCode("return $L;\n", method.id() == HASH_ID ? "\"\"" : JavaValues.zero(method.result()));
            }
            type.addMethod(spec.build());
        }
        return type.addMethod(Specs.override("asBinder", Library.IBINDER)
                        .addCode("return null;\n")
                        .build())
                .build();
    }

    private TypeSpec.Builder stub(StubWriter stubs) {
        TypeSpec.Builder stub = TypeSpec.classBuilder("Stub")
                .addJavadoc("The base class of a service: extend it, and implement the methods.\n")
                .addModifiers(Modifier.PUBLIC, Modifier.STATIC, Modifier.ABSTRACT)
                .addSuperinterface(name)
                .addField(name, "defaultImpl", Modifier.PRIVATE, Modifier.STATIC, Modifier.VOLATILE)
                .addMethod(publicConstructor()
                        .addAnnotation(Specs.suppress("this-escape"))
                        .addCode("attachInterface(this, DESCRIPTOR);\n$N();\n", FailureWriter.NAME_METHODS)
                        .build())
                .addMethod(stubs.asInterface(CodeBlock.of(
                        "if (binder.queryLocalInterface(DESCRIPTOR) instanceof $T local) {\n    return local;\n}\n",
                        name)))
                .addMethod(Specs.override("asBinder", Library.IBINDER)
                        .addCode("return this;\n")
                        .build())
                .addMethod(MethodSpec.methodBuilder("setDefaultImpl")
                        .addJavadoc("Sets, once, what proxies call when an older service lacks a method.\n")
                        .addModifiers(Modifier.PUBLIC, Modifier.STATIC, Modifier.SYNCHRONIZED)
                        .addParameter(name, "impl")
                        .returns(TypeName.BOOLEAN)
                        .addCode("""
                                if (defaultImpl != null) {
                                    throw new $T("setDefaultImpl() called twice");
                                }
                                defaultImpl = impl;
                                return impl != null;
                                """, IllegalStateException.class)
                        .build())
                .addMethod(MethodSpec.methodBuilder("getDefaultImpl")
                        .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
                        .returns(JavaTypes.nullable(name))
                        .addCode("return defaultImpl;\n")
                        .build());
        builtIn.forEach((method, constant) -> stub.addMethod(Signatures.override(method)
                .addCode("return $L;\n", constant.name())
                .build()));
        if (checksPermissions()) {
            stub.addMethod(MethodSpec.methodBuilder("callerHasPermission")
                    .addJavadoc("Decides before a guarded method runs. {@link #getCallingUid} tells who calls.\n")
                    .addModifiers(Modifier.PROTECTED, Modifier.ABSTRACT)
                    .addParameter(String.class, "permission")
                    .returns(TypeName.BOOLEAN)
                    .build());
        }
        return stub;
    }

    private TypeSpec delegator() {
        TypeSpec.Builder type = TypeSpec.classBuilder("Delegator")
                .addJavadoc("A service that passes every call on to another implementation.\n")
                .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
                .superclass(service.type().stub())
                .addField(name, "impl", Modifier.PRIVATE, Modifier.FINAL)
                .addMethod(publicConstructor()
                        .addParameter(name, "impl")
                        .addCode("this.impl = impl;\n")
                        .build());
        for (Method method : declaration.service().methods()) {
            type.addMethod(Signatures.override(method)
                    .addCode(Signatures.forward("this.impl", method))
                    .build());
        }
        return (checksPermissions() ? type.addModifiers(Modifier.ABSTRACT) : type).build();
    }

    private boolean checksPermissions() {
        return service.methods().stream()
                .anyMatch(method -> !method.permissions().isEmpty());
    }

    private static MethodSpec.Builder publicConstructor() {
        return MethodSpec.constructorBuilder().addModifiers(Modifier.PUBLIC);
    }
}
