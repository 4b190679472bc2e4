package io.jbinder.engine;

import io.jbinder.engine.internal.calls.typed.DeclaredExceptions;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** A class in a remote method's {@code throws} clause. Generated code makes these, and other code has no use for it. */
public final class DeclaredException {
    /** A stub whose methods declare exceptions. */
    public interface Source {
        /** Those of one method. A class comes before its superclasses. */
        List<DeclaredException> declaredBy(int code);
    }

    private final Class<? extends Throwable> type;
    private final BiFunction<@Nullable String, Exception, Throwable> constructor;

    /** The constructor is given a message, and a cause that it may leave out. */
    public DeclaredException(
            Class<? extends Throwable> type, BiFunction<@Nullable String, Exception, Throwable> constructor) {
        this.type = type;
        this.constructor = constructor;
    }

    /** If what a call threw stands for one of these, throws that one, even if it is checked. Otherwise it returns. */
    public static void throwIfOneOf(List<DeclaredException> declared, Exception failure) {
        Throwable restored = DeclaredExceptions.restore(failure, declared);
        if (restored != null) {
            throw rethrow(restored);
        }
    }

    /** Throws it, even if it is checked. The result type lets a stub use it in a throw statement. */
    public static RuntimeException rethrow(Throwable thrown) {
        throw DeclaredException.<RuntimeException>unchecked(thrown);
    }

    public Class<? extends Throwable> type() {
        return type;
    }

    public Throwable make(@Nullable String message, Exception cause) {
        return constructor.apply(message, cause);
    }

    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    private static <T extends Throwable> T unchecked(Throwable thrown) throws T {
        throw (T) thrown;
    }
}
