package io.jbinder.aidl.internal.processor;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.TypeName;
import io.jbinder.aidl.internal.model.Conversion;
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
import java.util.Optional;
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
import javax.lang.model.type.WildcardType;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;

/** Turns Java types into those of the model. One that cannot cross is refused with the reason, and read as void. */
final class TypeReader {
    /** A generic record can contain ever larger versions of itself. */
    private static final int MAX_DEPTH = 64;

    /** A generic adapter may well come up twice, as in {@code Box<Box<String>>}, but not without end. */
    private static final int MAX_ADAPTERS = 8;

    /** Classes that a collection is an instance of when it arrives. */
    private static final Map<String, String> ARRIVE_AS = Map.of(
            "java.util.ArrayList", "java.util.List",
            "java.util.HashSet", "java.util.Set",
            "java.util.LinkedHashSet", "java.util.Set",
            "java.util.HashMap", "java.util.Map",
            "java.util.LinkedHashMap", "java.util.Map");

    private final TypeElement service;
    private final Elements elements;
    private final Types types;
    private final Problems problems;
    private final Visibility visibility;
    private final Adapters adapters;
    private final Map<Type.Composite, Shape> shapes = new HashMap<>();
    private final Set<Type.Composite> underWay = new HashSet<>();
    private boolean endless;

    /** How many adapters led here from the nearest record or class, which alone may contain itself. */
    private int adapting;

    TypeReader(TypeElement service, ProcessingEnvironment environment, Problems problems) {
        this.service = service;
        this.elements = environment.getElementUtils();
        this.types = environment.getTypeUtils();
        this.problems = problems;
        this.visibility = new Visibility(service, elements);
        this.adapters = new Adapters(service, types, visibility, problems);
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
            Type value = Mirrors.nameOf(result).equals("java.lang.Void") ? Builtin.VOID : read(boundOf(result), refuse);
            return new Type.Future(
                    ClassName.get(Mirrors.elementOf(type)),
                    result.getKind() == TypeKind.WILDCARD ? new Type.Alias(TypeName.get(result), value) : value);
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
                try {
                    return declared((DeclaredType) type, refuse);
                } catch (Refusal refusal) {
                    refuse.accept(type + " cannot cross processes: " + refusal.getMessage());
                }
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
        return visibility.ofType(type);
    }

    private static boolean isFuture(TypeMirror type) {
        return Mirrors.nameOf(type).matches("java\\.util\\.concurrent\\.(CompletableFuture|CompletionStage)");
    }

    /** T for {@code ? extends T}, and any other type as it is. */
    private static TypeMirror boundOf(TypeMirror type) {
        TypeMirror bound = type.getKind() == TypeKind.WILDCARD ? ((WildcardType) type).getExtendsBound() : null;
        return bound == null ? type : bound;
    }

    private Type declared(DeclaredType type, Consumer<String> refuse) throws Refusal {
        TypeElement element = Mirrors.elementOf(type);
        if (!isVisible(element)) {
            throw new Refusal("it is not visible in the package of " + service.getSimpleName());
        }
        Optional<Adapters.Match> adapter = adapters.find(type);
        if (adapter.isPresent()) {
            return adapted(type, adapter.get(), refuse);
        }
        if (type.getTypeArguments().size() != element.getTypeParameters().size()) {
            throw new Refusal("expected its type arguments");
        }
        String general = ARRIVE_AS.get(Mirrors.nameOf(type));
        TypeMirror[] bounds =
                type.getTypeArguments().stream().map(TypeReader::boundOf).toArray(TypeMirror[]::new);
        if (general != null || !type.getTypeArguments().equals(List.of(bounds))) {
            TypeMirror actual =
                    types.getDeclaredType(general == null ? element : elements.getTypeElement(general), bounds);
            return new Type.Alias(TypeName.get(type), read(actual, refuse));
        }
        Optional<Conversion> known = KnownValues.of(ClassName.get(element));
        return known.isPresent() ? new Type.Converted(TypeName.get(type), known.get()) : exact(type, refuse);
    }

    private Type adapted(DeclaredType type, Adapters.Match match, Consumer<String> refuse) throws Refusal {
        TypeElement adapter = match.adapter();
        if (adapting == MAX_ADAPTERS) {
            throw new Refusal("its adapter " + adapter + " leads back to it; convert it to a record");
        }
        List<String> reasons = new ArrayList<>();
        adapting++;
        Type wire = read(match.wire(), reasons::add);
        adapting--;
        reasons.stream()
                .limit(1)
                .forEach(reason -> refuse.accept(adapting > 0 ? reason : "in " + adapter + ".toWire: " + reason));
        ClassName name = ClassName.get(adapter);
        return new Type.Converted(
                TypeName.get(type),
                Conversion.through(
                        wire, CodeBlock.of("$T.toWire(value)", name), CodeBlock.of("$T.fromWire(wire)", name)));
    }

