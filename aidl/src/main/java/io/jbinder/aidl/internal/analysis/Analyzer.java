package io.jbinder.aidl.internal.analysis;

import com.palantir.javapoet.ClassName;
import io.jbinder.aidl.internal.analysis.AnnotationSchema.Place;
import io.jbinder.aidl.internal.analysis.Symbol.Kind;
import io.jbinder.aidl.internal.model.Declaration;
import io.jbinder.aidl.internal.model.Notes;
import io.jbinder.aidl.internal.model.Service;
import io.jbinder.aidl.internal.model.Type;
import io.jbinder.aidl.internal.model.Value;
import io.jbinder.aidl.internal.model.Variable;
import io.jbinder.aidl.internal.model.Version;
import io.jbinder.aidl.internal.syntax.AidlLexer;
import io.jbinder.aidl.internal.syntax.AidlParser.EnumeratorContext;
import io.jbinder.aidl.internal.syntax.AidlParser.ForeignNameContext;
import io.jbinder.aidl.internal.syntax.AidlParser.MemberContext;
import io.jbinder.aidl.internal.syntax.AidlParser.NameContext;
import io.jbinder.aidl.internal.syntax.Diagnostics;
import io.jbinder.aidl.internal.syntax.SourceFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.antlr.v4.runtime.tree.TerminalNode;

/** Checks AIDL files and builds their model, which is complete only if no error was reported. */
public final class Analyzer {
    private final Diagnostics diagnostics;
    private final Version version;
    private final Symbols symbols;
    private final Evaluator evaluator;
    private final TypeResolver types;
    private final Variables variables;
    private final JavaNames names;

    public Analyzer(List<Path> includes, Version version, Diagnostics diagnostics) {
        this.diagnostics = diagnostics;
        this.version = version;
        this.symbols = new Symbols(includes, diagnostics);
        this.evaluator = new Evaluator(symbols, diagnostics);
        this.types = evaluator.types();
        this.variables = new Variables(types, diagnostics);
        this.names = new JavaNames(diagnostics);
    }

    public List<Declaration> analyze(List<Path> files, List<Path> declarationFiles) {
        declarationFiles.forEach(symbols::addDeclarations);
        List<Symbol> topLevel = new ArrayList<>();
        files.forEach(file -> topLevel.addAll(symbols.addInput(file)));
        topLevel.stream().map(symbol -> symbol.file).distinct().forEach(this::checkHeader);
        return declarations(topLevel);
    }

    /** Reports an error at the name of one of the declarations that {@link #analyze} gave. */
    public void refuse(Declaration declaration, String message) {
        Symbol symbol = symbols.find(declaration.common().name().canonicalName());
        diagnostics.error(Objects.requireNonNull(symbol).syntax.name(), message);
    }

    private void checkHeader(SourceFile file) {
        Map<String, String> imported = new HashMap<>();
        for (NameContext name : Symbols.importsOf(file)) {
            String text = name.getText();
            String earlier = imported.putIfAbsent(name.getStop().getText(), text);
            if (earlier != null && !earlier.equals(text)) {
                diagnostics.error(name, "this import has the same simple name as " + earlier);
            } else if (!AndroidNames.isIgnoredImport(text)
                    && AndroidNames.bundle(text) == null
                    && !symbols.canImport(text)) {
                diagnostics.unknown(name, "cannot find " + text + "; " + AndroidNames.adviceOn(text));
                diagnostics.lose(name.getStop().getText());
            }
        }
    }

    private List<Declaration> declarations(Iterable<Symbol> declared) {
        List<Declaration> declarations = new ArrayList<>();
        for (Symbol symbol : declared) {
            if (symbol.kind != Kind.UNION_TAG) {
                Annotations annotations = types.annotationsOf(symbol);
                checkForm(symbol);
                if (!symbol.isHandWritten()) {
                    declarations.add(declaration(symbol, annotations));
                }
            }
        }
        return declarations;
    }

    /** What the grammar lets through for the sake of better messages. */
    private void checkForm(Symbol symbol) {
        names.checkType(
                symbol,
                symbol.parent != null && types.annotationsOf(symbol.parent).has("JavaOnlyImmutable"));
        TerminalNode oneway = symbol.statement().getToken(AidlLexer.ONEWAY, 0);
        if (oneway != null && symbol.kind != Kind.INTERFACE) {
            diagnostics.error(oneway, "only an interface or a method can be oneway");
        }
        if (symbol.isHandWritten() && symbol.parent != null) {
            diagnostics.error(symbol.syntax.getStop(), "expected '{': a nested type cannot be written by hand");
        }
        for (ForeignNameContext foreign : symbol.syntax.foreignName()) {
            if (!foreign.NAME().getText().matches("cpp_header|ndk_header|rust_type")) {
                diagnostics.error(foreign, "expected 'cpp_header', 'ndk_header' or 'rust_type'");
            }
        }
        if (symbol.syntax.typeParameters() != null) {
            Set<String> parameters = new HashSet<>();
            symbol.syntax.typeParameters().NAME().forEach(name -> names.declare(name, parameters));
        }
        for (MemberContext member : symbol.members()) {
            if (symbol.kind == Kind.INTERFACE && Symbol.isField(member)) {
                diagnostics.error(
                        member.NAME(),
                        "an interface has no fields; expected '(' after the name or 'const' before the type");
            } else if (symbol.kind != Kind.INTERFACE && member.parameters() != null) {
                diagnostics.error(member.parameters(), "only an interface has methods; expected '=' or ';'");
            } else if (member.ONEWAY() != null && member.type() != null && member.parameters() == null) {
                diagnostics.error(member.ONEWAY(), "only an interface or a method can be oneway");
            }
        }
    }

