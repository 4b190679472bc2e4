package io.jbinder.aidl.internal.processor;

import com.palantir.javapoet.ClassName;
import java.util.Optional;
import java.util.stream.Stream;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import javax.lang.model.element.ModuleElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Elements;

/** Questions about annotations and types that the processor knows by name only. */
final class Mirrors {
    private Mirrors() {}

    static boolean has(Element element, ClassName annotation) {
        return find(element, annotation).isPresent();
    }

    /** The argument of an annotation that has one parameter, if it is given. */
    static Optional<Object> argument(Element element, ClassName annotation) {
        return find(element, annotation)
                .flatMap(mirror -> mirror.getElementValues().values().stream().findFirst())
                .map(value -> value.getValue());
    }

    /** The qualified name of a class or interface, and "" for any other type. */
    static String nameOf(TypeMirror type) {
        return type.getKind() == TypeKind.DECLARED
                ? elementOf(type).getQualifiedName().toString()
                : "";
    }

    static TypeElement elementOf(TypeMirror declared) {
        return (TypeElement) ((DeclaredType) declared).asElement();
    }

    /** Whether one of its superclasses is yet to be generated. */
    static boolean lacksSuperclass(TypeElement type) {
        TypeMirror parent = type.getSuperclass();
        return parent.getKind() == TypeKind.DECLARED
                ? lacksSuperclass(elementOf(parent))
                : parent.getKind() == TypeKind.ERROR;
    }

    /** Whether the class, a superclass or one of their members has an annotation of Lombok's. */
    static boolean usesLombok(TypeElement type) {
        TypeMirror parent = type.getSuperclass();
        return Stream.concat(Stream.of(type), type.getEnclosedElements().stream())
                        .flatMap(each -> each.getAnnotationMirrors().stream())
                        .anyMatch(mirror -> nameOf(mirror.getAnnotationType()).startsWith("lombok."))
                || (parent.getKind() == TypeKind.DECLARED && usesLombok(elementOf(parent)));
    }

    /** Under {@code --release}, javac shows such a class without its private fields. */
    static boolean isOfJdk(TypeElement type, Elements elements) {
        ModuleElement module = elements.getModuleOf(type);
        return (module == null ? type : module).getQualifiedName().toString().matches("(java|jdk)\\..*");
    }

    private static Optional<? extends AnnotationMirror> find(Element element, ClassName annotation) {
        return element.getAnnotationMirrors().stream()
                .filter(mirror -> nameOf(mirror.getAnnotationType()).equals(annotation.canonicalName()))
                .findFirst();
    }
}
