package io.jbinder.aidl.internal.processor;

import com.palantir.javapoet.ClassName;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;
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
import org.jspecify.annotations.Nullable;

/** Finds how to get each field of a class, and how to set it in a copy. It refuses a class unless all can be. */
final class PlainClass {
    private static final ClassName KOTLIN_CLASS = ClassName.get("kotlin", "Metadata");
    private static final String REMEDY = "; add one, make the field transient, or name an adapter in @TypeAdapters";

    private final DeclaredType type;
    private final TypeElement element;
    private final Types types;
    private final Elements elements;
    private final Visibility visibility;

    /** The accessors are spelled as in {@code Shape.Property}. */
    record Field(
            String name,
            TypeMirror type,
            String getter,
            @Nullable String setter) {}

    /** The fields in the order in which they travel, and those of them that the constructor takes. */
    record State(List<Field> fields, List<Field> constructorArguments) {
        private List<Field> unreachable() {
            return fields.stream()
                    .filter(field -> field.setter() == null && !constructorArguments.contains(field))
                    .toList();
        }
    }

    PlainClass(DeclaredType type, Types types, Elements elements, Visibility visibility) {
        this.type = type;
        this.element = Mirrors.elementOf(type);
        this.types = types;
        this.elements = elements;
        this.visibility = visibility;
    }

    State read() throws Refusal {
        if (element.getNestingKind().isNested() && !element.getModifiers().contains(Modifier.STATIC)) {
            throw new Refusal("an inner class holds on to its outer object; make it static");
        }
        if (element.getModifiers().contains(Modifier.SEALED)) {
            throw new Refusal("a sealed class must be abstract");
        }
        List<Field> fields = new ArrayList<>();
        for (VariableElement declared : fieldsOf(element)) {
            Field field = field(declared);
            if (fields.stream()
                    .anyMatch(other ->
                            other.name().equals(field.name()) || other.getter().equals(field.getter()))) {
                throw new Refusal("two of its fields go by the name " + field.name());
            }
            fields.add(field);
        }
        State best = constructors()
                .flatMap(constructor -> argumentsOf(constructor, fields).stream())
                .map(arguments -> new State(fields, arguments))
                .min(Comparator.comparingInt((State each) -> each.unreachable().size())
                        .thenComparingInt(each -> -each.constructorArguments().size()))
                .orElseThrow(() -> new Refusal("expected a visible constructor without checked exceptions, whose"
                        + " parameters, if any, have the names and types of fields" + hintOnNames()));
        if (!best.unreachable().isEmpty()) {
            throw new Refusal("its field " + best.unreachable().get(0).name()
                    + " has no visible setter or constructor parameter" + REMEDY + hintOnNames());
        }
        return best;
    }

    /** Inherited fields come first. */
    private List<VariableElement> fieldsOf(TypeElement owner) throws Refusal {
        List<VariableElement> fields = new ArrayList<>();
        TypeMirror parent = owner.getSuperclass();
        if (parent.getKind() == TypeKind.DECLARED && !Mirrors.nameOf(parent).equals("java.lang.Object")) {
            if (Mirrors.isOfJdk(Mirrors.elementOf(parent), elements)) {
                throw new Refusal("the state that it inherits from " + Mirrors.nameOf(parent)
                        + " would be lost; name an adapter in @TypeAdapters");
            }
            fields.addAll(fieldsOf(Mirrors.elementOf(parent)));
        }
        checkNoneHiddenByKapt(owner);
        for (VariableElement field : ElementFilter.fieldsIn(owner.getEnclosedElements())) {
            boolean isTransient = field.getModifiers().contains(Modifier.TRANSIENT);
            if (isTransient && serializesItself(owner)) {
                throw new Refusal("it has its own serialization, so its transient field " + field
                        + " may hold state; name an adapter in @TypeAdapters");
            }
            if (!isTransient && !field.getModifiers().contains(Modifier.STATIC) && !isConstant(field)) {
                fields.add(field);
            }
        }
        return fields;
    }

    /** The Java view that kapt gives of a Kotlin class lacks fields such as {@code default}, but has their getters. */
    private static void checkNoneHiddenByKapt(TypeElement owner) throws Refusal {
        if (!Mirrors.has(owner, KOTLIN_CLASS)) {
            return;
        }
        List<? extends Element> members = owner.getEnclosedElements();
        for (ExecutableElement method : ElementFilter.methodsIn(members)) {
            String property = nameOf(method).replaceFirst("^get", "").toLowerCase(Locale.ROOT);
            if (nameOf(method).startsWith("get")
                    && method.getParameters().isEmpty()
                    && SourceVersion.isKeyword(property)
                    && members.stream().noneMatch(member -> nameOf(member).equals(property))) {
                throw new Refusal("its property " + property + " has the name of a Java keyword; rename it");
            }
        }
    }

    private static boolean serializesItself(TypeElement owner) {
        return ElementFilter.methodsIn(owner.getEnclosedElements()).stream()
                .anyMatch(method -> nameOf(method).matches("writeObject|writeReplace|writeExternal"));
    }

    /** Kotlin's stubs may show the default of a constructor's parameter as if it were a constant. */
    private boolean isConstant(VariableElement field) {
        return field.getConstantValue() != null
                && constructors()
                        .flatMap(constructor -> constructor.getParameters().stream())
                        .noneMatch(parameter -> nameOf(parameter).equals(nameOf(field)));
    }

