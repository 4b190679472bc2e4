package io.jbinder.aidl.internal.processor;

import io.jbinder.aidl.internal.model.Library;
import io.jbinder.aidl.internal.model.Method;
import io.jbinder.aidl.internal.model.Method.Parameter;
import io.jbinder.aidl.internal.model.Method.Throws;
import io.jbinder.aidl.internal.model.Service;
import io.jbinder.aidl.internal.model.Type;
import io.jbinder.aidl.internal.model.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/** Builds the model of one annotated interface, which is complete only if no problem was found. */
final class ServiceReader {
    private final TypeElement service;
    private final Elements elements;
    private final Types types;
    private final Problems problems;
    private final TypeReader typeReader;
    private final ExceptionReader exceptionReader;

    ServiceReader(TypeElement service, ProcessingEnvironment environment, Problems problems) {
        this.service = service;
        this.elements = environment.getElementUtils();
        this.types = environment.getTypeUtils();
        this.problems = problems;
        this.typeReader = new TypeReader(service, environment, problems);
        this.exceptionReader = new ExceptionReader(service, environment, typeReader);
    }

    Service read() {
        if (!service.getTypeParameters().isEmpty()) {
            problems.error(service, "a @BinderInterface cannot be generic; it can extend a generic interface");
        } else if (service.getModifiers().contains(Modifier.SEALED)) {
            problems.error(service, "a @BinderInterface cannot be sealed, as a proxy has to implement it");
        } else if (!typeReader.isVisible(service)) {
            problems.error(service, "a @BinderInterface cannot be private");
        }
        List<ExecutableElement> declared = new ArrayList<>();
        collectMethods(service, declared);
        declared.removeIf(method -> !isRemote(method));
        boolean explicitIds = declared.stream().anyMatch(method -> Mirrors.has(method, Library.METHOD_ID));
        Map<Integer, ExecutableElement> ids = new HashMap<>();
        List<Method> methods = new ArrayList<>();
        for (ExecutableElement method : declared) {
            methods.add(method(method, explicitIds ? explicitId(method, ids) : methods.size()));
        }
        String descriptor = Mirrors.argument(service, Library.BINDER_INTERFACE)
                .map(String::valueOf)
                .filter(given -> !given.isEmpty())
                .orElse(service.getQualifiedName().toString());
        return new Service(TypeReader.plainInterface(service), descriptor, methods, false, typeReader.shapes());
    }

    /** Inherited methods come first. One that is declared again keeps its place. */
    private void collectMethods(TypeElement type, List<ExecutableElement> methods) {
        for (TypeMirror parent : type.getInterfaces()) {
            if (parent.getKind() == TypeKind.DECLARED) {
                collectMethods(Mirrors.elementOf(parent), methods);
            } else {
                problems.missingType();
            }
        }
        for (ExecutableElement method : ElementFilter.methodsIn(type.getEnclosedElements())) {
            ExecutableElement earlier = methods.stream()
                    .filter(other -> sameSignature(method, other))
                    .findFirst()
                    .orElse(null);
            if (earlier == null) {
                methods.add(method);
            } else if (types.isSubtype(
                    types.erasure(type.asType()), types.erasure(ownerOf(earlier).asType()))) {
                methods.set(methods.indexOf(earlier), method);
            }
        }
    }

    private boolean sameSignature(ExecutableElement a, ExecutableElement b) {
        return a.getSimpleName().contentEquals(b.getSimpleName()) && types.isSubsignature(asMember(a), asMember(b));
    }

    private ExecutableType asMember(ExecutableElement method) {
        return (ExecutableType) types.asMemberOf((DeclaredType) service.asType(), method);
    }

