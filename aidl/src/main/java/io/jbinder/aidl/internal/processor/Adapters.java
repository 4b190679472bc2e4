package io.jbinder.aidl.internal.processor;

import com.palantir.javapoet.TypeName;
import io.jbinder.aidl.internal.model.Library;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.TypeVariable;
import javax.lang.model.type.WildcardType;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Types;

/** The classes that {@code TypeAdapters} names, and which of them converts a type. */
final class Adapters {
    private final Types types;
    private final Visibility visibility;
    private final Problems problems;
    private final Set<Adapter> ofService = new LinkedHashSet<>();

    private record Adapter(TypeElement owner, ExecutableElement toWire, ExecutableElement fromWire) {}

    /** An adapter, and the type to which it converts. */
    record Match(TypeElement adapter, TypeMirror wire) {}

    Adapters(TypeElement service, Types types, Visibility visibility, Problems problems) {
        this.types = types;
        this.visibility = visibility;
        this.problems = problems;
        try {
            collectInherited(service);
        } catch (Refusal refusal) {
            problems.error(service, String.valueOf(refusal.getMessage()));
        }
    }

    /** The interface's adapters win over those of the type. */
    Optional<Match> find(DeclaredType type) throws Refusal {
        Optional<Match> match = findAmong(ofService, type);
        return match.isPresent() ? match : findAmong(namedOn(type.asElement()), type);
    }

    private void collectInherited(TypeElement type) throws Refusal {
        ofService.addAll(namedOn(type));
        for (TypeMirror parent : type.getInterfaces()) {
            if (parent.getKind() == TypeKind.DECLARED) {
                collectInherited(Mirrors.elementOf(parent));
            }
        }
    }

    private Set<Adapter> namedOn(Element annotated) throws Refusal {
        Set<Adapter> adapters = new LinkedHashSet<>();
        Object argument = Mirrors.argument(annotated, Library.TYPE_ADAPTERS).orElse(List.of());
        for (Object each : argument instanceof List<?> list ? list : List.of(argument)) {
            if (!(each instanceof AnnotationValue value && value.getValue() instanceof TypeMirror named)
                    || named.getKind() == TypeKind.ERROR) {
                problems.missingType();
            } else if (named.getKind() != TypeKind.DECLARED) {
                throw new Refusal("expected a class as an adapter, found " + named);
            } else {
                TypeElement owner = Mirrors.elementOf(named);
                adapters.add(new Adapter(owner, method(owner, "toWire"), method(owner, "fromWire")));
            }
        }
        return adapters;
    }

    private ExecutableElement method(TypeElement adapter, String name) throws Refusal {
        List<ExecutableElement> methods = ElementFilter.methodsIn(adapter.getEnclosedElements()).stream()
                .filter(method -> method.getSimpleName().contentEquals(name)
                        && method.getModifiers().contains(Modifier.STATIC)
                        && method.getParameters().size() == 1
                        && method.getReturnType().getKind() != TypeKind.VOID
                        && visibility.ofMember(method, adapter))
                .toList();
        if (methods.size() != 1 || !visibility.ofType(adapter)) {
            throw new Refusal("expected the adapter " + adapter + " to be visible, and to have exactly one visible"
                    + " static method " + name + " with one parameter and a result");
        }
        return methods.get(0);
    }

    private Optional<Match> findAmong(Set<Adapter> adapters, DeclaredType type) throws Refusal {
        Match found = null;
        for (Adapter adapter : adapters) {
            Map<Element, TypeMirror> bindings = new HashMap<>();
            if (!bind(parameterOf(adapter.toWire()), type, bindings)) {
                continue;
            }
            if (found != null) {
                throw new Refusal("both " + found.adapter() + " and " + adapter.owner() + " adapt it");
            }
            found = new Match(adapter.owner(), substitute(adapter.toWire().getReturnType(), bindings));
            checkWayBack(adapter, type, found.wire());
        }
        return Optional.ofNullable(found);
    }

    private void checkWayBack(Adapter adapter, DeclaredType type, TypeMirror wire) throws Refusal {
        Map<Element, TypeMirror> bindings = new HashMap<>();
        TypeMirror result = adapter.fromWire().getReturnType();
        if (!(bind(result, type, bindings) || types.isSubtype(result, type))
                || !types.isAssignable(wire, substitute(parameterOf(adapter.fromWire()), bindings))) {
            throw new Refusal("expected " + adapter.owner() + ".fromWire to take " + wire + " and return " + type);
        }
    }

    /** Whether the pattern is the type once its variables are bound: {@code Box<T>} and {@code Box<String>}. */
    private static boolean bind(TypeMirror pattern, TypeMirror type, Map<Element, TypeMirror> bindings) {
        if (pattern.getKind() != TypeKind.DECLARED || !Mirrors.nameOf(pattern).equals(Mirrors.nameOf(type))) {
            return TypeName.get(pattern).equals(TypeName.get(type));
        }
        List<? extends TypeMirror> wanted = ((DeclaredType) pattern).getTypeArguments();
        List<? extends TypeMirror> given = ((DeclaredType) type).getTypeArguments();
        return wanted.size() == given.size()
                && IntStream.range(0, wanted.size()).allMatch(i -> bindArgument(wanted.get(i), given.get(i), bindings));
    }

    private static boolean bindArgument(TypeMirror pattern, TypeMirror type, Map<Element, TypeMirror> bindings) {
        if (pattern.getKind() != TypeKind.TYPEVAR) {
            return bind(pattern, type, bindings);
        }
        return type.getKind() != TypeKind.WILDCARD
                && bind(bindings.computeIfAbsent(((TypeVariable) pattern).asElement(), key -> type), type, bindings);
    }

    private TypeMirror substitute(TypeMirror pattern, Map<Element, TypeMirror> bindings) {
        if (bindings.isEmpty()) {
            return pattern;
        }
        return switch (pattern.getKind()) {
            case TYPEVAR -> bindings.getOrDefault(((TypeVariable) pattern).asElement(), pattern);
            case ARRAY -> types.getArrayType(substitute(((ArrayType) pattern).getComponentType(), bindings));
            case WILDCARD -> {
                TypeMirror bound = ((WildcardType) pattern).getExtendsBound();
                yield bound == null ? pattern : types.getWildcardType(substitute(bound, bindings), null);
            }
            case DECLARED ->
                types.getDeclaredType(
                        Mirrors.elementOf(pattern),
                        ((DeclaredType) pattern)
                                .getTypeArguments().stream()
                                        .map(each -> substitute(each, bindings))
                                        .toArray(TypeMirror[]::new));
            default -> pattern;
        };
    }

    private static TypeMirror parameterOf(ExecutableElement method) {
        return method.getParameters().get(0).asType();
    }
}
