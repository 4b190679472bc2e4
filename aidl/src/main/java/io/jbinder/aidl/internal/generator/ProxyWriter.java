package io.jbinder.aidl.internal.generator;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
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
import java.util.ArrayList;
import java.util.List;
import javax.lang.model.element.Modifier;

/** Writes the caller's side: the class {@code Proxy} inside a stub. */
record ProxyWriter(Service service, Marshaller marshaller) {
    TypeSpec write() {
        TypeSpec.Builder proxy = TypeSpec.classBuilder("Proxy")
                .addModifiers(Modifier.PRIVATE, Modifier.STATIC, Modifier.FINAL)
                .addSuperinterface(service.type().name())
                .addField(Library.IBINDER, "remote", Modifier.PRIVATE, Modifier.FINAL)
                .addMethod(MethodSpec.constructorBuilder()
                        .addParameter(Library.IBINDER, "remote")
                        .addCode("this.remote = remote;\n")
                        .build())
                .addMethod(Specs.override("asBinder", Library.IBINDER)
                        .addCode("return this.remote;\n")
                        .build());
        for (Method method : service.methods()) {
            if (Signatures.isBuiltIn(method)) {
                proxy.addField(
                        JavaTypes.of(method.result()).box(), "_" + method.name(), Modifier.PRIVATE, Modifier.VOLATILE);
            }
            CodeBlock body = method.result() instanceof Type.Future future
                    ? callAsync(method, future)
                    : InPlace.suits(method, service) ? callInPlace(method) : call(method);
            proxy.addMethod(Signatures.override(method).addCode(body).build());
        }
        if (service.type().plain()) {
            addIdentity(proxy);
        }
        return proxy.build();
    }

    /** Plain interfaces keep their binders out of sight, so a listener has to be found in a list by equals. */
    private void addIdentity(TypeSpec.Builder proxy) {
        proxy.addSuperinterface(Library.IINTERFACE)
                .addMethod(Specs.override("equals", TypeName.BOOLEAN)
                        .addParameter(ClassName.OBJECT, "other")
                        .addCode(
                                "return other instanceof $L that && this.remote.equals(that.remote);\n",
                                inStub("Proxy"))
                        .build())
                .addMethod(Specs.override("hashCode", TypeName.INT)
                        .addCode("return this.remote.hashCode();\n")
                        .build());
    }

    private CodeBlock call(Method method) {
        CodeBlock.Builder code = CodeBlock.builder();
        if (Signatures.isBuiltIn(method)) {
            code.add("if (this._$1L != null) {\n    return this._$1L;\n}\n", method.name());
        }
        code.add("$1T _data = $1T.obtain(this.remote);\n", Library.PARCEL);
        if (!method.oneway()) {
            code.add("$1T _reply = $1T.obtain();\n", Library.PARCEL);
        }
        code.beginControlFlow("try")
                .add(request(method))
                .beginControlFlow(
                        "if (!this.remote.transact($L, _data, $L, $L))",
                        inStub(Signatures.code(method, service)),
                        method.oneway() ? "null" : "_reply",
                        flags(method))
                .add(unimplemented(method))
                .endControlFlow();
        if (!method.oneway()) {
            code.add(reply(method, marshaller));
        }
        return finish(code, method, (method.oneway() ? "" : "_reply.recycle();\n") + "_data.recycle();\n");
    }

    private CodeBlock callInPlace(Method method) {
        List<Variable> arguments = method.variables();
        if (!method.oneway()) {
            return callInPlace(method, begin("Call", method, ""), writeInPlace(arguments));
        }
        FlatArguments flat = FlatArguments.of(arguments, service.shapes()).orElse(null);
        if (flat != null) {
            CodeBlock begin = begin("Oneway", method, ", " + flat.run().size());
            CodeBlock inRing = callInPlace(method, begin, flat.run().fill("_parcel", Variable::name));
            return unlessNull(flat.records(), flat.locals(), inRing, method);
        }
        return InertArguments.of(arguments, service.shapes(), marshaller.inPlace())
                .map(inert -> {
                    CodeBlock inRing = callInPlace(method, begin("InertOneway", method, ""), inert.writes());
                    return unlessNull(inert.records(), inert.locals(), inRing, method);
                })
                .orElseGet(() -> stagedOneway(method));
    }

    private CodeBlock unlessNull(List<String> records, CodeBlock locals, CodeBlock inRing, Method method) {
        if (records.isEmpty()) {
            return locals.toBuilder().add(inRing).build();
        }
        return CodeBlock.builder()
                .beginControlFlow("if ($L != null)", String.join(" != null && ", records))
                .add(locals)
                .add(inRing)
                .nextControlFlow("else")
                .add(stagedOneway(method))
                .endControlFlow()
                .build();
    }

    private CodeBlock stagedOneway(Method method) {
        return callInPlace(method, begin("Oneway", method, ", -1"), writeInPlace(method.variables()));
    }

    private CodeBlock begin(String kind, Method method, String moreArguments) {
        return CodeBlock.of(
                "$T.begin$L(this.remote, $L, $L$L)",
                Library.STUB_SUPPORT,
                kind,
                inStub("DESCRIPTOR"),
                inStub(Signatures.code(method, service)),
                moreArguments);
    }

