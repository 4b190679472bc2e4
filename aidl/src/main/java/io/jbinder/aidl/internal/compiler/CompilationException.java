package io.jbinder.aidl.internal.compiler;

import io.jbinder.aidl.internal.syntax.Diagnostic;
import java.util.List;
import java.util.stream.Collectors;

/** A run that failed and changed no file. The message holds every error, ready to be printed, and then their count. */
public final class CompilationException extends Exception {
    private static final long serialVersionUID = 1L;

    CompilationException(List<Diagnostic> errors) {
        super(errors.stream().map(error -> error.render() + "\n").collect(Collectors.joining())
                + errors.size()
                + (errors.size() == 1 ? " error" : " errors"));
    }
}
