package flowproof.engine.datalog;

import flowproof.engine.datalog.syntax.Literal;
import flowproof.engine.datalog.syntax.Term;
import flowproof.engine.diagram.Interner;
import flowproof.engine.text.BadInput;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntBinaryOperator;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** Compiles terms and constraints to functions of the variables' values, with Soufflé's 32-bit arithmetic. */
final class Expressions {
    private static final Set<String> ARITHMETIC = Set.of(
            "+", "-", "*", "/", "%", "^", "band", "bor", "bxor", "bshl", "bshr", "bshru", "land", "lor", "lxor", "bnot",
            "lnot", "min", "max");

    private final Interner<String> symbols;
    private final Typing typing;
    private final ToIntFunction<String> slots;

    /** A value computed from the variables. */
    interface Value {
        int of(int[] variables);
    }

    Expressions(Interner<String> symbols, Typing typing, ToIntFunction<String> slots) {
        this.symbols = symbols;
        this.typing = typing;
        this.slots = slots;
    }

    static boolean isArithmetic(String name) {
        return ARITHMETIC.contains(name);
    }

    Value value(Term term) {
        if (term instanceof Term.Variable variable) {
            int slot = slots.applyAsInt(variable.name());
            return variables -> variables[slot];
        } else if (term instanceof Term.Cast cast) {
            return value(cast.term());
        } else if (term instanceof Term.Call call) {
            return call(call);
        }
        int constant = constant(term);
        return variables -> constant;
    }

    int constant(Term term) {
        return term instanceof Term.Text text ? symbols.id(text.value()) : (int) ((Term.Numeral) term).value();
    }

    Predicate<int[]> test(Literal.Constraint constraint) {
        Value left = value(constraint.terms().get(0));
        Value right = value(constraint.terms().get(1));
        IntBinaryOperator order = order(typing.kind(constraint.terms().get(0)));
        Map<Integer, Pattern> patterns = new HashMap<>();
        Predicate<int[]> holds =
                switch (constraint.operator()) {
                    case "=" -> variables -> left.of(variables) == right.of(variables);
                    case "<" -> variables -> order.applyAsInt(left.of(variables), right.of(variables)) < 0;
                    case "<=" -> variables -> order.applyAsInt(left.of(variables), right.of(variables)) <= 0;
                    case "contains" -> variables -> text(right, variables).contains(text(left, variables));
                    default ->
                        variables -> patterns.computeIfAbsent(left.of(variables), id -> pattern(id, constraint))
                                .matcher(text(right, variables))
                                .matches();
                };
        return constraint.negated() ? holds.negate() : holds;
    }

    IntBinaryOperator order(Kind kind) {
        return switch (kind) {
            case NUMBER -> Integer::compare;
            case UNSIGNED -> Integer::compareUnsigned;
            case SYMBOL -> (a, b) -> symbols.value(a).compareTo(symbols.value(b));
        };
    }

    private Value call(Term.Call call) {
        List<Value> arguments = call.arguments().stream().map(this::value).toList();
        Value first = arguments.isEmpty() ? variables -> symbols.id("") : arguments.get(0);
        Kind from =
                arguments.isEmpty() ? Kind.SYMBOL : typing.kind(call.arguments().get(0));
        return switch (call.name()) {
            case "neg" -> variables -> -first.of(variables);
            case "bnot" -> variables -> ~first.of(variables);
            case "lnot" -> variables -> first.of(variables) == 0 ? 1 : 0;
            case "ord", "itou", "utoi" -> first;
            case "strlen" -> variables -> bytes(first, variables).length;
            case "substr" ->
                variables -> substring(
                        bytes(first, variables),
                        arguments.get(1).of(variables),
                        arguments.get(2).of(variables));
            case "to_string" ->
                from == Kind.SYMBOL
                        ? first
                        : variables -> symbols.id(
                                from == Kind.NUMBER
                                        ? Integer.toString(first.of(variables))
                                        : Integer.toUnsignedString(first.of(variables)));
            case "to_number", "to_unsigned" ->
                from != Kind.SYMBOL ? first : variables -> number(text(first, variables), call);
            default ->
                from == Kind.SYMBOL && !call.name().startsWith("m")
                        ? variables -> concatenate(arguments, variables)
                        : fold(operator(call, from), arguments);
        };
    }

