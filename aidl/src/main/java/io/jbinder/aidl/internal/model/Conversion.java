package io.jbinder.aidl.internal.model;

import com.palantir.javapoet.CodeBlock;
import java.util.List;

/**
 * How the sender takes a value apart, and the receiver puts it together again.
 *
 * @param limits what both sides refuse
 * @param creation an expression over the names of the parts
 * @param inert whether taking it apart is mere arithmetic, which neither fails nor runs code of the user's
 */
public record Conversion(List<Part> parts, List<Limit> limits, CodeBlock creation, boolean inert) {
    /** The extraction is an expression over {@code value}. */
    public record Part(String name, Type type, CodeBlock extraction) {}

    /** The condition is an expression over the names of the parts. */
    public record Limit(String exceededIf, String message) {}

    /** For a value that travels as one other value, which the creation knows as {@code wire}. */
    public static Conversion through(Type wire, CodeBlock extraction, CodeBlock creation) {
        return new Conversion(List.of(new Part("wire", wire, extraction)), List.of(), creation, false);
    }
}
