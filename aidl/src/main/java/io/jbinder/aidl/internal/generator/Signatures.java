package io.jbinder.aidl.internal.generator;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterSpec;
import io.jbinder.aidl.internal.model.Library;
import io.jbinder.aidl.internal.model.Method;
import io.jbinder.aidl.internal.model.Service;
import io.jbinder.aidl.internal.model.Type;
import io.jbinder.aidl.internal.model.Variable;
import java.util.stream.Collectors;
import javax.lang.model.element.Modifier;

/** How a remote method is declared, named and called in Java. */
final class Signatures {
    private Signatures() {}

    static MethodSpec.Builder declaration(Method method) {
        return signature(method, true)
                .addModifiers(Modifier.ABSTRACT)
                .addJavadoc(Specs.javadoc(method.signature().notes()))
                .addAnnotations(Specs.annotations(method.signature().notes()));
    }

    static MethodSpec.Builder override(Method method) {
        return signature(method, false).addAnnotation(Override.class);
    }

    /** Its name, told apart from overloads by its id. */
    static String uniqueName(Method method, Service service) {
        boolean overloaded = service.methods().stream()
                .anyMatch(other -> other.id() != method.id() && other.name().equals(method.name()));
        return overloaded ? method.name() + "_" + method.id() : method.name();
    }

    static String code(Method method, Service service) {
        return "TRANSACTION_" + uniqueName(method, service);
    }

    /** Makes the same call on another object, and returns its result if there is one. */
    static CodeBlock forward(String target, Method method) {
        String arguments =
                method.parameters().stream().map(each -> each.variable().name()).collect(Collectors.joining(", "));
        return CodeBlock.of(
                "$L$L.$L($L);\n",
                method.result() == Type.Builtin.VOID ? "" : "return ",
                target,
                method.name(),
                arguments);
    }

    /** Whether it is one of the methods that Android adds to a versioned interface. */
    static boolean isBuiltIn(Method method) {
        return method.id() > Method.MAX_ID;
    }

    private static MethodSpec.Builder signature(Method method, boolean annotated) {
        MethodSpec.Builder spec = MethodSpec.methodBuilder(method.name())
                .addModifiers(Modifier.PUBLIC)
                .returns(JavaTypes.of(method.signature()));
        for (Method.Parameter parameter : method.parameters()) {
            Variable variable = parameter.variable();
            ParameterSpec.Builder argument = ParameterSpec.builder(JavaTypes.of(variable), variable.name());
            if (annotated && !variable.notes().annotations().isEmpty()) {
                argument.addAnnotations(Specs.annotations(variable.notes()));
            }
            spec.addParameter(argument.build());
        }
        return method.declared() == Method.Throws.NOTHING ? spec : spec.addException(Library.REMOTE_EXCEPTION);
    }
}
