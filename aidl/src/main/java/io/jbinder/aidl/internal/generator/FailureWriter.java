package io.jbinder.aidl.internal.generator;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import io.jbinder.aidl.internal.model.Library;
import io.jbinder.aidl.internal.model.Method;
import io.jbinder.aidl.internal.model.Service;
import io.jbinder.aidl.internal.model.Thrown;
import java.util.List;
import java.util.StringJoiner;
import javax.lang.model.element.Modifier;

/** Writes what a stub has for the sake of failures: the names of its methods, and the exceptions that they declare. */
record FailureWriter(Service service) {
    /** The stub's method that tells the engine the names. Neither language gives its users a name like it. */
    static final String NAME_METHODS = "name$Methods";

    private static final String EXCEPTIONS_OF = "exceptions$Of";
    private static final ClassName DECLARED = Library.STUB_SUPPORT.peerClass("DeclaredException");
    private static final TypeName CLAUSE = ParameterizedTypeName.get(ClassName.get(List.class), DECLARED);

    /** Well within the limit of a string constant. */
    private static final int MAX_LITERAL = 16_000;

    void addTo(TypeSpec.Builder stub) {
        stub.addField(boolean.class, "methods$Named", Modifier.PRIVATE, Modifier.STATIC, Modifier.VOLATILE)
                .addMethod(nameMethods());
        if (service.methods().stream().anyMatch(method -> !method.thrown().isEmpty())) {
            stub.addSuperinterface(DECLARED.nestedClass("Source"))
                    .addMethod(Specs.override("declaredBy", CLAUSE)
                            .addParameter(int.class, "code")
                            .addCode("return $N(code);\n", EXCEPTIONS_OF)
                            .build())
                    .addMethod(exceptionsOf());
        }
    }

    /** The list of a method's declared exceptions, for its proxy. */
    CodeBlock clauseOf(Method method) {
        ClassName stub = service.type().stub();
        return method.thrown().isEmpty()
                ? CodeBlock.of("$T.of()", List.class)
                : CodeBlock.of("$T.$N($T.$L)", stub, EXCEPTIONS_OF, stub, Signatures.code(method, service));
    }

    /** Adds the {@code catch} blocks to the {@code try} that is open in a proxy's method. */
    void addCatches(CodeBlock.Builder openTry, Method method) {
        boolean wraps = method.declared() == Method.Throws.NOTHING;
        CodeBlock restore = method.thrown().isEmpty()
                ? CodeBlock.of("")
                : CodeBlock.of("$T.throwIfOneOf($L, _failure);\n", DECLARED, clauseOf(method));
        if (wraps || !restore.isEmpty()) {
            openTry.nextControlFlow("catch ($T _failure)", Library.REMOTE_EXCEPTION)
                    .add(restore)
                    .add(
                            wraps
                                    ? CodeBlock.of("throw new $T(_failure);\n", Library.UNCHECKED_REMOTE_EXCEPTION)
                                    : CodeBlock.of("throw _failure;\n"));
        }
        if (!restore.isEmpty()) {
            openTry.nextControlFlow("catch ($T _failure)", RuntimeException.class)
                    .add(restore)
                    .add("throw _failure;\n");
        }
    }

    /** Lets the checked exceptions of a method out of its handler as they are, for the engine to report. */
    static CodeBlock passingChecked(Method method, CodeBlock answer) {
        if (method.declared() != Method.Throws.EXCEPTION
                && method.thrown().stream().noneMatch(Thrown::checked)) {
            return answer;
        }
        return CodeBlock.builder()
                .beginControlFlow("try")
                .add(answer)
                .nextControlFlow("catch ($T e)", Throwable.class)
                .add("throw $T.rethrow(e);\n", DECLARED)
                .endControlFlow()
                .build();
    }

    /** Not a static initialiser: a class whose initialiser meets a full heap or stack stays broken. */
    private MethodSpec nameMethods() {
        MethodSpec.Builder spec = MethodSpec.methodBuilder(NAME_METHODS)
                .addModifiers(Modifier.PRIVATE, Modifier.STATIC)
                .beginControlFlow("if (!$N)", "methods$Named");
        StringJoiner names = new StringJoiner(" ");
        for (int i = 0; i < service.methods().size(); i++) {
            Method method = service.methods().get(i);
            names.add((method.id() + 1) + "=" + method.name());
            if (names.length() > MAX_LITERAL || i == service.methods().size() - 1) {
                spec.addCode(
                        "$T.nameMethods(DESCRIPTOR, $L);\n", Library.STUB_SUPPORT, JavaValues.string(names.toString()));
                names = new StringJoiner(" ");
            }
        }
        return spec.addCode("$N = true;\n", "methods$Named").endControlFlow().build();
    }

    private MethodSpec exceptionsOf() {
        CodeBlock.Builder cases = CodeBlock.builder().beginControlFlow("switch (code)");
        for (Method method : service.methods()) {
            if (!method.thrown().isEmpty()) {
                cases.add(
                        "case $L:\n$>return $T.of($>$>\n$L$<$<);\n$<",
                        Signatures.code(method, service),
                        List.class,
                        method.thrown().stream().map(FailureWriter::declared).collect(CodeBlock.joining(",\n")));
            }
        }
        return MethodSpec.methodBuilder(EXCEPTIONS_OF)
                .addModifiers(Modifier.PRIVATE, Modifier.STATIC)
                .addParameter(int.class, "code")
                .returns(CLAUSE)
                .addCode(cases.add("default:\n    return $T.of();\n", List.class)
                        .endControlFlow()
                        .build())
                .build();
    }

    private static CodeBlock declared(Thrown thrown) {
        String arguments = switch (thrown.constructor()) {
            case MESSAGE -> "message";
            case MESSAGE_AND_CAUSE -> "message, cause";
            case NOTHING -> "";
        };
        return CodeBlock.of("new $1T($2T.class, (message, cause) -> new $2T($3L))", DECLARED, thrown.type(), arguments);
    }
}