    private Declaration declaration(Symbol symbol, Annotations annotations) {
        Set<String> memberNames = new HashSet<>();
        List<Variable> constants = new ArrayList<>();
        List<Variable> fields = new ArrayList<>();
        for (EnumeratorContext enumerator : symbol.enumerators()) {
            names.declare(enumerator.NAME(), memberNames);
            enumerator(enumerator, symbol).ifPresent(constants::add);
        }
        for (MemberContext member : symbol.members()) {
            if (member.type() != null && member.parameters() == null) {
                names.declare(member.NAME(), memberNames);
                variable(member, symbol).ifPresent((member.CONST() != null ? constants : fields)::add);
            }
        }
        Notes notes = Variables.notes(symbol.statement(), symbol.syntax.name().getStart(), annotations, symbol);
        Declaration.Common common =
                new Declaration.Common(symbol.name, notes, constants, declarations(symbol.nested.values()));
        return switch (symbol.kind) {
            case INTERFACE ->
                new Declaration.Interface(common, service(symbol, annotations), annotations.has("JavaDelegator"));
            case ENUM, UNION_TAG -> new Declaration.Enumeration(common, types.enumType(symbol));
            case PARCELABLE, UNION -> data(symbol, common, fields, annotations);
        };
    }

    private Service service(Symbol symbol, Annotations annotations) {
        for (String taken :
                List.of(version.number() > 0 ? "VERSION" : "", version.hash().isEmpty() ? "" : "HASH")) {
            if (symbol.constants.get(taken) instanceof MemberContext constant) {
                names.taken(constant.NAME());
            }
        }
        ClassName name = JavaNames.spell(symbol.name, symbol);
        return new Service(
                new Type.Interface(name, name.nestedClass("Stub"), false),
                annotations.texts("Descriptor", "value").stream().findFirst().orElse(symbol.name.canonicalName()),
                new Methods(types, variables, names, diagnostics).read(symbol),
                annotations.has("SensitiveData"),
                Map.of());
    }

    private Declaration data(Symbol symbol, Declaration.Common common, List<Variable> fields, Annotations annotations) {
        boolean union = symbol.kind == Kind.UNION;
        if (union
                && symbol.syntax.body().member().stream()
                        .noneMatch(member -> member.exception != null || Symbol.isField(member))) {
            diagnostics.error(symbol.syntax.getStop(), "expected a field: a union has at least one");
        }
        if (!union && annotations.has("JavaOnlyImmutable")) {
            Methods.excessOfParameters(fields)
                    .ifPresent(excess -> diagnostics.error(
                            symbol.syntax.name(),
                            "too many fields for the constructor of an immutable type: " + excess));
        }
        if (union) {
            Map<String, String> accessors = new HashMap<>();
            symbol.members().stream()
                    .filter(Symbol::isField)
                    .forEach(field -> names.declareAccessors(field.NAME(), accessors));
        }
        return new Declaration.Data(
                common,
                JavaNames.spell(symbol.name, symbol),
                union,
                symbol.typeParameters(),
                fields,
                annotations.has("JavaOnlyImmutable"),
                annotations.isTrue("JavaDerive", "toString"),
                annotations.isTrue("JavaDerive", "equals"),
                annotations.has("VintfStability"),
                annotations.has("FixedSize"));
    }

    private Optional<Variable> enumerator(EnumeratorContext enumerator, Symbol owner) {
        Notes notes = new Notes(owner.file.docOf(enumerator, enumerator.getStart()), List.of());
        Type backing = types.enumType(owner).backing();
        return evaluator
                .constant(enumerator, owner)
                .map(value ->
                        new Variable(enumerator.NAME().getText(), backing, false, Operators.numeric(value), notes));
    }

    private Optional<Variable> variable(MemberContext member, Symbol owner) {
        boolean constant = member.CONST() != null;
        Annotations annotations = types.check(member.annotation(), constant ? Place.CONSTANT : Place.FIELD, owner);
        return variables
                .read(member, member.NAME().getSymbol(), annotations, owner)
                .map(variable -> {
                    if (types.annotationsOf(owner).has("JavaOnlyImmutable") && isMutable(variable.type())) {
                        diagnostics.error(
                                member.type(),
                                "expected a @JavaOnlyImmutable type, as " + owner.name.simpleName() + " is one");
                    }
                    Optional<Value> value = constant
                            ? evaluator.constant(member, owner)
                            : Optional.ofNullable(member.expression())
                                    .flatMap(given -> evaluator.evaluate(given, variable.type(), owner));
                    return new Variable(
                            variable.name(),
                            variable.type(),
                            variable.nullable(),
                            value.orElse(null),
                            variable.notes());
                });
    }

    private static boolean isMutable(Type type) {
        return type == Type.Builtin.PARCELABLE_HOLDER
                || (type instanceof Type.Parcelable parcelable && parcelable.mutable())
                || (type instanceof Type.ArrayOf array && isMutable(array.element()))
                || (type instanceof Type.ListOf list && isMutable(list.element()))
                || (type instanceof Type.MapOf map && isMutable(map.value()));
    }
}