    private static Value fold(IntBinaryOperator operator, List<Value> arguments) {
        return arguments.stream()
                .reduce((left, right) -> variables -> operator.applyAsInt(left.of(variables), right.of(variables)))
                .orElseThrow();
    }

    private IntBinaryOperator operator(Term.Call call, Kind kind) {
        boolean signed = kind == Kind.NUMBER;
        IntBinaryOperator order = order(kind);
        return switch (call.name()) {
            case "+" -> Integer::sum;
            case "-" -> (a, b) -> a - b;
            case "*" -> (a, b) -> a * b;
            case "/" -> (a, b) -> signed ? a / divisor(b, call) : Integer.divideUnsigned(a, divisor(b, call));
            case "%" -> (a, b) -> signed ? a % divisor(b, call) : Integer.remainderUnsigned(a, divisor(b, call));
            case "^" ->
                (a, b) -> (int) (long)
                        (signed
                                ? Math.pow(a, b)
                                : Math.pow((double) Integer.toUnsignedLong(a), (double) Integer.toUnsignedLong(b)));
            case "band" -> (a, b) -> a & b;
            case "bor" -> (a, b) -> a | b;
            case "bxor" -> (a, b) -> a ^ b;
            case "bshl" -> (a, b) -> a << b;
            case "bshr" -> (a, b) -> signed ? a >> b : a >>> b;
            case "bshru" -> (a, b) -> a >>> b;
            case "land" -> (a, b) -> a != 0 && b != 0 ? 1 : 0;
            case "lor" -> (a, b) -> a != 0 || b != 0 ? 1 : 0;
            case "lxor" -> (a, b) -> (a != 0) != (b != 0) ? 1 : 0;
            case "min" -> (a, b) -> order.applyAsInt(a, b) <= 0 ? a : b;
            default -> (a, b) -> order.applyAsInt(a, b) >= 0 ? a : b;
        };
    }

    private static int divisor(int value, Term.Call call) {
        if (value == 0) {
            throw new BadInput(List.of(call.token().fault("division by zero")));
        }
        return value;
    }

    private int concatenate(List<Value> parts, int[] variables) {
        StringBuilder joined = new StringBuilder();
        for (Value part : parts) {
            joined.append(text(part, variables));
        }
        return symbols.id(joined.toString());
    }

    /** Soufflé counts bytes. A start beyond the end gives nothing, and a negative length gives the rest. */
    private int substring(byte[] bytes, int start, int length) {
        boolean isOutside = start < 0 || start > bytes.length;
        return symbols.id(
                isOutside
                        ? ""
                        : new String(
                                bytes,
                                start,
                                length < 0 ? bytes.length - start : Math.min(length, bytes.length - start),
                                StandardCharsets.UTF_8));
    }

    /** As in C, the number is the digits at the start. */
    private static int number(String text, Term.Call call) {
        Matcher digits = Pattern.compile("\\s*([-+]?)(?:0x(\\p{XDigit}{1,8})|0b([01]{1,32})|0*(\\d{1,10}))(?!\\d).*")
                .matcher(text);
        if (digits.matches()) {
            int group = digits.group(2) != null ? 2 : digits.group(3) != null ? 3 : 4;
            long value = Long.parseLong(digits.group(1) + digits.group(group), group == 2 ? 16 : group == 3 ? 2 : 10);
            if (call.name().equals("to_number") ? value == (int) value : value >> Integer.SIZE == 0) {
                return (int) value;
            }
        }
        throw new BadInput(List.of(call.token().fault("\"" + text + "\" is not a number that fits")));
    }

    private Pattern pattern(int symbol, Literal.Constraint at) {
        try {
            // Java spells the classes of POSIX, such as [:digit:], in its own way.
            return Pattern.compile(Pattern.compile("\\[:([a-z])([a-z]+):]")
                    .matcher(symbols.value(symbol))
                    .replaceAll(name -> {
                        String rest = name.group(2).equals("digit") ? "Digit" : name.group(2);
                        return "\\\\p{" + name.group(1).toUpperCase(Locale.ROOT) + rest + "}";
                    }));
        } catch (PatternSyntaxException e) {
            throw new BadInput(List.of(
                    at.token().fault("\"" + e.getPattern() + "\" is not a regular expression: " + e.getDescription())));
        }
    }

    private String text(Value value, int[] variables) {
        return symbols.value(value.of(variables));
    }

    private byte[] bytes(Value value, int[] variables) {
        return text(value, variables).getBytes(StandardCharsets.UTF_8);
    }
}
