package io.jbinder.aidl.internal.processor;

import com.palantir.javapoet.ClassName;
import io.jbinder.aidl.internal.model.Library;
import io.jbinder.aidl.internal.model.Thrown;
import io.jbinder.aidl.internal.model.Thrown.Constructor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import javax.annotation.processing.Messager;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;
import javax.tools.Diagnostic;

/** Finds the classes in a {@code throws} clause that a proxy has to make, and the constructor for each. */
final class ExceptionReader {
    /** These say nothing about what failed, or have a header of their own in a reply. */
    private static final Set<String> NOT_MADE = Set.of(
            "java.lang.Throwable",
            "java.lang.Exception",
            "java.lang.RuntimeException",
            "java.lang.Error",
            "java.lang.SecurityException",
            "java.lang.IllegalArgumentException",
            "java.lang.IllegalStateException",
            "java.lang.NullPointerException",
            "java.lang.UnsupportedOperationException");

    /** The library's own tell the caller what became of its call, so a service's code cannot send them. */
    private static final Set<String> LIBRARY_PACKAGES =
            Set.of(Library.PARCEL.packageName(), Library.BINDER.packageName());

    private final TypeElement service;
    private final Elements elements;
    private final Types types;
    private final Messager messager;
    private final TypeReader typeReader;

    ExceptionReader(TypeElement service, ProcessingEnvironment environment, TypeReader typeReader) {
        this.service = service;
        this.elements = environment.getElementUtils();
        this.types = environment.getTypeUtils();
        this.messager = environment.getMessager();
        this.typeReader = typeReader;
    }

    /** A class comes before its superclasses. An unchecked one that cannot be made travels as an undeclared one. */
    List<Thrown> read(List<? extends TypeMirror> clause, boolean oneway, Consumer<String> error) {
        List<TypeElement> classes = clause.stream()
                .filter(type -> type.getKind() == TypeKind.DECLARED)
                .map(Mirrors::elementOf)
                .filter(type -> !NOT_MADE.contains(type.getQualifiedName().toString()))
                .distinct()
                .sorted(Comparator.comparingInt(ExceptionReader::depthOf).reversed())
                .toList();
        List<Thrown> made = new ArrayList<>();
        for (TypeElement type : classes) {
            boolean checked = isChecked(type.asType());
            if (LIBRARY_PACKAGES.contains(ClassName.get(type).packageName())) {
                if (checked && clause.stream().noneMatch(this::coversRemoteException)) {
                    error.accept(type + " reaches the caller only if RemoteException is declared too");
                }
                continue;
            }
            Optional<String> obstacle = oneway ? Optional.of("a oneway method has no reply") : obstacle(type);
            if (obstacle.isEmpty()) {
                made.add(new Thrown(ClassName.get(type), constructorOf(type).orElseThrow(), checked));
            } else if (checked) {
                error.accept(type + " cannot reach the caller: " + obstacle.get());
            } else if (!oneway) {
                // Not a warning, which would break a build that allows none.
                messager.printMessage(
                        Diagnostic.Kind.NOTE, type + " will not arrive as its own class: " + obstacle.get(), service);
            }
        }
        return made;
    }

    private Optional<String> obstacle(TypeElement type) {
        if (!typeReader.isVisible(type)) {
            return Optional.of("the stub cannot see it; make it public");
        } else if (type.getModifiers().contains(Modifier.ABSTRACT)) {
            return Optional.of("it is abstract; declare its subclasses instead");
        } else if (type.getNestingKind().isNested() && !type.getModifiers().contains(Modifier.STATIC)) {
            return Optional.of("it is an inner class; make it static");
        }
        return constructorOf(type).isPresent()
                ? Optional.empty()
                : Optional.of("give it a public constructor that takes the message, " + type.getSimpleName()
                        + "(String), and throws no checked exception");
    }

    private Optional<Constructor> constructorOf(TypeElement type) {
        List<ExecutableElement> all = ElementFilter.constructorsIn(type.getEnclosedElements());
        return all.stream()
                .filter(this::isCallable)
                .map(each -> kindOf(each.getParameters(), all.size() == 1))
                .flatMap(Optional::stream)
                .min(Comparator.naturalOrder());
    }

    /** One without parameters gives the right message only if there is no other way to make the exception. */
    private Optional<Constructor> kindOf(List<? extends VariableElement> parameters, boolean only) {
        List<String> names =
                parameters.stream().map(each -> Mirrors.nameOf(each.asType())).toList();
        if (names.equals(List.of("java.lang.String"))) {
            return Optional.of(Constructor.MESSAGE);
        } else if (names.equals(List.of("java.lang.String", "java.lang.Throwable"))
                || names.equals(List.of("java.lang.String", "java.lang.Exception"))) {
            return Optional.of(Constructor.MESSAGE_AND_CAUSE);
        }
        return only && names.isEmpty() ? Optional.of(Constructor.NOTHING) : Optional.empty();
    }

    private boolean isCallable(ExecutableElement constructor) {
        Set<Modifier> modifiers = constructor.getModifiers();
        Element type = Objects.requireNonNull(constructor.getEnclosingElement());
        boolean samePackage = elements.getPackageOf(type).equals(elements.getPackageOf(service));
        return (modifiers.contains(Modifier.PUBLIC) || (samePackage && !modifiers.contains(Modifier.PRIVATE)))
                && constructor.getThrownTypes().stream().noneMatch(this::isChecked);
    }

    private boolean isChecked(TypeMirror thrown) {
        return !typeReader.isA(thrown, "java.lang.RuntimeException") && !typeReader.isA(thrown, "java.lang.Error");
    }

    private boolean coversRemoteException(TypeMirror thrown) {
        TypeElement remote = elements.getTypeElement(Library.REMOTE_EXCEPTION.canonicalName());
        return remote != null && types.isSubtype(remote.asType(), thrown);
    }

    private static int depthOf(TypeElement type) {
        TypeMirror parent = type.getSuperclass();
        return parent.getKind() == TypeKind.DECLARED ? 1 + depthOf(Mirrors.elementOf(parent)) : 0;
    }
}
