package io.jbinder.aidl.internal.generator;

import com.palantir.javapoet.CodeBlock;
import io.jbinder.aidl.internal.model.Shape;
import io.jbinder.aidl.internal.model.Type;
import io.jbinder.aidl.internal.model.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The arguments of a oneway method whose size varies, if they can be written without running code of the user's. As
 * with {@link FlatArguments}, they go straight into the ring, and the records' components are read into locals first.
 *
 * @param records those of the arguments that must not be null
 */
record InertArguments(List<String> records, CodeBlock locals, CodeBlock writes) {
    private static final Site SITE = Site.of("_parcel");

    static Optional<InertArguments> of(
            List<Variable> arguments, Map<Type.Composite, Shape> shapes, Marshaller marshaller) {
        List<String> records = new ArrayList<>();
        CodeBlock.Builder locals = CodeBlock.builder();
        CodeBlock.Builder writes = CodeBlock.builder();
        for (Variable argument : arguments) {
            if (isInert(argument.type())) {
                locals.add(initialise(argument.type(), "_creator$" + argument.name()));
                writes.add("$L;\n", marshaller.write(argument.type(), argument.name(), SITE));
                continue;
            }
            Shape shape = argument.type() instanceof Type.Composite composite ? shapes.get(composite) : null;
            if (!(shape instanceof Shape.Components record)
                    || record.extensible()
                    || !record.components().stream().map(Variable::type).allMatch(InertArguments::isInert)) {
                return Optional.empty();
            }
            String start = "_record$" + records.size();
            records.add(argument.name());
            writes.add("_parcel.writeInt(1);\nint $L = _parcel.dataPosition();\n_parcel.writeInt(0);\n", start);
            for (Variable component : record.components()) {
                String local = start + "$" + component.name();
                locals.add(
                        "$T $L = $L;\n", JavaTypes.of(component.type()), local, record.get(argument.name(), component));
                locals.add(initialise(component.type(), local + "$creator"));
                writes.add("$L;\n", marshaller.write(component.type(), local, SITE));
            }
            writes.add("_parcel.writeSizeAt($L);\n", start);
        }
        return Optional.of(new InertArguments(records, locals.build(), writes.build()));
    }

    /** A parcelable's static initialiser is the user's code too, and a null value has not run it. */
    private static CodeBlock initialise(Type type, String local) {
        if (type instanceof Type.ArrayOf array) {
            return initialise(array.element(), local);
        }
        return type instanceof Type.Parcelable parcelable
                ? CodeBlock.of("$T $L = $T.CREATOR;\n", Object.class, local, parcelable.name())
                : CodeBlock.of("");
    }

    /** A record's accessors may be the user's. A hand-written parcelable leaves the ring before it is asked. */
    private static boolean isInert(Type type) {
        if (type instanceof Type.ArrayOf array) {
            return isInert(array.element());
        }
        if (type instanceof Type.Converted converted) {
            return converted.conversion().inert();
        }
        return type instanceof Type.OptionalOf optional
                ? isInert(optional.element())
                : !(type instanceof Type.Composite || type instanceof Type.Alias);
    }
}
