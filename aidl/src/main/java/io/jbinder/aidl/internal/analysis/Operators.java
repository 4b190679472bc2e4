package io.jbinder.aidl.internal.analysis;

import io.jbinder.aidl.internal.model.Value;
import io.jbinder.aidl.internal.model.Value.Floating;
import io.jbinder.aidl.internal.model.Value.Integral;
import io.jbinder.aidl.internal.model.Value.Text;

/** The operators of constant expressions: those of C, except that overflow is an error. */
final class Operators {
    /** The most that a class file can hold, in bytes. */
    static final int MAX_STRING_LENGTH = 65_534;

    private Operators() {}

    static int precedence(String operator) {
        return switch (operator) {
            case "||" -> 1;
            case "&&" -> 2;
            case "|" -> 3;
            case "^" -> 4;
            case "&" -> 5;
            case "==", "!=" -> 6;
            case "<", ">", "<=", ">=" -> 7;
            case "<<", ">>" -> 8;
            case "+", "-" -> 9;
            default -> 10;
        };
    }

    static Value apply(String operator, Value operand) throws InvalidValue {
        Value value = numeric(operand);
        if (value instanceof Integral number) {
            return switch (operator) {
                case "!" -> Integral.of(number.value() == 0);
                case "~" -> new Integral(~number.value(), number.isLong());
                default -> integral(new Integral(0, false), operator, number);
            };
        }
        if (value instanceof Floating number && "+-".contains(operator)) {
            return operator.equals("-") ? new Floating(-number.value()) : number;
        }
        throw new InvalidValue("'" + operator + "' cannot be applied to " + describe(value));
    }

    static Value apply(Value leftOperand, String operator, Value rightOperand) throws InvalidValue {
        Value left = numeric(leftOperand);
        Value right = numeric(rightOperand);
        if (left instanceof Integral a && right instanceof Integral b) {
            return integral(a, operator, b);
        }
        if (left instanceof Text a && right instanceof Text b && operator.equals("+")) {
            if (a.value().length() + b.value().length() > MAX_STRING_LENGTH) {
                throw new InvalidValue("a string is limited to " + MAX_STRING_LENGTH + " bytes");
            }
            return new Text(a.value() + b.value());
        }
        if (floating(left) instanceof Floating a
                && floating(right) instanceof Floating b
                && "+-*/".contains(operator)) {
            return new Floating(
                    switch (operator) {
                        case "+" -> a.value() + b.value();
                        case "-" -> a.value() - b.value();
                        case "*" -> a.value() * b.value();
                        default -> a.value() / b.value();
                    });
        }
        throw new InvalidValue("'" + operator + "' cannot be applied to " + describe(left) + " and " + describe(right));
    }

    /** An enumerator counts as its number. */
    static Value numeric(Value value) {
        return value instanceof Value.Enumerator enumerator ? enumerator.number() : value;
    }

    static Value floating(Value value) {
        return value instanceof Integral number ? new Floating((double) number.value()) : value;
    }

    static String describe(Value value) {
        if (value instanceof Integral number) {
            return "the number " + number.value();
        }
        if (value instanceof Floating number) {
            return "the number " + number.value();
        }
        if (value instanceof Value.Enumerator enumerator) {
            return enumerator.owner().simpleName() + "." + enumerator.name();
        }
        return value instanceof Text ? "a string" : value instanceof Value.Char ? "a character" : "an array";
    }

    private static Integral integral(Integral left, String operator, Integral right) throws InvalidValue {
        long a = left.value();
        long b = right.value();
        boolean isLong = left.isLong() || right.isLong();
        return switch (operator) {
            case "||" -> Integral.of(a != 0 || b != 0);
            case "&&" -> Integral.of(a != 0 && b != 0);
            case "==" -> Integral.of(a == b);
            case "!=" -> Integral.of(a != b);
            case "<" -> Integral.of(a < b);
            case ">" -> Integral.of(a > b);
            case "<=" -> Integral.of(a <= b);
            case ">=" -> Integral.of(a >= b);
            case "|" -> new Integral(a | b, isLong);
            case "^" -> new Integral(a ^ b, isLong);
            case "&" -> new Integral(a & b, isLong);
            case "<<", ">>" -> shift(a, operator.equals("<<") ? b : -b, isLong);
            default -> arithmetic(a, operator, b, isLong);
        };
    }

    /** A negative distance shifts the other way. */
    private static Integral shift(long value, long leftBy, boolean isLong) throws InvalidValue {
        int bits = isLong ? Long.SIZE : Integer.SIZE;
        if (leftBy >= bits || leftBy <= -bits) {
            throw new InvalidValue(
                    "expected a shift by less than " + bits + " bits" + (isLong ? "" : "; 1L is a long"));
        }
        long shifted = leftBy < 0 ? value >> -leftBy : value << leftBy;
        return new Integral(isLong ? shifted : (int) shifted, isLong);
    }

    private static Integral arithmetic(long a, String operator, long b, boolean isLong) throws InvalidValue {
        if (b == 0 && "/%".contains(operator)) {
            throw new InvalidValue("division by zero");
        }
        try {
            long result = switch (operator) {
                case "+" -> Math.addExact(a, b);
                case "-" -> Math.subtractExact(a, b);
                case "*" -> Math.multiplyExact(a, b);
                case "/" -> b == -1 ? Math.negateExact(a) : a / b;
                default -> a % b;
            };
            return new Integral(isLong ? result : Math.toIntExact(result), isLong);
        } catch (ArithmeticException e) {
            throw new InvalidValue(
                    a + " " + operator + " " + b + " overflows " + (isLong ? "a long" : "an int; 1L is a long"));
        }
    }
}
