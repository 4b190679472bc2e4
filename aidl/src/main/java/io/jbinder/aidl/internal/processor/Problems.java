package io.jbinder.aidl.internal.processor;

import java.util.LinkedHashSet;
import java.util.Set;
import javax.annotation.processing.Messager;
import javax.lang.model.element.Element;
import javax.tools.Diagnostic;

/** The errors in one interface, held back until it is clear that no later round can mend them. */
final class Problems {
    private final Set<Problem> problems = new LinkedHashSet<>();
    private boolean missingType;
    private boolean lombok;

    private record Problem(Element at, String message) {}

    void error(Element at, String message) {
        problems.add(new Problem(at, message));
    }

    void missingType() {
        missingType = true;
    }

    boolean hasMissingType() {
        return missingType;
    }

    /** Lombok rewrites a class in the first round, perhaps after this processor has seen it. */
    void rewrittenByLombok() {
        lombok = true;
    }

    boolean awaitsLombok() {
        return lombok;
    }

    /** Returns whether there was nothing to report. */
    boolean reportTo(Messager messager) {
        problems.forEach(problem -> messager.printMessage(Diagnostic.Kind.ERROR, problem.message(), problem.at()));
        return problems.isEmpty();
    }
}
