package io.jbinder.aidl.internal.analysis;

import com.palantir.javapoet.ClassName;
import io.jbinder.aidl.internal.analysis.AnnotationSchema.Place;
import io.jbinder.aidl.internal.model.Library;
import io.jbinder.aidl.internal.model.Type;
import io.jbinder.aidl.internal.model.Type.Builtin;
import io.jbinder.aidl.internal.model.Type.Primitive;
import io.jbinder.aidl.internal.model.Value;
import io.jbinder.aidl.internal.syntax.AidlParser.AnnotationContext;
import io.jbinder.aidl.internal.syntax.AidlParser.DimensionContext;
import io.jbinder.aidl.internal.syntax.AidlParser.TypeArgumentContext;
import io.jbinder.aidl.internal.syntax.AidlParser.TypeContext;
import io.jbinder.aidl.internal.syntax.Diagnostics;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.antlr.v4.runtime.ParserRuleContext;
import org.jspecify.annotations.Nullable;

/** Turns a type as written into a {@link Type}. An empty result means that an error has been reported. */
final class TypeResolver {
    static final Type PARCEL_FILE_DESCRIPTOR = new Type.Parcelable(Library.PARCEL_FILE_DESCRIPTOR, List.of(), false);

    private static final int MAX_DIMENSIONS = 32;

    private final Symbols symbols;
    private final Evaluator evaluator;
    private final Diagnostics diagnostics;
    private final Map<Symbol, Annotations> annotations = new HashMap<>();

    TypeResolver(Symbols symbols, Evaluator evaluator, Diagnostics diagnostics) {
        this.symbols = symbols;
        this.evaluator = evaluator;
        this.diagnostics = diagnostics;
    }

    /** The type that needs no declaration and has this name, simple or qualified. */
    static @Nullable Type builtin(String name) {
        return switch (name.replaceFirst("^(android\\.os|io\\.jbinder\\.parcel|java\\.(lang|util|io))\\.", "")) {
            case "boolean", "byte", "char", "int", "long", "float", "double" ->
                name.contains(".") ? null : Primitive.valueOf(name.toUpperCase(Locale.ROOT));
            case "void" -> Builtin.VOID;
            case "String" -> Builtin.STRING;
            case "CharSequence" -> Builtin.CHAR_SEQUENCE;
            case "IBinder" -> Builtin.BINDER;
            case "FileDescriptor" -> Builtin.FILE_DESCRIPTOR;
            case "ParcelFileDescriptor" -> PARCEL_FILE_DESCRIPTOR;
            case "ParcelableHolder" -> Builtin.PARCELABLE_HOLDER;
            case "List" -> Builtin.RAW_LIST;
            case "Map" -> Builtin.RAW_MAP;
            default -> null;
        };
    }

    Optional<Type> resolve(TypeContext syntax, Symbol scope) {
        List<Type> arguments = new ArrayList<>();
        for (TypeArgumentContext argument : syntax.typeArgument()) {
            check(argument.annotation(), Place.TYPE_ARGUMENT, scope);
            resolve(argument.type(), scope)
                    .flatMap(type -> type == Builtin.VOID || type == Builtin.PARCELABLE_HOLDER
                            ? fail(argument, argument.type().getText() + " cannot be a type argument")
                            : Optional.of(type))
                    .ifPresent(arguments::add);
        }
        if (arguments.size() < syntax.typeArgument().size()) {
            return Optional.empty();
        }
        Type builtin = builtin(syntax.name().getText());
        Optional<Type> base =
                builtin != null ? applied(builtin, arguments, syntax) : declared(syntax, arguments, scope);
        return syntax.dimension().isEmpty() ? base : base.flatMap(element -> arrayOf(element, syntax, scope));
    }

    Annotations check(List<AnnotationContext> syntax, Place place, Symbol scope) {
        return new Annotations(syntax, place, scope, evaluator, diagnostics);
    }

    Annotations annotationsOf(Symbol symbol) {
        Annotations known = annotations.get(symbol);
        if (known == null) {
            Place place = symbol.kind == Symbol.Kind.UNION_TAG ? Place.UNION : Place.valueOf(symbol.kind.name());
            // An argument may name one of the type's own enumerators, which asks for these annotations again.
            annotations.put(symbol, check(List.of(), place, symbol));
            known = check(symbol.annotations(), place, symbol);
            annotations.put(symbol, known);
        }
        return known;
    }

    Type.AidlEnum enumType(Symbol symbol) {
        return enumType(symbol, symbol.name);
    }

    private Type.AidlEnum enumType(Symbol symbol, ClassName name) {
        Annotations given = annotationsOf(symbol);
        if (symbol.kind == Symbol.Kind.UNION_TAG) {
            return new Type.AidlEnum(name, given.has("FixedSize") ? Primitive.BYTE : Primitive.INT, false);
        }
        String backing = given.texts("Backing", "type").stream().findFirst().orElse("byte");
        return new Type.AidlEnum(
                name, Primitive.valueOf(backing.toUpperCase(Locale.ROOT)), given.isTrue("JavaDerive", "toString"));
    }

