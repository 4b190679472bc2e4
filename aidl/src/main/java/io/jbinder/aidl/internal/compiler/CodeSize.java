package io.jbinder.aidl.internal.compiler;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.BreakTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.IfTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.NewArrayTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.SwitchTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TypeCastTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreeScanner;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the bytecode of one generated method from its syntax, and notes what it adds to the constant pool. It
 * knows the constructs that generated code repeats for each field, method or value. In doubt it counts the longer form.
 */
@SuppressWarnings({"NullAway", "VoidUsed"}) // A scanner's methods take and return a null Void.
final class CodeSize extends TreeScanner<Void, Void> {
    /** An opcode and an index or an offset: a field access, a call, a cast, a jump, most constants. */
    private static final int INSTRUCTION = 3;

    /** If one jump goes further, javac makes every jump of the method a long one. */
    private static final int SHORT_JUMP_REACH = Short.MAX_VALUE;

    private static final int LONG_GOTO_EXTRA = 2;
    private static final int LONG_BRANCH_EXTRA = 5;

    private record Local(int slot, String type) {}

    private final ConstantPool pool;
    private final Consumer<ClassTree> innerClasses;
    private final Map<String, Local> locals = new HashMap<>();
    private int slots = 1;
    private long bytes;
    private long longJumpExtra;
    private boolean jumpsFar;
    private int longestChain;

    CodeSize(ConstantPool pool, Consumer<ClassTree> innerClasses) {
        this.pool = pool;
        this.innerClasses = innerClasses;
    }

    long bytes() {
        return bytes + (jumpsFar ? longJumpExtra : 0);
    }

    /** The most operators in one expression, through which javac recurses. */
    int longestChain() {
        return longestChain;
    }

    void addFieldInitializer(VariableTree field) {
        bytes += 1 + INSTRUCTION;
        pool.addMember(field.getName());
        scan(field.getInitializer(), null);
    }

    @Override
    public Void visitVariable(VariableTree variable, Void none) {
        String type = String.valueOf(variable.getType());
        locals.put(variable.getName().toString(), new Local(slots, type));
        slots += type.equals("long") || type.equals("double") ? 2 : 1;
        pool.addText(variable.getName());
        bytes += variable.getInitializer() == null ? 0 : 2;
        return scan(variable.getInitializer(), null);
    }

    @Override
    public Void visitIdentifier(IdentifierTree name, Void none) {
        Local local = locals.get(name.getName().toString());
        if (local != null || name.getName().contentEquals("this")) {
            bytes += local == null || local.slot < 4 ? 1 : 2;
        } else {
            bytes += INSTRUCTION;
            pool.addUse(name.getName());
        }
        return null;
    }

    @Override
    public Void visitMemberSelect(MemberSelectTree select, Void none) {
        bytes += INSTRUCTION;
        pool.addMember(select.getIdentifier());
        if (!isTypeName(select.getExpression())) {
            return scan(select.getExpression(), null);
        }
        pool.addType(select.getExpression());
        pool.addReference(select.toString());
        return null;
    }

    @Override
    public Void visitMethodInvocation(MethodInvocationTree call, Void none) {
        String name;
        if (call.getMethodSelect() instanceof MemberSelectTree select) {
            name = select.getIdentifier().toString();
            Local receiver = select.getExpression() instanceof IdentifierTree variable
                    ? locals.get(variable.getName().toString())
                    : null;
            bytes += receiver != null && receiver.type.contains("Slot") ? 2 : 0; // A call through an interface.
        } else {
            name = call.getMethodSelect().toString();
            bytes++;
            pool.addMember(name);
        }
        bytes += name.matches("(read|create)(Typed|Fixed|Interface).*") ? INSTRUCTION : 0; // The result's cast.
        bytes += name.equals("deepEquals") ? 2 * INSTRUCTION : 0; // Boxing.
        scan(call.getMethodSelect(), null);
        return scan(call.getArguments(), null);
    }

    @Override
    public Void visitLiteral(LiteralTree literal, Void none) {
        Object value = literal.getValue();
        if (value instanceof Integer number && number == number.shortValue()) {
            bytes += sizeOfSmallInt(number);
        } else if (value == null || value instanceof Boolean) {
            bytes++;
        } else {
            bytes += INSTRUCTION;
            pool.addConstant(value);
        }
        return null;
    }

