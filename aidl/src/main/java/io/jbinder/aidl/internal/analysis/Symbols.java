package io.jbinder.aidl.internal.analysis;

import com.palantir.javapoet.ClassName;
import io.jbinder.aidl.internal.analysis.Symbol.Kind;
import io.jbinder.aidl.internal.model.QualifiedName;
import io.jbinder.aidl.internal.syntax.AidlParser.DeclarationContext;
import io.jbinder.aidl.internal.syntax.AidlParser.ImportClauseContext;
import io.jbinder.aidl.internal.syntax.AidlParser.MemberContext;
import io.jbinder.aidl.internal.syntax.AidlParser.NameContext;
import io.jbinder.aidl.internal.syntax.AidlParser.TopLevelContext;
import io.jbinder.aidl.internal.syntax.Diagnostics;
import io.jbinder.aidl.internal.syntax.SourceFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.jspecify.annotations.Nullable;

/** Finds declared types by name, reading files from the include directories as they are needed. */
final class Symbols {
    private final Diagnostics diagnostics;
    private final Set<Path> roots;
    private final Set<Path> read = new HashSet<>();
    private final Map<String, Symbol> byName = new HashMap<>();

    /** The types of the files of declarations. Any other file's type of the same name wins. */
    private final Map<String, Symbol> predeclared = new HashMap<>();

    private final Map<String, List<String>> predeclaredBySimpleName = new HashMap<>();
    private final Set<SourceFile> declarationFiles = new HashSet<>();

    Symbols(List<Path> includes, Diagnostics diagnostics) {
        this.roots = new LinkedHashSet<>(includes);
        this.diagnostics = diagnostics;
    }

    /** Reads a file to compile. The root of its package tree joins the include directories. */
    List<Symbol> addInput(Path path) {
        Optional<SourceFile> file = parseOnce(path);
        file.ifPresent(this::addRootOf);
        if (file.isPresent() && file.get().tree().topLevel().isEmpty() && diagnostics.isCleanFile(path.toString())) {
            diagnostics.error(
                    file.get().tokens().LT(1),
                    "expected 'interface', 'parcelable', 'union' or 'enum', found the end of the file");
        }
        return file.map(this::declareAll).orElse(List.of());
    }

    /** Reads a file of declarations, whose types have qualified names, need no import and are not compiled. */
    void addDeclarations(Path path) {
        SourceFile.parseDeclarations(path, diagnostics).ifPresent(file -> {
            declarationFiles.add(file);
            for (Symbol symbol : declareAll(file)) {
                predeclaredBySimpleName
                        .computeIfAbsent(symbol.name.simpleName(), name -> new ArrayList<>())
                        .add(symbol.name.canonicalName());
            }
        });
    }

    /** The qualified names that the files of declarations have for a simple one. */
    List<String> predeclaredAs(String simpleName) {
        return predeclaredBySimpleName.getOrDefault(simpleName, List.of());
    }

    /** The qualified form of a name that is imported, or is that of one of Android's bundles; else the name itself. */
    static String meaningOf(String name, SourceFile file) {
        String first = name.split("\\.", 2)[0];
        for (NameContext imported : importsOf(file)) {
            if (imported.getStop().getText().equals(first)) {
                return imported.getText() + name.substring(first.length());
            }
        }
        return AndroidNames.bundle(AndroidNames.PACKAGE + name) != null ? AndroidNames.PACKAGE + name : name;
    }

    /** Looks in the enclosing types, the imports, the package, among qualified names and last in declarations. */
    @Nullable
    Symbol resolve(String name, Symbol scope) {
        String first = name.split("\\.", 2)[0];
        String rest = name.substring(first.length());
        for (Symbol outer = scope; outer != null; outer = outer.parent) {
            Symbol nested = outer.nested.get(first);
            if (nested != null) {
                return tableOf(nested.file).get(nested.name.canonicalName() + rest);
            }
        }
        for (NameContext imported : importsOf(scope.file)) {
            if (imported.getStop().getText().equals(first)) {
                return find(imported.getText() + rest);
            }
        }
        Symbol sibling = scope.file.packageName().isEmpty() ? null : find(scope.file.packageName() + "." + name);
        Symbol found = sibling != null ? sibling : find(name);
        if (found != null) {
            return found;
        }
        if (AndroidNames.bundle(AndroidNames.PACKAGE + name) != null
                && predeclaredAs(name).isEmpty()) {
            return find(AndroidNames.PACKAGE + name);
        }
        return predeclaredAs(first).size() == 1 ? find(predeclaredAs(first).get(0) + rest) : null;
    }

    @Nullable
    Symbol find(String qualifiedName) {
        if (!byName.containsKey(qualifiedName)) {
            for (Path candidate : filesFor(qualifiedName)) {
                parseOnce(candidate).ifPresent(this::declareAll);
                if (byName.containsKey(qualifiedName)) {
                    break;
                }
            }
        }
        return byName.getOrDefault(qualifiedName, predeclared.get(qualifiedName));
    }

    /** The files that may declare a type: a.b.C.D is in a/b/C/D.aidl or, if it is nested, in a/b/C.aidl. */
    List<Path> filesFor(String qualifiedName) {
        List<Path> files = new ArrayList<>();
        String path = qualifiedName.replace('.', '/');
        for (int end = path.length(); end > 0; end = path.lastIndexOf('/', end - 1)) {
            for (Path root : roots) {
                files.add(root.resolve(path.substring(0, end) + ".aidl"));
            }
        }
        files.removeIf(file -> !Files.isRegularFile(file));
        return files;
    }

