package io.jbinder.aidl.internal.generator;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import io.jbinder.aidl.internal.model.Library;
import io.jbinder.aidl.internal.model.Method;
import io.jbinder.aidl.internal.model.Method.Direction;
import io.jbinder.aidl.internal.model.Method.Parameter;
import io.jbinder.aidl.internal.model.Service;
import io.jbinder.aidl.internal.model.Type;
import io.jbinder.aidl.internal.model.Type.Builtin;
import io.jbinder.aidl.internal.model.Variable;
import java.util.List;
import java.util.Optional;
import javax.lang.model.element.Modifier;

/** Writes what the stubs of AIDL and of plain interfaces share: the codes, {@code onTransact} and the proxy. */
final class StubWriter {
    private static final CodeBlock RETURN_VALUE = CodeBlock.of("$T.PARCELABLE_WRITE_RETURN_VALUE", Library.PARCELABLE);

    private final Service service;
    private final Marshaller marshaller;

    StubWriter(Service service) {
        this.service = service;
        this.marshaller = new Marshaller(service.shapes());
    }

    FieldSpec descriptor() {
        return FieldSpec.builder(String.class, "DESCRIPTOR", Modifier.PUBLIC, Modifier.STATIC, Modifier.FINAL)
                .initializer(JavaValues.string(service.descriptor()))
                .build();
    }

    /** The frame of {@code asInterface}, around the statements that return an object of this process. */
    MethodSpec asInterface(CodeBlock local) {
        return MethodSpec.methodBuilder("asInterface")
                .addJavadoc("The object itself if it lives in this process, and otherwise a proxy. Null gives null.\n")
                .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
                .addParameter(JavaTypes.nullable(Library.IBINDER), "binder")
                .returns(service.type().name())
                .addCode("if (binder == null) {\n    return null;\n}\n$L", local)
                .addCode("$N();\nreturn new Proxy(binder);\n", FailureWriter.NAME_METHODS)
                .build();
    }

    /** Each method gets a handler of its own: the JIT compiles no method that is very long. */
    TypeSpec.Builder complete(TypeSpec.Builder stub) {
        CodeBlock.Builder dispatch = CodeBlock.builder().beginControlFlow("switch (code)");
        for (Method method : service.methods()) {
            String code = Signatures.code(method, service);
            stub.addField(FieldSpec.builder(int.class, code, Modifier.STATIC, Modifier.FINAL)
                    .initializer("$T.FIRST_CALL_TRANSACTION + $L", Library.IBINDER, String.valueOf(method.id()))
                    .build());
            dispatch.add(caseOf(method));
        }
        stub.superclass(Library.BINDER)
                .addMethod(Specs.override("onTransact", TypeName.BOOLEAN)
                        .addParameter(int.class, "code")
                        .addParameter(Library.PARCEL, "data")
                        .addParameter(JavaTypes.nullable(Library.PARCEL), "reply")
                        .addParameter(int.class, "flags")
                        .addException(Library.REMOTE_EXCEPTION)
                        .addCode(dispatch.add(unknownCode()).endControlFlow().build())
                        .build());
        service.methods().forEach(method -> stub.addMethod(handler(method, marshaller)));
        addHandlersInPlace(stub);
        stub.addType(new ProxyWriter(service, marshaller).write());
        new FailureWriter(service).addTo(stub);
        marshaller.helpers().addTo(stub);
        return stub;
    }

    /** A call that these do not take comes to {@code onTransact}, which then finds what is wrong with it. */
    private void addHandlersInPlace(TypeSpec.Builder stub) {
        List<Method> methods = service.methods().stream()
                .filter(method -> InPlace.suits(method, service))
                .limit(InPlace.MAX_MEMBERS)
                .toList();
        if (methods.isEmpty()) {
            return;
        }
        CodeBlock.Builder dispatch = CodeBlock.builder()
                .add("if (!DESCRIPTOR.equals(descriptor)) {\n    return false;\n}\n")
                .beginControlFlow("switch (code)");
        methods.forEach(method -> dispatch.add(caseOf(method)));
        stub.addMethod(MethodSpec.methodBuilder("onSlotTransact")
                .addAnnotation(Override.class)
                .addModifiers(Modifier.PROTECTED, Modifier.FINAL)
                .returns(TypeName.BOOLEAN)
                .addParameter(String.class, "descriptor")
                .addParameter(int.class, "code")
                .addParameter(Library.SLOT_READER, "data")
                .addParameter(Library.SLOT_WRITER, "reply")
                .addException(Library.REMOTE_EXCEPTION)
                .addCode(dispatch.add("default:\n    return false;\n")
                        .endControlFlow()
                        .build())
                .build());
        methods.forEach(method -> stub.addMethod(handler(method, marshaller.inPlace())));
    }