    private Type exact(DeclaredType type, Consumer<String> refuse) throws Refusal {
        List<? extends TypeMirror> arguments = type.getTypeArguments();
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
            case "java.util.Collection" -> new Type.CollectionOf(read(arguments.get(0), refuse));
            case "java.util.Optional" -> new Type.OptionalOf(read(arguments.get(0), refuse));
            case "java.util.Map" -> new Type.MapOf(read(arguments.get(0), refuse), read(arguments.get(1), refuse));
            case "java.util.concurrent.Flow.Publisher" -> new Type.Publisher(read(arguments.get(0), refuse));
            default -> userType(type, Mirrors.elementOf(type), refuse);
        };
    }

    private Type userType(DeclaredType type, TypeElement element, Consumer<String> refuse) throws Refusal {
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
        boolean isAbstract = element.getModifiers().contains(Modifier.ABSTRACT);
        if (!isAbstract && isA(type, "com.google.protobuf.MessageLite")) {
            return new Type.Converted(name, KnownValues.protobufMessage(name));
        }
        if (element.getKind() == ElementKind.RECORD
                || (isAbstract
                        ? element.getModifiers().contains(Modifier.SEALED)
                        : !Mirrors.isOfJdk(element, elements))) {
            return composite(type, element, refuse);
        }
        throw new Refusal(
                isFuture(type)
                        ? "only the result of a method can be a future"
                        : "expected a primitive, String, value such as BigDecimal or Instant, array, Collection, List,"
                                + " Set, Map, Optional, enum, record, concrete class of your own, sealed type, Protobuf"
                                + " message, Parcelable with a CREATOR, IBinder or @BinderInterface; for any other"
                                + " type, name an adapter in @TypeAdapters");
    }

    private Type composite(DeclaredType type, TypeElement element, Consumer<String> refuse) throws Refusal {
        Type.Composite composite = new Type.Composite(TypeName.get(type));
        if (endless || shapes.containsKey(composite) || underWay.contains(composite)) {
            return composite;
        }
        if (underWay.size() == MAX_DEPTH || composite.name().toString().length() > 4000) {
            endless = true;
            refuse.accept(types.erasure(type) + " cannot cross processes: its types nest more than " + MAX_DEPTH
                    + " deep, or grow without end");
            return composite;
        }
        int outerAdapters = adapting;
        adapting = 0;
        underWay.add(composite);
        try {
            List<String> reasons = new ArrayList<>();
            Shape shape = element.getModifiers().contains(Modifier.ABSTRACT)
                    ? alternatives(type, element, reasons::add)
                    : components(element, stateOf(type, element), reasons);
            // A broken one is read again wherever it is used, so that each use gets its error.
            if (reasons.isEmpty()) {
                shapes.put(composite, shape);
            }
            reasons.stream().limit(1).forEach(refuse);
            return composite;
        } finally {
            underWay.remove(composite);
            adapting = outerAdapters;
        }
    }

    private PlainClass.State stateOf(DeclaredType type, TypeElement element) throws Refusal {
        if (element.getKind() != ElementKind.RECORD) {
            if (Mirrors.lacksSuperclass(element)) {
                problems.missingType();
            }
            if (Mirrors.usesLombok(element)) {
                problems.rewrittenByLombok();
            }
            return new PlainClass(type, types, elements, visibility).read();
        }
        List<PlainClass.Field> fields = new ArrayList<>();
        for (RecordComponentElement component : element.getRecordComponents()) {
            String name = component.getSimpleName().toString();
            TypeMirror mirror = ((ExecutableType) types.asMemberOf(type, component.getAccessor())).getReturnType();
            fields.add(new PlainClass.Field(name, mirror, name + "()", null));
        }
        return new PlainClass.State(fields, fields);
    }

    private Shape components(TypeElement owner, PlainClass.State state, List<String> reasons) {
        List<Shape.Property> properties = new ArrayList<>();
        for (PlainClass.Field field : state.fields()) {
            // Going on would walk every path through a web of classes that refer to a broken one.
            if (!reasons.isEmpty()) {
                break;
            }
            String place = "in " + owner.getSimpleName() + "." + field.name() + ": ";
            properties.add(new Shape.Property(
                    Variable.of(field.name(), read(field.type(), reason -> reasons.add(place + reason))),
                    field.getter(),
                    state.constructorArguments().contains(field) ? null : field.setter()));
        }
        return new Shape.Components(
                properties,
                state.constructorArguments().stream()
                        .map(PlainClass.Field::name)
                        .toList(),
                !owner.getModifiers().contains(Modifier.FINAL));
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
}
