package io.jbinder.aidl.internal.generator;

import com.palantir.javapoet.CodeBlock;
import java.util.ArrayList;
import java.util.List;

/** Expressions with an operand for each field. Javac recurses once an operator, so a long one is put in brackets. */
final class Chains {
    private static final int MAX_OPERANDS = 64;

    private Chains() {}

    /** The operator must be associative. */
    static CodeBlock join(List<CodeBlock> operands, String operator) {
        if (operands.size() <= MAX_OPERANDS) {
            return CodeBlock.join(operands, operator);
        }
        List<CodeBlock> groups = new ArrayList<>();
        for (int from = 0; from < operands.size(); from += MAX_OPERANDS) {
            List<CodeBlock> group = operands.subList(from, Math.min(operands.size(), from + MAX_OPERANDS));
            groups.add(CodeBlock.of("($L)", join(group, operator)));
        }
        return join(groups, operator);
    }
}