    private CodeBlock caseOf(Method method) {
        return CodeBlock.of(
                "case $L:\n    _$L(data, reply);\n    return true;\n",
                Signatures.code(method, service),
                Signatures.uniqueName(method, service));
    }

    /** A caller of another interface is told so whichever code it uses, as on Android. */
    private static CodeBlock unknownCode() {
        return CodeBlock.builder()
                .add("default:\n")
                .indent()
                .beginControlFlow(
                        "if (code >= $1T.FIRST_CALL_TRANSACTION && code <= $1T.LAST_CALL_TRANSACTION)", Library.IBINDER)
                .add("data.enforceInterface(DESCRIPTOR);\n")
                .endControlFlow()
                .add("return super.onTransact(code, data, reply, flags);\n")
                .unindent()
                .build();
    }

    private MethodSpec handler(Method method, Marshaller layout) {
        Medium medium = layout.helpers().medium();
        MethodSpec.Builder handler = MethodSpec.methodBuilder("_" + Signatures.uniqueName(method, service))
                .addModifiers(Modifier.PRIVATE)
                .addParameter(medium.reader(), "data")
                .addParameter(medium.writer(), "reply")
                .addException(Library.REMOTE_EXCEPTION)
                .addCode(medium.isSlot() ? "" : "data.enforceInterface(DESCRIPTOR);\n");
        method.permissions().forEach(anyOf -> handler.addCode(enforce(anyOf)));
        Optional<FixedRun> run = FixedRun.of(method.variables(), medium);
        run.ifPresent(all -> handler.addCode("data.beginRun($L);\n", FixedRun.number(all.size())));
        List<CodeBlock> values = run.map(all -> all.read("data")).orElseGet(() -> readEach(method, layout));
        for (int i = 0; i < values.size(); i++) {
            Variable argument = method.variables().get(i);
            handler.addCode("$T $L = $L;\n", JavaTypes.of(argument.type()), Helpers.local(argument), values.get(i));
        }
        if (method.result() instanceof Type.Future) {
            handler.addCode("$T callback = data.readStrongBinder();\n", Library.IBINDER);
        }
        handler.addCode("data.enforceNoDataAvail();\n");
        return handler.addCode(FailureWriter.passingChecked(method, answer(method, layout)))
                .build();
    }

    private static List<CodeBlock> readEach(Method method, Marshaller layout) {
        return method.parameters().stream()
                .map(each -> each.direction() == Direction.OUT
                        ? new OutArguments(layout).fresh(each.variable().type())
                        : layout.read(each.variable().type(), Site.of("data")))
                .toList();
    }

    private CodeBlock answer(Method method, Marshaller layout) {
        CodeBlock arguments = method.parameters().stream()
                .map(each -> CodeBlock.of("$L", Helpers.local(each.variable())))
                .collect(CodeBlock.joining(", "));
        CodeBlock call =
                CodeBlock.of("$L.$L($L)", service.type().plain() ? "this.service" : "this", method.name(), arguments);
        if (method.oneway()) {
            return CodeBlock.of("$L;\n", call);
        }
        Site reply = new Site("reply", RETURN_VALUE, "0");
        CodeBlock.Builder code = CodeBlock.builder();
        if (method.result() instanceof Type.Future future) {
            Object write = future.result() == Builtin.VOID
                    ? "{}"
                    : layout.write(future.result(), "result", new Site("parcel", RETURN_VALUE, "0"));
            code.add(
                    "$T.answerWhenDone(this, $L, $L, callback,$W(parcel, result) -> $L);\nreply.writeNoException();\n",
                    Library.STUB_SUPPORT,
                    Signatures.code(method, service),
                    call,
                    write);
        } else if (method.result() == Builtin.VOID) {
            code.add("$L;\nreply.writeNoException();\n", call);
        } else {
            code.add(
                    "$T result = $L;\nreply.writeNoException();\n$L;\n",
                    JavaTypes.of(method.result()),
                    call,
                    layout.write(method.result(), "result", reply));
        }
        for (Parameter parameter : method.parameters()) {
            if (parameter.direction() != Direction.IN) {
                code.add(
                        "$L;\n", layout.write(parameter.variable().type(), Helpers.local(parameter.variable()), reply));
            }
        }
        return code.build();
    }

    private static CodeBlock enforce(List<String> anyOf) {
        return CodeBlock.of(
                "if ($L) {\n    throw new $T($L);\n}\n",
                anyOf.stream()
                        .map(name -> CodeBlock.of("!callerHasPermission($L)", JavaValues.string(name)))
                        .collect(CodeBlock.joining(" && ")),
                SecurityException.class,
                JavaValues.string("Access denied, requires: " + String.join(" or ", anyOf)));
    }
}