    private CodeBlock writeInPlace(List<Variable> arguments) {
        return FixedRun.of(arguments, Medium.SLOT)
                .map(run -> run.write("_parcel", Variable::name))
                .orElseGet(() -> arguments.stream()
                        .map(each -> CodeBlock.of(
                                "$L;\n", marshaller.inPlace().write(each.type(), each.name(), Site.of("_parcel"))))
                        .collect(CodeBlock.joining("")));
    }

    private CodeBlock callInPlace(Method method, CodeBlock begin, CodeBlock writes) {
        CodeBlock.Builder code = CodeBlock.builder()
                .add("$T _data = $L;\n", Library.SLOT_CALL, begin)
                .beginControlFlow("try");
        if (!writes.isEmpty()) {
            code.add("$T _parcel = _data.arguments();\n", Library.SLOT_WRITER).add(writes);
        }
        code.beginControlFlow("if (!_data.transact())")
                .add(unimplemented(method))
                .endControlFlow();
        if (!method.oneway()) {
            code.add("$T _reply = _data.reply();\n", Library.SLOT_READER).add(reply(method, marshaller.inPlace()));
        }
        return finish(code, method, "_data.end();\n");
    }

    private CodeBlock finish(CodeBlock.Builder openTry, Method method, String cleanUp) {
        new FailureWriter(service).addCatches(openTry, method);
        return openTry.nextControlFlow("finally").add(cleanUp).endControlFlow().build();
    }

    private CodeBlock callAsync(Method method, Type.Future future) {
        return CodeBlock.of(
                "return $T.callAsync(this.remote, $L, $L, $L, _data -> {\n$>$L$<}, _reply -> $L);\n",
                Library.STUB_SUPPORT,
                inStub("DESCRIPTOR"),
                inStub(Signatures.code(method, service)),
                new FailureWriter(service).clauseOf(method),
                request(method),
                future.result() == Builtin.VOID ? "null" : marshaller.read(future.result(), Site.of("_reply")));
    }

    private CodeBlock request(Method method) {
        CodeBlock.Builder code = CodeBlock.builder()
                .add(service.sensitive() ? "_data.markSensitive();\n" : "")
                .add("_data.writeInterfaceToken($L);\n", inStub("DESCRIPTOR"));
        for (Parameter parameter : method.parameters()) {
            Variable argument = parameter.variable();
            if (parameter.direction() == Direction.OUT) {
                code.add(new OutArguments(marshaller).announce(argument));
            } else {
                code.add("$L;\n", marshaller.write(argument.type(), argument.name(), Site.of("_data")));
            }
        }
        return code.build();
    }

    /** A proxy inherits whatever a Java interface declares, which could hide the stub's member. */
    private String inStub(String member) {
        return service.type().plain() ? service.type().stub().simpleName() + "." + member : member;
    }

    private CodeBlock flags(Method method) {
        List<CodeBlock> flags = new ArrayList<>();
        if (method.oneway()) {
            flags.add(CodeBlock.of("$T.FLAG_ONEWAY", Library.IBINDER));
        }
        if (service.sensitive()) {
            flags.add(CodeBlock.of("$T.FLAG_CLEAR_BUF", Library.IBINDER));
        }
        return flags.isEmpty() ? CodeBlock.of("0") : CodeBlock.join(flags, " | ");
    }

    private CodeBlock unimplemented(Method method) {
        CodeBlock.Builder code = CodeBlock.builder();
        if (!service.type().plain()) {
            code.beginControlFlow("if (getDefaultImpl() != null)")
                    .add(Signatures.forward("getDefaultImpl()", method))
                    .add(method.result() == Builtin.VOID ? "return;\n" : "")
                    .endControlFlow();
        }
        return code.add(
                        "throw new $T($S);\n",
                        Library.REMOTE_EXCEPTION,
                        "Method " + method.name() + " is unimplemented.")
                .build();
    }

    private CodeBlock reply(Method method, Marshaller layout) {
        CodeBlock.Builder outs = CodeBlock.builder();
        for (Parameter parameter : method.parameters()) {
            if (parameter.direction() != Direction.IN) {
                outs.add(
                        "$L;\n",
                        new OutArguments(marshaller)
                                .fill(
                                        parameter.variable().type(),
                                        parameter.variable().name(),
                                        "_reply"));
            }
        }
        if (Signatures.isBuiltIn(method)) {
            outs.add("this._$L = _result;\n", method.name());
        }
        CodeBlock.Builder code = CodeBlock.builder().add("_reply.readException();\n");
        if (method.result() == Builtin.VOID) {
            return code.add(outs.build()).build();
        }
        CodeBlock result = layout.read(method.result(), Site.of("_reply"));
        return outs.isEmpty()
                ? code.add("return $L;\n", result).build()
                : code.add("$T _result = $L;\n$Lreturn _result;\n", JavaTypes.of(method.result()), result, outs.build())
                        .build();
    }
}