    /**
     * As with Android's compiler, an import needs no type of its own name if it leads to a file. The file of {@code
     * a.B} may have nothing but {@code parcelable B.C;}.
     */
    boolean canImport(String qualifiedName) {
        return find(qualifiedName) != null
                || !filesFor(qualifiedName).isEmpty()
                || hasTypeIn(byName, qualifiedName)
                || hasTypeIn(predeclared, qualifiedName);
    }

    private static boolean hasTypeIn(Map<String, Symbol> table, String outer) {
        return table.values().stream()
                .anyMatch(symbol ->
                        symbol.name.topLevelClassName().canonicalName().equals(outer));
    }

    /** The name for generated code. In a declaration of {@code a.B.C}, nothing tells whether B is a package. */
    ClassName spell(Symbol symbol, Symbol scope) {
        boolean guessed = declarationFiles.contains(symbol.file) && symbol.name.enclosingClassName() != null;
        return guessed ? QualifiedName.of(symbol.name) : JavaNames.spell(symbol.name, scope);
    }

    static List<NameContext> importsOf(SourceFile file) {
        return file.tree().importClause().stream()
                .filter(clause -> clause.exception == null)
                .map(ImportClauseContext::name)
                .toList();
    }

    private Optional<SourceFile> parseOnce(Path path) {
        return read.add(path.toAbsolutePath().normalize()) ? SourceFile.parse(path, diagnostics) : Optional.empty();
    }

    private void addRootOf(SourceFile file) {
        Path directory = file.path().toAbsolutePath().normalize().getParent();
        String packagePath = file.packageName().replace('.', '/');
        if (directory != null && packagePath.isEmpty()) {
            roots.add(directory);
        } else if (directory != null && directory.endsWith(packagePath)) {
            roots.add(directory.resolve(packagePath.replaceAll("[^/]+", "..")).normalize());
        }
    }

    private List<Symbol> declareAll(SourceFile file) {
        List<Symbol> declared = new ArrayList<>();
        for (TopLevelContext topLevel : file.tree().topLevel()) {
            if (topLevel.exception == null) {
                declare(file, null, topLevel.declaration()).ifPresent(declared::add);
            }
        }
        return declared;
    }

    private Optional<Symbol> declare(SourceFile file, @Nullable Symbol parent, DeclarationContext syntax) {
        if (!isJavaName(syntax.name())
                || (file.tree().packageClause() != null
                        && !isJavaName(file.tree().packageClause().name()))) {
            diagnostics.lose(syntax.name().getStop().getText());
            return Optional.empty();
        }
        Kind kind = Kind.valueOf(syntax.kind.getText().toUpperCase(Locale.ROOT));
        Symbol symbol = new Symbol(file, parent, nameOf(file, parent, syntax.name()), kind, syntax);
        if (syntax.name().NAME().size() > 1 && !symbol.isHandWritten() && !declarationFiles.contains(file)) {
            diagnostics.error(syntax.name(), "expected a name without dots; the package belongs in a 'package' line");
        }
        if (!register(symbol)) {
            return Optional.empty();
        }
        if (kind == Kind.UNION) {
            register(new Symbol(file, symbol, symbol.name.nestedClass("Tag"), Kind.UNION_TAG, syntax));
        }
        for (MemberContext member : symbol.members()) {
            if (member.declaration() != null) {
                declare(file, symbol, member.declaration());
            }
        }
        return Optional.of(symbol);
    }

    private boolean isJavaName(NameContext name) {
        return name.NAME().stream().allMatch(new JavaNames(diagnostics)::checkNotKeyword);
    }

    private boolean register(Symbol symbol) {
        boolean isPredeclared = declarationFiles.contains(symbol.file);
        // Android's own list names the bundles, and means by them what the library has.
        if (isPredeclared && AndroidNames.bundle(symbol.name.canonicalName()) != null) {
            return false;
        }
        Symbol earlier = tableOf(symbol.file).putIfAbsent(symbol.name.canonicalName(), symbol);
        if (earlier != null && !isPredeclared) {
            diagnostics.error(
                    symbol.syntax.name(),
                    "%s is already declared at %s:%d"
                            .formatted(
                                    symbol.name,
                                    earlier.file.path(),
                                    earlier.syntax.getStart().getLine()));
        } else if (earlier == null && symbol.parent != null) {
            symbol.parent.nested.put(symbol.name.simpleName(), symbol);
        }
        return earlier == null;
    }

    private Map<String, Symbol> tableOf(SourceFile file) {
        return declarationFiles.contains(file) ? predeclared : byName;
    }

    /** A hand-written class may be declared as {@code Outer.Inner} or, where there is no package, {@code a.b.C}. */
    private static ClassName nameOf(SourceFile file, @Nullable Symbol parent, NameContext name) {
        List<String> parts =
                new ArrayList<>(name.NAME().stream().map(TerminalNode::getText).toList());
        List<String> packageParts = new ArrayList<>();
        while (parent == null
                && parts.size() > 1
                && Character.isLowerCase(parts.get(0).charAt(0))) {
            packageParts.add(parts.remove(0));
        }
        String packageName = packageParts.isEmpty() ? file.packageName() : String.join(".", packageParts);
        ClassName result = parent == null ? ClassName.get(packageName, parts.remove(0)) : parent.name;
        for (String part : parts) {
            result = result.nestedClass(part);
        }
        return result;
    }
}