    private boolean isRemote(ExecutableElement method) {
        if (!method.getModifiers().contains(Modifier.ABSTRACT)) {
            if (Mirrors.has(method, Library.METHOD_ID) || Mirrors.has(method, Library.ONEWAY)) {
                problems.error(method, "a method with a body runs in the caller, and so takes no @MethodId or @Oneway");
            }
            return false;
        }
        if (method.getSimpleName().contentEquals("asBinder")
                && method.getParameters().isEmpty()) {
            if (!Mirrors.nameOf(method.getReturnType()).equals(Library.IBINDER.canonicalName())) {
                problems.error(method, "a proxy needs the name asBinder; expected another name");
            }
            return false;
        }
        return ElementFilter.methodsIn(
                        elements.getTypeElement("java.lang.Object").getEnclosedElements())
                .stream()
                .noneMatch(inherited ->
                        inherited.getModifiers().contains(Modifier.PUBLIC) && sameSignature(method, inherited));
    }

    private int explicitId(ExecutableElement method, Map<Integer, ExecutableElement> ids) {
        if (!(Mirrors.argument(method, Library.METHOD_ID).orElse(null) instanceof Integer id)) {
            error(method, method, "expected @MethodId: either every method has an id or none has");
            return 0;
        }
        ExecutableElement earlier = ids.putIfAbsent(id, method);
        if (id < 0 || id > Method.MAX_ID) {
            error(method, method, "expected an id from 0 to " + Method.MAX_ID);
        } else if (earlier != null) {
            error(method, method, earlier + " already has the id " + id);
        }
        return id;
    }

    private Method method(ExecutableElement method, int id) {
        ExecutableType signature = asMember(method);
        if (!method.getTypeParameters().isEmpty()) {
            error(method, method, "a remote method cannot be generic");
        }
        List<Parameter> parameters = new ArrayList<>();
        for (TypeMirror mirror : signature.getParameterTypes()) {
            VariableElement parameter = method.getParameters().get(parameters.size());
            Type type = typeReader.read(mirror, reason -> error(parameter, method, reason));
            // Generated code has the names that start with an underscore or a capital.
            String name = parameter.getSimpleName().toString();
            parameters.add(new Parameter(
                    Variable.of(name.matches("[_A-Z].*") ? "arg$" + parameters.size() : name, type),
                    Method.Direction.IN));
        }
        Type result = typeReader.readResult(signature.getReturnType(), reason -> error(method, method, reason));
        boolean oneway = Mirrors.has(method, Library.ONEWAY)
                || Mirrors.has(ownerOf(method), Library.ONEWAY)
                || Mirrors.has(service, Library.ONEWAY);
        if (oneway && signature.getReturnType().getKind() != TypeKind.VOID) {
            error(method, method, "expected void: a oneway method has no reply");
        }
        return new Method(
                Variable.of(method.getSimpleName().toString(), result),
                id,
                parameters,
                oneway,
                thrownBy(signature),
                exceptionReader.read(signature.getThrownTypes(), oneway, reason -> error(method, method, reason)),
                List.of());
    }

    private Throws thrownBy(ExecutableType signature) {
        Throws widest = Throws.NOTHING;
        for (TypeMirror thrown : signature.getThrownTypes()) {
            if (thrown.getKind() == TypeKind.ERROR) {
                problems.missingType();
            } else if (Mirrors.nameOf(thrown).matches("java\\.lang\\.(Exception|Throwable)")) {
                widest = Throws.EXCEPTION;
            } else if (Mirrors.nameOf(thrown).equals(Library.REMOTE_EXCEPTION.canonicalName())) {
                widest = widest == Throws.NOTHING ? Throws.REMOTE_EXCEPTION : widest;
            }
        }
        return widest;
    }

    private static Element ownerOf(ExecutableElement method) {
        return Objects.requireNonNull(method.getEnclosingElement());
    }

    /** An inherited method may have no source to point at, so its errors go to the interface. */
    private void error(Element at, ExecutableElement method, String message) {
        if (ownerOf(method).equals(service)) {
            problems.error(at, message);
        } else {
            problems.error(service, "in the inherited method " + method + ": " + message);
        }
    }
}