    private Optional<Type> applied(Type builtin, List<Type> arguments, TypeContext syntax) {
        if (arguments.isEmpty()) {
            return Optional.of(builtin);
        }
        int expected = builtin == Builtin.RAW_LIST ? 1 : builtin == Builtin.RAW_MAP ? 2 : 0;
        if (arguments.size() != expected) {
            return wrongArgumentCount(syntax, expected);
        }
        Type element = arguments.get(expected - 1);
        TypeArgumentContext elementSyntax = syntax.typeArgument(expected - 1);
        if (element instanceof Primitive || element instanceof Type.AidlEnum) {
            String name = elementSyntax.type().getText();
            return fail(
                    elementSyntax,
                    "a " + syntax.name().getText() + " cannot hold " + name + "; expected an object type, or use "
                            + name + "[]");
        }
        if (builtin == Builtin.RAW_LIST) {
            return Optional.of(new Type.ListOf(element));
        }
        return arguments.get(0) == Builtin.STRING
                ? Optional.of(new Type.MapOf(Builtin.STRING, element))
                : fail(syntax.typeArgument(0), "expected String as the key of a Map");
    }

    private Optional<Type> declared(TypeContext syntax, List<Type> arguments, Symbol scope) {
        String text = syntax.name().getText();
        if (scope.typeParameters().contains(text)) {
            return fail(
                    syntax,
                    "a field cannot have the type parameter " + text + " as its type: Java could not read it back");
        }
        Symbol symbol = symbols.resolve(text, scope);
        if (symbol == null) {
            return undeclared(syntax, arguments, scope);
        }
        if (arguments.size() != symbol.typeParameters().size()) {
            return wrongArgumentCount(syntax, symbol.typeParameters().size());
        }
        ClassName name = symbols.spell(symbol, scope);
        return Optional.of(
                switch (symbol.kind) {
                    case INTERFACE -> new Type.Interface(name, name.nestedClass("Stub"), false);
                    case ENUM, UNION_TAG -> enumType(symbol, name);
                    case PARCELABLE, UNION ->
                        new Type.Parcelable(
                                name, arguments, !annotationsOf(symbol).has("JavaOnlyImmutable"));
                });
    }

    /** The bundles come last, so that a declaration of the user's own keeps its meaning. */
    private Optional<Type> undeclared(TypeContext syntax, List<Type> arguments, Symbol scope) {
        String text = syntax.name().getText();
        String meant = Symbols.meaningOf(text, scope.file);
        ClassName bundle = AndroidNames.bundle(meant);
        if (bundle != null) {
            return applied(new Type.Parcelable(JavaNames.spell(bundle, scope), List.of(), true), arguments, syntax);
        }
        List<String> candidates = symbols.predeclaredAs(meant);
        String advice = symbols.filesFor(meant).stream()
                .findFirst()
                .map(file -> file + " does not declare " + meant)
                .orElseGet(() -> AndroidNames.adviceOn(meant));
        diagnostics.unknown(
                syntax.name(),
                candidates.size() > 1
                        ? "'" + text + "' could be " + String.join(" or ", candidates) + "; import one of them"
                        : "unknown type '" + text + "'; " + advice);
        return Optional.empty();
    }

    private Optional<Type> arrayOf(Type element, TypeContext syntax, Symbol scope) {
        if (element instanceof Type.ListOf
                || element instanceof Type.MapOf
                || (element instanceof Builtin
                        && element != Builtin.STRING
                        && element != Builtin.BINDER
                        && element != Builtin.FILE_DESCRIPTOR)) {
            return fail(syntax, "there are no arrays of " + syntax.name().getText());
        }
        if (syntax.dimension().size() > MAX_DIMENSIONS) {
            return fail(syntax, "an array is limited to " + MAX_DIMENSIONS + " dimensions");
        }
        List<Integer> sizes = new ArrayList<>();
        for (DimensionContext dimension : syntax.dimension()) {
            if (dimension.expression() == null) {
                return syntax.dimension().size() == 1
                        ? Optional.of(new Type.ArrayOf(element, List.of()))
                        : fail(dimension, "expected a size: an array with several dimensions has a fixed size in each");
            }
            Optional<Value> size = evaluator.evaluate(dimension.expression(), Primitive.INT, scope);
            if (size.isEmpty()) {
                return Optional.empty();
            }
            sizes.add((int) ((Value.Integral) size.get()).value());
            if (sizes.get(sizes.size() - 1) <= 0) {
                return fail(dimension.expression(), "expected a size of at least 1");
            }
        }
        return Optional.of(new Type.ArrayOf(element, sizes));
    }

    private Optional<Type> wrongArgumentCount(TypeContext syntax, int expected) {
        return fail(
                syntax,
                "expected %d type argument%s for %s, found %d"
                        .formatted(
                                expected,
                                expected == 1 ? "" : "s",
                                syntax.name().getText(),
                                syntax.typeArgument().size()));
    }

    private Optional<Type> fail(ParserRuleContext at, String message) {
        diagnostics.error(at, message);
        return Optional.empty();
    }
}
