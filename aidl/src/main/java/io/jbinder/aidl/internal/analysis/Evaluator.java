package io.jbinder.aidl.internal.analysis;

import io.jbinder.aidl.internal.model.Type;
import io.jbinder.aidl.internal.model.Value;
import io.jbinder.aidl.internal.model.Value.Integral;
import io.jbinder.aidl.internal.syntax.AidlParser.EnumeratorContext;
import io.jbinder.aidl.internal.syntax.AidlParser.ExpressionContext;
import io.jbinder.aidl.internal.syntax.AidlParser.MemberContext;
import io.jbinder.aidl.internal.syntax.AidlParser.NameContext;
import io.jbinder.aidl.internal.syntax.AidlParser.OperandContext;
import io.jbinder.aidl.internal.syntax.AidlParser.OperatorContext;
import io.jbinder.aidl.internal.syntax.Diagnostics;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.antlr.v4.runtime.ParserRuleContext;

/** Evaluates constant expressions. An empty result means that an error has been reported. */
final class Evaluator {
    private static final int MAX_DEPTH = 200;

    private final Symbols symbols;
    private final Diagnostics diagnostics;
    private final TypeResolver types;
    private final Map<ParserRuleContext, Optional<Value>> known = new HashMap<>();
    private final Map<EnumeratorContext, Count> counts = new HashMap<>();
    private final Set<ParserRuleContext> underWay = new HashSet<>();
    private int depth;

    /** An enumerator lies so many steps after the last one that was given a value, or else after the first. */
    private record Count(EnumeratorContext from, int steps) {}

    Evaluator(Symbols symbols, Diagnostics diagnostics) {
        this.symbols = symbols;
        this.diagnostics = diagnostics;
        this.types = new TypeResolver(symbols, this, diagnostics);
    }

    /** Types and values need each other: a constant has a type, and an array type a size. */
    TypeResolver types() {
        return types;
    }

    Optional<Value> evaluate(ExpressionContext expression, Type type, Symbol scope) {
        return evaluate(expression, scope)
                .flatMap(value -> attempt(expression, () -> Conversions.convert(value, type)));
    }

    /** The value of one of the owner's {@link Symbol#constants}. */
    Optional<Value> constant(ParserRuleContext constant, Symbol owner) {
        if (owner.kind == Symbol.Kind.UNION_TAG) {
            MemberContext field = (MemberContext) constant;
            int index =
                    owner.members().stream().filter(Symbol::isField).toList().indexOf(field);
            return Optional.of(new Value.Enumerator(owner.name, field.NAME().getText(), new Integral(index, false)));
        }
        Optional<Value> value = known.get(constant);
        if (value != null) {
            return value;
        }
        if (!underWay.add(constant)) {
            diagnostics.error(constant, "this value depends on itself");
            return Optional.empty();
        }
        value = constant instanceof MemberContext member
                ? declared(member, owner)
                : enumerator((EnumeratorContext) constant, owner);
        underWay.remove(constant);
        known.put(constant, value);
        return value;
    }

    private Optional<Value> declared(MemberContext constant, Symbol owner) {
        if (!constant.type().dimension().isEmpty()) {
            diagnostics.error(constant.type(), "a constant cannot be an array; expected a primitive or String");
            return Optional.empty();
        }
        return types.resolve(constant.type(), owner).flatMap(type -> evaluate(constant.expression(), type, owner));
    }

    private Optional<Value> enumerator(EnumeratorContext enumerator, Symbol owner) {
        Count count = countOf(enumerator, owner);
        Optional<Value> base = count.steps() > 0
                ? constant(count.from(), owner)
                : enumerator.expression() == null
                        ? Optional.of(new Integral(0, false))
                        : evaluate(enumerator.expression(), owner);
        Type backing = types.enumType(owner).backing();
        return base.flatMap(value -> attempt(enumerator, () -> {
            Value number = Operators.apply(Conversions.convert(value, backing), "+", new Integral(count.steps(), true));
            return new Value.Enumerator(
                    owner.name, enumerator.NAME().getText(), (Integral) Conversions.convert(number, backing));
        }));
    }

    private Count countOf(EnumeratorContext enumerator, Symbol owner) {
        if (!counts.containsKey(enumerator)) {
            Count count = null;
            for (EnumeratorContext each : owner.enumerators()) {
                count = count == null || each.expression() != null
                        ? new Count(each, 0)
                        : new Count(count.from(), count.steps() + 1);
                counts.put(each, count);
            }
        }
        return counts.getOrDefault(enumerator, new Count(enumerator, 0));
    }

    private Optional<Value> evaluate(ExpressionContext expression, Symbol scope) {
        Iterator<OperandContext> operands = expression.operand().iterator();
        return climb(operands, new ArrayDeque<>(expression.operator()), 0, scope);
    }

    /** Takes operands for as long as the operator between them binds more tightly than {@code above}. */
    private Optional<Value> climb(
            Iterator<OperandContext> operands, Deque<OperatorContext> operators, int above, Symbol scope) {
        Optional<Value> left = operand(operands.next(), scope);
        while (!operators.isEmpty() && Operators.precedence(operators.getFirst().getText()) > above) {
            OperatorContext operator = operators.removeFirst();
            Optional<Value> right = climb(operands, operators, Operators.precedence(operator.getText()), scope);
            left = left.flatMap(a ->
                    right.flatMap(b -> attempt(operator, () -> Operators.apply(a, operator.getText(), b))));
        }
        return left;
    }

    private Optional<Value> operand(OperandContext operand, Symbol scope) {
        if (depth == MAX_DEPTH) {
            diagnostics.error(operand, "constants refer to each other more than " + MAX_DEPTH + " levels deep");
            return Optional.empty();
        }
        depth++;
        Optional<Value> value;
        if (operand.literal != null) {
            value = attempt(operand, () -> Literals.parse(operand.literal));
        } else if (operand.sign != null) {
            value = operand(operand.operand(), scope)
                    .flatMap(inner -> attempt(operand, () -> Operators.apply(operand.sign.getText(), inner)));
        } else if (operand.name() != null) {
            value = reference(operand.name(), scope);
        } else if (operand.array() != null) {
            value = array(operand.array().expression(), scope);
        } else {
            value = evaluate(operand.expression(), scope);
        }
        depth--;
        return value;
    }

    private Optional<Value> array(List<ExpressionContext> expressions, Symbol scope) {
        List<Value> elements = new ArrayList<>();
        expressions.forEach(element -> evaluate(element, scope).ifPresent(elements::add));
        return elements.size() == expressions.size() ? Optional.of(new Value.Array(elements)) : Optional.empty();
    }

    private Optional<Value> reference(NameContext name, Symbol scope) {
        String text = name.getText();
        int dot = text.lastIndexOf('.');
        Symbol owner = dot < 0 ? scope : symbols.resolve(text.substring(0, dot), scope);
        for (; owner != null; owner = dot < 0 ? owner.parent : null) {
            ParserRuleContext constant = owner.constants.get(text.substring(dot + 1));
            if (constant != null) {
                return constant(constant, owner);
            }
        }
        diagnostics.unknown(name, "unknown constant '" + text + "'; expected a constant of this type or Type.NAME");
        return Optional.empty();
    }

    private Optional<Value> attempt(ParserRuleContext at, Computation computation) {
        try {
            return Optional.of(computation.compute());
        } catch (InvalidValue e) {
            diagnostics.error(at, String.valueOf(e.getMessage()));
            return Optional.empty();
        }
    }

    private interface Computation {
        Value compute() throws InvalidValue;
    }
}