    private Field field(VariableElement field) throws Refusal {
        String name = nameOf(field);
        TypeMirror held = types.asMemberOf(type, field);
        boolean visible = visibility.ofMember(field, element);
        for (ExecutableElement getter : accessors(name, 0, "get", "is", "")) {
            TypeMirror result = signatureOf(getter).getReturnType();
            if (fits(held, result) || fits(result, held)) {
                return new Field(name, result, nameOf(getter) + "()", setter(field, result));
            }
            if (Mirrors.nameOf(result).equals("java.util.Optional")
                    && ((DeclaredType) result).getTypeArguments().stream().anyMatch(each -> fits(each, held))) {
                return new Field(name, held, nameOf(getter) + "().orElse(null)", setter(field, held));
            }
        }
        if (!visible) {
            throw new Refusal("its field " + name + " has no visible getter of type " + held + REMEDY);
        }
        return new Field(name, held, name, setter(field, held));
    }

    private @Nullable String setter(VariableElement field, TypeMirror value) {
        for (ExecutableElement setter : accessors(nameOf(field), 1, "set", "")) {
            ExecutableType signature = signatureOf(setter);
            // Without the prefix, a method that returns something may well return a changed copy.
            boolean changesThis = nameOf(setter).startsWith("set")
                    || signature.getReturnType().getKind() == TypeKind.VOID;
            if (changesThis
                    && !field.getModifiers().contains(Modifier.FINAL)
                    && fits(value, signature.getParameterTypes().get(0))) {
                return nameOf(setter) + "(%s)";
            }
        }
        boolean assignable = visibility.ofMember(field, element)
                && !field.getModifiers().contains(Modifier.FINAL)
                && fits(value, types.asMemberOf(type, field));
        return assignable ? nameOf(field) + " = %s" : null;
    }

    /** The best match comes first. */
    private List<ExecutableElement> accessors(String field, int parameters, String... prefixes) {
        List<ExecutableElement> methods = ElementFilter.methodsIn(elements.getAllMembers(element)).stream()
                .filter(method -> method.getParameters().size() == parameters && isCallable(method))
                .filter(method -> !nameOf(method.getEnclosingElement()).equals("Object"))
                .toList();
        return spellingsOf(field).stream()
                .flatMap(spelling -> Stream.of(prefixes).map(prefix -> prefix + spelling))
                .flatMap(wanted ->
                        methods.stream().filter(method -> nameOf(method).equalsIgnoreCase(wanted)))
                .toList();
    }

    /** Kotlin sets {@code isOpen} with {@code setOpen}, and some styles write {@code mOpen} or {@code _open}. */
    private static List<String> spellingsOf(String field) {
        return Stream.of(field, field.replaceAll("^(is|m)(?=\\p{Lu})|^_|_$", ""))
                .map(spelling -> spelling.toLowerCase(Locale.ROOT))
                .toList();
    }

    private Stream<ExecutableElement> constructors() {
        return ElementFilter.constructorsIn(element.getEnclosedElements()).stream()
                .filter(this::isCallable);
    }

    /** The field for each parameter, if each has one of its own. */
    private Optional<List<Field>> argumentsOf(ExecutableElement constructor, List<Field> fields) {
        List<Field> arguments = new ArrayList<>();
        boolean byTypeAlone =
                lacksNames(constructor) && constructor.getParameters().size() == fields.size();
        for (TypeMirror parameter : signatureOf(constructor).getParameterTypes()) {
            String name = nameOf(constructor.getParameters().get(arguments.size()));
            List<Field> matches = fields.stream()
                    .filter(field -> fits(field.type(), parameter))
                    .filter(field -> byTypeAlone || spellingsOf(field.name()).contains(name.toLowerCase(Locale.ROOT)))
                    .toList();
            if (matches.size() != 1 || arguments.contains(matches.get(0))) {
                return Optional.empty();
            }
            arguments.add(matches.get(0));
        }
        return Optional.of(arguments);
    }

    private static boolean lacksNames(ExecutableElement constructor) {
        return constructor.getParameters().stream()
                .anyMatch(each -> nameOf(each).equals("arg0"));
    }

    private String hintOnNames() {
        return constructors().anyMatch(PlainClass::lacksNames)
                ? " (its class file lacks the names of parameters: compile it with -parameters or -g)"
                : "";
    }

    private boolean isCallable(ExecutableElement member) {
        return visibility.ofMember(member, element)
                && !member.getModifiers().contains(Modifier.STATIC)
                && member.getTypeParameters().isEmpty()
                && member.getThrownTypes().stream().allMatch(this::isUnchecked);
    }

    private boolean isUnchecked(TypeMirror thrown) {
        return Stream.of("java.lang.RuntimeException", "java.lang.Error")
                .anyMatch(root ->
                        types.isSubtype(thrown, elements.getTypeElement(root).asType()));
    }

    /** Boxing and widening do not count, as the way back could lose something. */
    private boolean fits(TypeMirror value, TypeMirror variable) {
        if (value.getKind() == TypeKind.VOID || variable.getKind() == TypeKind.VOID) {
            return false;
        }
        boolean primitive = value.getKind().isPrimitive() || variable.getKind().isPrimitive();
        return primitive ? value.getKind() == variable.getKind() : types.isSubtype(value, variable);
    }

    private ExecutableType signatureOf(ExecutableElement member) {
        return (ExecutableType) types.asMemberOf(type, member);
    }

    private static String nameOf(@Nullable Element element) {
        return element == null ? "" : element.getSimpleName().toString();
    }
}
