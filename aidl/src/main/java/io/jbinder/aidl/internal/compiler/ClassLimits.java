package io.jbinder.aidl.internal.compiler;

import io.jbinder.aidl.internal.generator.JavaSource;
import io.jbinder.aidl.internal.generator.StandIns;
import io.jbinder.aidl.internal.model.Declaration;
import io.jbinder.aidl.internal.model.Variable;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.Diagnostic;
import javax.tools.ToolProvider;

/** Finds generated code that does not fit a class file. Javac is the judge, so nothing that it takes is refused. */
final class ClassLimits {
    /** The bytes of a method's code and of a name, and the entries of a constant pool. */
    private static final int LIMIT = 65_535;

    /** More than a variable or an element adds to any one method, or to the pool. */
    private static final int MAX_COST = 64;

    private static final Pattern NAME = Pattern.compile("[\\w$]{1,40}");

    private ClassLimits() {}

    /** What is too large in the declaration's source, if anything is and if this runtime has a javac to ask. */
    static Optional<String> excessIn(Declaration declaration, JavaSource source) {
        if (declaration.variables().mapToLong(ClassLimits::cost).sum() < LIMIT
                || ToolProvider.getSystemJavaCompiler() == null) {
            return Optional.empty();
        }
        return TrialCompilation.errorsIn(source, StandIns.usedBy(declaration)).stream()
                .filter(error -> error.getCode().startsWith("compiler.err.limit."))
                .findFirst()
                .map(error -> error.getMessage(Locale.ROOT) + placeOf(error, source));
    }

    /** An upper bound, which spares all but the largest types the second that javac takes. */
    private static long cost(Variable variable) {
        long elements = variable.value() == null ? 1 : variable.value().parts().count();
        return MAX_COST * elements
                + variable.name().length()
                + variable.type().toString().length();
    }

    private static String placeOf(Diagnostic<?> error, JavaSource source) {
        Matcher name = NAME.matcher(source.text());
        return error.getPosition() >= 0 && name.find((int) error.getPosition()) ? ", at '" + name.group() + "'" : "";
    }
}
