package io.jbinder.aidl.internal.generator;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeSpec;
import io.jbinder.aidl.internal.model.Library;
import io.jbinder.aidl.internal.model.Service;
import javax.lang.model.element.Modifier;

/** Writes the stub of a Java interface. It stands in front of the implementation, which extends nothing of ours. */
final class PlainStubWriter {
    private PlainStubWriter() {}

    static TypeSpec.Builder write(Service service) {
        ClassName name = service.type().name();
        ClassName stub = service.type().stub();
        StubWriter stubs = new StubWriter(service);
        return stubs.complete(TypeSpec.classBuilder(stub)
                .addJavadoc("Carries calls of {@link $T} between processes.\n", name)
                .addModifiers(Modifier.FINAL)
                .addField(stubs.descriptor())
                .addField(name, "service", Modifier.PRIVATE, Modifier.FINAL)
                .addMethod(MethodSpec.constructorBuilder()
                        .addModifiers(Modifier.PRIVATE)
                        .addParameter(name, "service")
                        .addCode("super(DESCRIPTOR);\nthis.service = service;\n$N();\n", FailureWriter.NAME_METHODS)
                        .build())
                .addMethod(MethodSpec.methodBuilder("asBinder")
                        .addJavadoc(
                                "The binder that serves the object, or that a proxy calls: the same one each time.\n")
                        .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
                        .addParameter(JavaTypes.nullable(name), "service")
                        .returns(Library.IBINDER)
                        .addCode("""
                                if (service instanceof Proxy proxy) {
                                    return proxy.remote;
                                }
                                return service == null ? null : $1T.stubOf(service, $2T.class, $2T::new);
                                """, Library.STUB_SUPPORT, stub)
                        .build())
                .addMethod(stubs.asInterface(
                        CodeBlock.of("if (binder instanceof $T stub) {\n    return stub.service;\n}\n", stub))));
    }
}
