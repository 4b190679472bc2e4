package io.jbinder.aidl.internal.processor;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import io.jbinder.aidl.internal.model.Library;
import io.jbinder.aidl.internal.model.Shape;
import io.jbinder.aidl.internal.model.Type;
import io.jbinder.aidl.internal.model.Type.Builtin;
import io.jbinder.aidl.internal.model.Type.Primitive;
import io.jbinder.aidl.internal.model.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.RecordComponentElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/** Turns Java types into those of the model. One that cannot cross is refused with the reason, and read as void. */
final class TypeReader {
    /** A generic record can contain ever larger versions of itself. */
    private static final int MAX_DEPTH = 64;

    private final TypeElement service;
    private final Elements elements;
    private final Types types;
    private final Problems problems;
    private final Map<Type.Composite, Shape> shapes = new HashMap<>();
    private final Set<Type.Composite> underWay = new HashSet<>();
    private boolean endless;

    TypeReader(TypeElement service, ProcessingEnvironment environment, Problems problems) {
        this.service = service;
        this.elements = environment.getElementUtils();
        this.types = environment.getTypeUtils();
        this.problems = problems;
    }

    /** The stub of {@code a.Outer.Inner} is {@code a.Outer_InnerStub}. */
    static Type.Interface plainInterface(TypeElement type) {
        ClassName name = ClassName.get(type);
        return new Type.Interface(
                name, ClassName.get(name.packageName(), String.join("_", name.simpleNames()) + "Stub"), true);
    }

    Map<Type.Composite, Shape> shapes() {
        return shapes;
    }

    Type readResult(TypeMirror type, Consumer<String> refuse) {
        if (isFuture(type) && ((DeclaredType) type).getTypeArguments().size() == 1) {
            TypeMirror result = ((DeclaredType) type).getTypeArguments().get(0);
            return new Type.Future(
                    ClassName.get(Mirrors.elementOf(type)),
                    Mirrors.nameOf(result).equals("java.lang.Void") ? Builtin.VOID : read(result, refuse));
        }
        return type.getKind() == TypeKind.VOID ? Builtin.VOID : read(type, refuse);
    }

    Type read(TypeMirror type, Consumer<String> refuse) {
        if (type.getKind().isPrimitive()) {
            return Primitive.valueOf(type.getKind().name());
        }
        switch (type.getKind()) {
            case ARRAY -> {
                return new Type.ArrayOf(read(((ArrayType) type).getComponentType(), refuse), List.of());
            }
            case DECLARED -> {
                return declared((DeclaredType) type, refuse);
            }
            case ERROR -> problems.missingType();
            default -> refuse.accept(type + " cannot cross processes: expected a concrete type");
        }
        return Builtin.VOID;
    }

    boolean isA(TypeMirror type, String supertype) {
        TypeElement element = elements.getTypeElement(supertype);
        return element != null && types.isSubtype(types.erasure(type), element.asType());
    }

    /** Whether the stub, in the package of the interface, can name it. */
    boolean isVisible(Element type) {
        for (Element each = type; each instanceof TypeElement; each = each.getEnclosingElement()) {
            boolean samePackage = elements.getPackageOf(each).equals(elements.getPackageOf(service));
            if (each.getModifiers().contains(Modifier.PRIVATE)
                    || !(samePackage || each.getModifiers().contains(Modifier.PUBLIC))) {
                return false;
            }
        }
        return true;
    }

    private static boolean isFuture(TypeMirror type) {
        return Mirrors.nameOf(type).matches("java\\.util\\.concurrent\\.(CompletableFuture|CompletionStage)");
    }

    private Type declared(DeclaredType type, Consumer<String> refuse) {
        TypeElement element = Mirrors.elementOf(type);
        List<? extends TypeMirror> arguments = type.getTypeArguments();
        if (arguments.size() != element.getTypeParameters().size()) {
            return refused(type, "expected its type arguments", refuse);
        }
        if (!isVisible(element)) {
            return refused(type, "it is not visible in the package of " + service.getSimpleName(), refuse);
        }
        return switch (Mirrors.nameOf(type)) {
            case "java.lang.String" -> Builtin.STRING;
            case "java.lang.CharSequence" -> Builtin.CHAR_SEQUENCE;
            case "io.jbinder.parcel.IBinder" -> Builtin.BINDER;
            case "java.lang.Boolean",
                    "java.lang.Byte",
                    "java.lang.Character",
                    "java.lang.Short",
                    "java.lang.Integer",
                    "java.lang.Long",
                    "java.lang.Float",
                    "java.lang.Double" ->
                new Type.Boxed(
                        Primitive.valueOf(types.unboxedType(type).getKind().name()));
            case "java.util.List" -> new Type.ListOf(read(arguments.get(0), refuse));
            case "java.util.Set" -> new Type.SetOf(read(arguments.get(0), refuse));
            case "java.util.Optional" -> new Type.OptionalOf(read(arguments.get(0), refuse));
            case "java.util.Map" -> new Type.MapOf(read(arguments.get(0), refuse), read(arguments.get(1), refuse));
            case "java.util.concurrent.Flow.Publisher" -> new Type.Publisher(read(arguments.get(0), refuse));
            default -> userType(type, element, refuse);
        };
    }

