package io.jbinder.aidl.internal.generator;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.TypeName;
import io.jbinder.aidl.internal.model.Type;
import io.jbinder.aidl.internal.model.Variable;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Primitives that follow each other. In a slot they take one check of the size, and then lie at constant offsets, so
 * the JIT makes each a single instruction.
 */
record FixedRun(List<Variable> values) {
    /** Fewer gain nothing, and more fit no slot. */
    private static final int MIN_VALUES = 2;

    private static final int MAX_VALUES = 240;

    static Optional<FixedRun> of(List<Variable> values, Medium medium) {
        boolean suits = medium.isSlot() && values.size() >= MIN_VALUES && sizeOf(values) >= 0;
        return suits ? Optional.of(new FixedRun(values)) : Optional.empty();
    }

    /** -1 unless the values are primitives, and not too many. */
    static int sizeOf(List<Variable> values) {
        boolean fixed = values.size() <= MAX_VALUES
                && values.stream().allMatch(each -> JavaTypes.of(each.type()).isPrimitive());
        return fixed ? new FixedRun(values).size() : -1;
    }

    int size() {
        return offsetOf(values.size());
    }

    /** Writes the ints of the prefix, and then the values. */
    CodeBlock write(String parcel, Function<Variable, String> valueOf, int... prefix) {
        return CodeBlock.of(
                "$L.beginRun($L);\n$L",
                parcel,
                number(prefix.length * Integer.BYTES + size()),
                fill(parcel, valueOf, prefix));
    }

    /** The same, once the run has begun. */
    CodeBlock fill(String parcel, Function<Variable, String> valueOf, int... prefix) {
        int start = prefix.length * Integer.BYTES;
        CodeBlock.Builder code = CodeBlock.builder();
        for (int i = 0; i < prefix.length; i++) {
            code.add("$L.putInt($L, $L);\n", parcel, number(i * Integer.BYTES), number(prefix[i]));
        }
        for (int i = 0; i < values.size(); i++) {
            TypeName type = typeOf(i);
            String value = valueOf.apply(values.get(i));
            code.add(
                    "$L.put$L($L, $L);\n",
                    parcel,
                    wordFor(type),
                    number(start + offsetOf(i)),
                    type.equals(TypeName.BOOLEAN) ? value + " ? 1 : 0" : value);
        }
        return code.build();
    }

    /** An expression for each value, once the reader has begun the run. */
    List<CodeBlock> read(String parcel) {
        return IntStream.range(0, values.size()).mapToObj(i -> read(parcel, i)).toList();
    }

    private CodeBlock read(String parcel, int index) {
        TypeName type = typeOf(index);
        CodeBlock word = CodeBlock.of("$L.get$L($L)", parcel, wordFor(type), number(offsetOf(index)));
        if (type.equals(TypeName.BOOLEAN)) {
            return CodeBlock.of("$L != 0", word);
        }
        return isNarrow(type) ? CodeBlock.of("($T) $L", type, word) : word;
    }

    private TypeName typeOf(int index) {
        Type type = values.get(index).type();
        return JavaTypes.of(type);
    }

    private int offsetOf(int index) {
        return IntStream.range(0, index)
                .map(i -> List.of(TypeName.LONG, TypeName.DOUBLE).contains(typeOf(i)) ? Long.BYTES : Integer.BYTES)
                .sum();
    }

    private static boolean isNarrow(TypeName type) {
        return List.of(TypeName.BOOLEAN, TypeName.BYTE, TypeName.CHAR, TypeName.SHORT)
                .contains(type);
    }

    private static String wordFor(TypeName type) {
        return isNarrow(type) ? "Int" : JavaTypes.inWords(type);
    }

    /** As text, or JavaPoet would group the digits. */
    static String number(int value) {
        return String.valueOf(value);
    }
}
