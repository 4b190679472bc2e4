package io.jbinder.engine.internal.calls.typed;

import io.jbinder.engine.DeclaredException;
import io.jbinder.parcel.ServiceSpecificException;
import io.jbinder.parcel.internal.codec.ServiceTrace;
import io.jbinder.parcel.internal.codec.TraceCodec;
import io.jbinder.platform.internal.jvm.Log;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Matches exceptions against a method's {@code throws} clause. A name from the service only chooses among the classes
 * that the caller was compiled with.
 */
public final class DeclaredExceptions {
    /** Shows where a constructor puts its argument in the message. */
    private static final String PROBE = "\0";

    private DeclaredExceptions() {}

    /** The declared exception that a failed call stands for; null if there is none, or it cannot be made. */
    public static @Nullable Throwable restore(Throwable failure, List<DeclaredException> clause) {
        if (!(failure.getCause() instanceof ServiceTrace trace)) {
            return null;
        }
        TraceCodec.Declared declared = trace.declared();
        if (declared == null) {
            return null;
        }
        for (String name : declared.names()) {
            for (DeclaredException candidate : clause) {
                if (name.equals(candidate.type().getName()) || name.equals(nameOf(candidate, clause))) {
                    // An exception's header has the message already.
                    String message = failure instanceof RuntimeException ? failure.getMessage() : declared.message();
                    return tryMake(candidate, message, trace, failure);
                }
            }
        }
        return null;
    }

    /** The names of the classes in the clause that it belongs to. */
    static List<String> namesFor(Throwable thrown, List<DeclaredException> clause) {
        List<String> names = new ArrayList<>();
        for (DeclaredException candidate : clause) {
            if (candidate.type().isInstance(thrown) && names.size() < TraceCodec.MAX_DECLARED) {
                names.add(nameOf(candidate, clause));
            }
        }
        return names;
    }

    /** The simple name, so that a class may move, unless another in the clause has it too. */
    private static String nameOf(DeclaredException declared, List<DeclaredException> clause) {
        Class<?> type = declared.type();
        for (DeclaredException other : clause) {
            if (other.type() != type && other.type().getSimpleName().equals(type.getSimpleName())) {
                return type.getName();
            }
        }
        return type.getSimpleName();
    }

    private static @Nullable Throwable tryMake(
            DeclaredException declared, @Nullable String message, ServiceTrace trace, Throwable failure) {
        Throwable made;
        try {
            made = make(declared, message, trace);
        } catch (RuntimeException e) {
            Log.warn("The constructor of " + declared.type().getName() + " refused the service's message", e);
            return null;
        }
        if (made instanceof ServiceSpecificException own
                && failure instanceof ServiceSpecificException sent
                && own.errorCode != sent.errorCode) {
            // Callers go by the code.
            return null;
        }
        if (!trace.equals(made.getCause())) {
            try {
                made.initCause(trace);
            } catch (IllegalStateException causeIsSettled) {
                made.addSuppressed(trace);
            }
        }
        return made;
    }

    /** Many a constructor builds the message around its argument, and would do so a second time. */
    private static Throwable make(DeclaredException declared, @Nullable String message, ServiceTrace trace) {
        Throwable made = declared.make(message, trace);
        if (Objects.equals(made.getMessage(), message) || message == null) {
            return made;
        }
        String pattern = String.valueOf(declared.make(PROBE, trace).getMessage());
        int start = pattern.indexOf(PROBE);
        int end = message.length() - (pattern.length() - start - PROBE.length());
        if (start < 0 || end < start) {
            return made;
        }
        Throwable unwrapped = declared.make(message.substring(start, end), trace);
        return message.equals(unwrapped.getMessage()) ? unwrapped : made;
    }
}