    @Override
    public Void visitNewArray(NewArrayTree array, Void none) {
        List<? extends ExpressionTree> elements = Objects.requireNonNullElse(array.getInitializers(), List.of());
        bytes += INSTRUCTION + sizeOfSmallInt(elements.size());
        int boxing = String.valueOf(array.getType()).equals("Object") ? INSTRUCTION : 0;
        for (int i = 0; i < elements.size(); i++) {
            bytes += 2 + sizeOfSmallInt(i) + boxing;
        }
        scan(array.getDimensions(), null);
        return scan(elements, null);
    }

    @Override
    public Void visitNewClass(NewClassTree creation, Void none) {
        bytes += 1 + 2 * INSTRUCTION;
        pool.addType(creation.getIdentifier());
        if (creation.getClassBody() != null) {
            innerClasses.accept(creation.getClassBody());
        }
        return scan(creation.getArguments(), null);
    }

    /** A loop, since the chain may be too long for this thread's stack as well. */
    @Override
    public Void visitBinary(BinaryTree tree, Void none) {
        int length = 0;
        long start = bytes;
        ExpressionTree left = tree;
        for (; left instanceof BinaryTree binary; left = binary.getLeftOperand()) {
            length++;
            if (binary.getKind() == Tree.Kind.CONDITIONAL_AND || binary.getKind() == Tree.Kind.CONDITIONAL_OR) {
                jump();
            } else if (binary.getKind() != Tree.Kind.LESS_THAN) {
                bytes++;
            }
            scan(binary.getRightOperand(), null);
        }
        jumpsFar |= bytes - start > SHORT_JUMP_REACH;
        longestChain = Math.max(longestChain, length);
        return scan(left, null);
    }

    @Override
    public Void visitIf(IfTree statement, Void none) {
        jump();
        return super.visitIf(statement, null);
    }

    @Override
    public Void visitConditionalExpression(ConditionalExpressionTree expression, Void none) {
        jump();
        jump();
        return super.visitConditionalExpression(expression, null);
    }

    @Override
    public Void visitSwitch(SwitchTree choice, Void none) {
        LongSummaryStatistics labels = choice.getCases().stream()
                .flatMap(branch -> branch.getExpressions().stream())
                .mapToLong(label -> pool.numberOf(label.toString()))
                .summaryStatistics();
        // javac takes a table of the whole range unless that is about five times the labels, and else a list of pairs.
        long range = Math.max(labels.getCount(), labels.getMax() - labels.getMin() + 1);
        bytes += range <= 5 * labels.getCount() - 10 ? 4 * range : 8 * labels.getCount();
        long start = bytes;
        choice.getCases().forEach(branch -> scan(branch.getStatements(), null));
        jumpsFar |= bytes - start > SHORT_JUMP_REACH;
        return scan(choice.getExpression(), null);
    }

    @Override
    public Void visitBreak(BreakTree statement, Void none) {
        bytes += INSTRUCTION;
        longJumpExtra += LONG_GOTO_EXTRA;
        return null;
    }

    @Override
    public Void visitReturn(ReturnTree statement, Void none) {
        bytes++;
        return super.visitReturn(statement, null);
    }

    @Override
    public Void visitAssignment(AssignmentTree assignment, Void none) {
        bytes += assignment.getVariable() instanceof IdentifierTree ? 1 : 0;
        return super.visitAssignment(assignment, null);
    }

    @Override
    public Void visitTypeCast(TypeCastTree cast, Void none) {
        bytes += cast.getExpression() instanceof LiteralTree ? 0 : INSTRUCTION;
        return scan(cast.getExpression(), null);
    }

    private void jump() {
        bytes += INSTRUCTION;
        longJumpExtra += LONG_BRANCH_EXTRA;
    }

    private boolean isTypeName(@Nullable ExpressionTree tree) {
        if (tree instanceof MemberSelectTree select) {
            return isTypeName(select.getExpression());
        }
        return tree instanceof IdentifierTree name
                && !name.getName().contentEquals("this")
                && !locals.containsKey(name.getName().toString());
    }

    private static int sizeOfSmallInt(int value) {
        return value >= -1 && value <= 5 ? 1 : value == (byte) value ? 2 : INSTRUCTION;
    }
}