    private Type userType(DeclaredType type, TypeElement element, Consumer<String> refuse) {
        ClassName name = ClassName.get(element);
        if (Mirrors.has(element, Library.BINDER_INTERFACE)) {
            return plainInterface(element);
        }
        if (isA(type, Library.IINTERFACE.canonicalName())
                && hasMember(ElementFilter.typesIn(element.getEnclosedElements()), "Stub")) {
            return new Type.Interface(name, name.nestedClass("Stub"), false);
        }
        if (isA(type, Library.PARCELABLE.canonicalName())
                && hasMember(ElementFilter.fieldsIn(element.getEnclosedElements()), "CREATOR")) {
            return new Type.Parcelable(
                    name,
                    type.getTypeArguments().stream()
                            .map(each -> read(each, refuse))
                            .toList(),
                    false);
        }
        if (element.getKind() == ElementKind.ENUM) {
            return new Type.JavaEnum(name);
        }
        boolean abstractSealed = element.getModifiers().containsAll(Set.of(Modifier.SEALED, Modifier.ABSTRACT));
        if (element.getKind() == ElementKind.RECORD || abstractSealed) {
            return composite(type, element, refuse);
        }
        return refused(
                type,
                isFuture(type)
                        ? "only the result of a method can be a future"
                        : "expected a primitive, String, array, List, Set, Map, Optional, enum, record,"
                                + " sealed type, Parcelable with a CREATOR, IBinder or @BinderInterface",
                refuse);
    }

    private Type composite(DeclaredType type, TypeElement element, Consumer<String> refuse) {
        Type.Composite composite = new Type.Composite(TypeName.get(type));
        if (endless || shapes.containsKey(composite) || underWay.contains(composite)) {
            return composite;
        }
        if (underWay.size() == MAX_DEPTH || composite.name().toString().length() > 4000) {
            endless = true;
            return refused(
                    types.erasure(type),
                    "its types nest more than " + MAX_DEPTH + " deep, or grow without end",
                    refuse);
        }
        underWay.add(composite);
        List<String> reasons = new ArrayList<>();
        Shape shape = element.getKind() == ElementKind.RECORD
                ? components(type, element, reasons::add)
                : alternatives(type, element, reasons::add);
        underWay.remove(composite);
        // A broken one is read again wherever it is used, so that each use gets its error.
        if (reasons.isEmpty()) {
            shapes.put(composite, shape);
        }
        reasons.stream().limit(1).forEach(refuse);
        return composite;
    }

    private Shape components(DeclaredType type, TypeElement record, Consumer<String> refuse) {
        List<Variable> components = new ArrayList<>();
        for (RecordComponentElement component : record.getRecordComponents()) {
            String name = component.getSimpleName().toString();
            TypeMirror mirror = ((ExecutableType) types.asMemberOf(type, component.getAccessor())).getReturnType();
            components.add(Variable.of(
                    name,
                    read(
                            mirror,
                            reason -> refuse.accept("in " + record.getSimpleName() + "." + name + ": " + reason))));
        }
        return new Shape.Components(components);
    }

    private Shape alternatives(DeclaredType type, TypeElement sealed, Consumer<String> refuse) {
        Map<String, Type> alternatives = new LinkedHashMap<>();
        for (TypeMirror permitted : sealed.getPermittedSubclasses()) {
            if (permitted.getKind() != TypeKind.DECLARED) {
                problems.missingType();
                continue;
            }
            TypeElement subtype = Mirrors.elementOf(permitted);
            DeclaredType applied = types.getDeclaredType(
                    subtype,
                    subtype.getTypeParameters().stream()
                            .map(each -> argumentFor(each.asType(), subtype, type))
                            .toArray(TypeMirror[]::new));
            // Of a generic type, only some subtypes may fit these arguments.
            if (types.isSubtype(applied, type)
                    && alternatives.put(subtype.getSimpleName().toString(), read(applied, refuse)) != null) {
                refuse.accept(
                        type + " has two subtypes named " + subtype.getSimpleName() + ", and they travel by name");
            }
        }
        return new Shape.Alternatives(alternatives);
    }

    /** For {@code Ok<T> implements Result<T>} and {@code Result<String>}, T is String. */
    private TypeMirror argumentFor(TypeMirror variable, TypeElement subtype, DeclaredType sealed) {
        for (TypeMirror parent : types.directSupertypes(subtype.asType())) {
            if (Mirrors.nameOf(parent).equals(Mirrors.nameOf(sealed))) {
                List<? extends TypeMirror> passed = ((DeclaredType) parent).getTypeArguments();
                for (int i = 0; i < passed.size(); i++) {
                    if (types.isSameType(passed.get(i), variable)) {
                        return sealed.getTypeArguments().get(i);
                    }
                }
            }
        }
        return variable;
    }

    private static boolean hasMember(List<? extends Element> members, String name) {
        return members.stream()
                .anyMatch(member -> member.getSimpleName().contentEquals(name)
                        && member.getModifiers().contains(Modifier.STATIC));
    }

    private static Type refused(TypeMirror type, String reason, Consumer<String> refuse) {
        refuse.accept(type + " cannot cross processes: " + reason);
        return Builtin.VOID;
    }
}
