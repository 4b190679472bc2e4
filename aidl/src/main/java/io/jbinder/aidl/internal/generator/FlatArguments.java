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
 * The arguments of a oneway method as one run, if they are primitives and records of primitives. Such a call is written
 * straight into the ring, where no code of the user's may run, so the records' components are read into locals first.
 *
 * @param records those of the arguments that must not be null
 */
record FlatArguments(List<String> records, CodeBlock locals, FixedRun run) {
    static Optional<FlatArguments> of(List<Variable> arguments, Map<Type.Composite, Shape> shapes) {
        List<String> records = new ArrayList<>();
        List<Variable> values = new ArrayList<>();
        CodeBlock.Builder locals = CodeBlock.builder();
        for (Variable argument : arguments) {
            Shape shape = argument.type() instanceof Type.Composite composite ? shapes.get(composite) : null;
            if (!(shape instanceof Shape.Components record)
                    || record.extensible()
                    || FixedRun.sizeOf(record.components()) < 0) {
                values.add(argument);
                continue;
            }
            records.add(argument.name());
            values.add(constant(1));
            values.add(constant(Integer.BYTES + FixedRun.sizeOf(record.components())));
            for (Variable component : record.components()) {
                String local = "_value$" + values.size();
                locals.add(
                        "$T $L = $L;\n", JavaTypes.of(component.type()), local, record.get(argument.name(), component));
                values.add(Variable.of(local, component.type()));
            }
        }
        return FixedRun.sizeOf(values) < 0
                ? Optional.empty()
                : Optional.of(new FlatArguments(records, locals.build(), new FixedRun(values)));
    }

    private static Variable constant(int value) {
        return Variable.of(FixedRun.number(value), Type.Primitive.INT);
    }
}
