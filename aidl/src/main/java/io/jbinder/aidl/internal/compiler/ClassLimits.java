package io.jbinder.aidl.internal.compiler;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewArrayTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TypeCastTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import io.jbinder.aidl.internal.generator.JavaSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.lang.model.element.Modifier;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/**
 * Finds generated code that would not fit a class file. It is judged by its syntax, since the classes that it uses need
 * not exist yet, so code within a quarter of a limit may be refused too.
 */
final class ClassLimits {
    /** No shorter source can reach a limit. */
    static final int SAFE_SOURCE_LENGTH = 16_000;

    private static final int MAX_CODE_BYTES = 65_535;
    private static final int MAX_TEXT_BYTES = 65_534;
    private static final int MAX_POOL_ENTRIES = 65_535;

    /** What a method has only once: its prologue, a switch's header, a finally block. */
    private static final int FIXED_CODE_BYTES = 200;

    /** With a stack of the default size, javac can overflow not far beyond this. */
    private static final int MAX_OPERATORS = 800;

    private final List<String> excesses = new ArrayList<>();

    private ClassLimits() {}

    /** What is too large in the source, if anything is. */
    static Optional<String> excessIn(JavaSource source) {
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        JavaFileObject file = new SimpleJavaFileObject(URI.create("memory:/A.java"), JavaFileObject.Kind.SOURCE) {
            @Override
            public CharSequence getCharContent(boolean ignoreEncodingErrors) {
                return source.text();
            }
        };
        ClassLimits limits = new ClassLimits();
        try (JavaFileManager files = javac.getStandardFileManager(null, null, null)) {
            JavacTask task =
                    (JavacTask) javac.getTask(null, files, ignored -> {}, List.of("-proc:none"), null, List.of(file));
            for (CompilationUnitTree unit : task.parse()) {
                for (Tree type : unit.getTypeDecls()) {
                    limits.checkClass((ClassTree) type, source.name().simpleName());
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return limits.excesses.stream().findFirst();
    }

    private void checkClass(ClassTree type, String name) {
        ConstantPool pool = new ConstantPool();
        CodeSize statics = code(pool, name);
        CodeSize defaults = code(pool, name);
        for (Tree member : type.getMembers()) {
            if (member instanceof VariableTree field) {
                boolean isStatic = type.getKind() != Tree.Kind.CLASS
                        || field.getModifiers().getFlags().contains(Modifier.STATIC);
                addField(field, isStatic, pool, isStatic ? statics : defaults);
            }
        }
        for (Tree member : type.getMembers()) {
            if (member instanceof MethodTree method) {
                checkMethod(method, pool, name);
            } else if (member instanceof ClassTree nested) {
                pool.addText(nested.getSimpleName());
                pool.addType(nested.getSimpleName().toString());
                checkClass(nested, name + "." + nested.getSimpleName());
            }
        }
        check(statics, "the constants of " + name);
        check(defaults, "the default values of " + name);
        if (pool.longestText() > MAX_TEXT_BYTES) {
            excesses.add("a name or text has %d characters, and a class can hold %d"
                    .formatted(pool.longestText(), MAX_TEXT_BYTES));
        }
        if (pool.size() > MAX_POOL_ENTRIES) {
            excesses.add("%s would have about %d names and constants, and a class can have %d"
                    .formatted(name, pool.size(), MAX_POOL_ENTRIES));
        }
    }

    private static void addField(VariableTree field, boolean isStatic, ConstantPool pool, CodeSize initializer) {
        pool.addText(field.getName());
        pool.addText("L" + field.getType() + ";");
        ExpressionTree value = field.getInitializer();
        if (value == null) {
            return;
        }
        if (!isStatic || value instanceof NewArrayTree || value instanceof NewClassTree) {
            initializer.addFieldInitializer(field);
            return;
        }
        Tree bare = value instanceof TypeCastTree cast ? cast.getExpression() : value;
        Tree last = bare instanceof BinaryTree sum ? sum.getRightOperand() : bare;
        pool.addConstantField(
                field.getName(),
                last instanceof LiteralTree id && id.getValue() instanceof Integer number ? number : 0);
        if (bare instanceof LiteralTree literal && literal.getValue() != null) {
            pool.addConstant(literal.getValue());
        } else {
            pool.addConstant(List.of(value.toString()));
            if (field.getType().toString().matches("long|double")) {
                pool.addConstant(List.of(value.toString(), "second half"));
            }
        }
    }

    private void checkMethod(MethodTree method, ConstantPool pool, String owner) {
        pool.addText(method.getName());
        pool.addText(
                method.getParameters().stream().map(VariableTree::getType).toList() + " " + method.getReturnType());
        CodeSize code = code(pool, owner);
        code.scan(method.getParameters(), null);
        code.scan(method.getBody(), null);
        check(code, owner + "." + method.getName() + "()");
    }

    private CodeSize code(ConstantPool pool, String owner) {
        return new CodeSize(pool, anonymous -> checkClass(anonymous, owner + ".CREATOR"));
    }

    private void check(CodeSize code, String what) {
        long bytes = FIXED_CODE_BYTES + code.bytes();
        if (bytes > MAX_CODE_BYTES) {
            excesses.add("%s would take about %d bytes of code, and a method can have %d"
                    .formatted(what, bytes, MAX_CODE_BYTES));
        } else if (code.longestChain() > MAX_OPERATORS) {
            excesses.add("%s would have an expression with %d operators, and javac can take about %d"
                    .formatted(what, code.longestChain(), MAX_OPERATORS));
        }
    }
}
