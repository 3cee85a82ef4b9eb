package flowproof.engine.datalog.syntax;

import flowproof.engine.datalog.syntax.Literal.Atom;
import flowproof.engine.datalog.syntax.Literal.Constraint;
import flowproof.engine.datalog.syntax.Token.Kind;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads bodies, into disjunctive normal form, and terms. */
final class BodyParser {
    private static final int MOST_ALTERNATIVES = 10_000;

    /** The binary operators, those that bind least first. */
    private static final List<Set<String>> LEVELS = List.of(
            Set.of("lor"),
            Set.of("lxor"),
            Set.of("land"),
            Set.of("bor"),
            Set.of("bxor"),
            Set.of("band"),
            Set.of("bshl", "bshr", "bshru"),
            Set.of("+", "-"),
            Set.of("*", "/", "%"));

    private static final Set<String> COMPARISONS = Set.of("=", "!=", "<", "<=", ">", ">=");
    private static final Set<String> AGGREGATES = Set.of("count", "sum", "min", "max");

    private final Cursor in;
    private int wildcards;

    BodyParser(Cursor in) {
        this.in = in;
    }

    List<List<Literal>> disjunction() {
        return in.separated(";", () -> product(in.separated(",", this::factor))).stream()
                .flatMap(List::stream)
                .toList();
    }

    Atom atom() {
        return new Atom(in.word("a relation's name"), in.enclosed(this::term), false);
    }

    private List<List<Literal>> factor() {
        Token first = in.peek();
        if (in.accept("!")) {
            return product(factor().stream()
                    .map(conjunction -> conjunction.stream()
                            .map(literal -> List.of(literal.negate()))
                            .toList())
                    .toList());
        }
        if (in.accept("true") || in.accept("false")) {
            Term zero = new Term.Numeral(first, 0, false);
            return List.of(List.of(new Constraint(first, "=", List.of(zero, zero), first.is("false"))));
        }
        boolean isApplied = first.kind() == Kind.WORD && in.peek(1).is("(");
        if ((first.is("(") || isApplied) && !AGGREGATES.contains(first.text()) && !continuesAsTerm(isApplied ? 1 : 0)) {
            if (in.accept("(")) {
                List<List<Literal>> inner = disjunction();
                in.expect(")");
                return inner;
            }
            Atom atom = atom();
            boolean isTest =
                    (first.is("match") || first.is("contains")) && atom.terms().size() == 2;
            return List.of(List.of(isTest ? new Constraint(first, first.text(), atom.terms(), false) : atom));
        }
        Term left = term();
        if (!COMPARISONS.contains(in.peek().text())) {
            throw in.unexpected("a comparison");
        }
        Token sign = in.next();
        List<Term> terms = sign.text().startsWith(">") ? List.of(term(), left) : List.of(left, term());
        return List.of(
                List.of(new Constraint(sign, sign.text().replace('>', '<').replace("!", ""), terms, sign.is("!="))));
    }

    /** Whether an operator follows the parenthesis that opens so many tokens ahead. */
    private boolean continuesAsTerm(int ahead) {
        int at = ahead;
        int depth = 0;
        do {
            depth += in.peek(at).is("(") ? 1 : in.peek(at).is(")") ? -1 : 0;
        } while (in.peek(at++).kind() != Kind.END && depth > 0);
        String next = in.peek(at).text();
        return COMPARISONS.contains(next)
                || next.equals("^")
                || LEVELS.stream().anyMatch(level -> level.contains(next));
    }

    private List<List<Literal>> product(List<List<List<Literal>>> factors) {
        List<List<Literal>> result = List.of(List.of());
        for (List<List<Literal>> factor : factors) {
            if ((long) result.size() * factor.size() > MOST_ALTERNATIVES) {
                throw Cursor.fault(
                        in.peek(), "this body spreads into more than " + MOST_ALTERNATIVES + " alternatives");
            }
            result = result.stream()
                    .flatMap(left -> factor.stream().map(right -> Stream.concat(left.stream(), right.stream())
                            .toList()))
                    .toList();
        }
        return result;
    }

    private Term term() {
        return binary(0);
    }

    private Term binary(int level) {
        if (level == LEVELS.size()) {
            return unary();
        }
        Term left = binary(level + 1);
        while (LEVELS.get(level).contains(in.peek().text())) {
            Token sign = in.next();
            left = new Term.Call(sign, sign.text(), List.of(left, binary(level + 1)));
        }
        return left;
    }

    private Term unary() {
        Token sign = in.peek();
        if (in.accept("-") || in.accept("bnot") || in.accept("lnot")) {
            Term operand = unary();
            return sign.is("-") && operand instanceof Term.Numeral numeral
                    ? new Term.Numeral(sign, -numeral.value(), numeral.isUnsigned())
                    : new Term.Call(sign, sign.is("-") ? "neg" : sign.text(), List.of(operand));
        }
        Term base = primary();
        return in.peek().is("^") ? new Term.Call(in.next(), "^", List.of(base, unary())) : base;
    }

    private Term primary() {
        if (in.accept("(")) {
            Term inner = term();
            in.expect(")");
            return inner;
        }
        Token token = in.peek();
        switch (token.text()) {
            case "[", "nil" -> throw Cursor.unsupported(token, "records");
            case "$", "autoinc" -> throw Cursor.unsupported(token, "counters and algebraic data types");
            case "@" -> throw Cursor.unsupported(token, "user-defined functors");
            case "mean", "to_float" -> throw Cursor.unsupported(token, "floats");
            default -> {}
        }
        if (token.kind() == Kind.STRING || token.kind() == Kind.NUMBER) {
            return token.kind() == Kind.STRING ? new Term.Text(in.next(), token.value()) : numeral(in.next());
        }
        in.word("a term");
        if (AGGREGATES.contains(token.text()) && !isFunctorCall(token)) {
            return aggregate(token);
        }
        if (token.is("as") && in.accept("(")) {
            Term inner = term();
            in.expect(",");
            Term cast = new Term.Cast(token, inner, in.word("a type").text());
            in.expect(")");
            return cast;
        }
        return in.peek().is("(")
                ? new Term.Call(token, token.text(), in.enclosed(this::term))
                : new Term.Variable(token, token.is("_") ? "_@" + ++wildcards : token.text());
    }

    /** {@code min(a, b)} is the functor, and {@code min (a) : ...} the aggregate. */
    private boolean isFunctorCall(Token name) {
        int start = in.position();
        boolean isCall = name.text().startsWith("m")
                && in.peek().is("(")
                && in.enclosed(this::term).size() > 1;
        in.moveTo(start);
        return isCall;
    }

    private Term aggregate(Token name) {
        Optional<Term> target = name.is("count") ? Optional.empty() : Optional.of(term());
        in.expect(":");
        if (!in.accept("{")) {
            return new Term.Aggregate(name, target, List.of(atom()));
        }
        List<List<Literal>> body = disjunction();
        in.expect("}");
        if (body.size() != 1) {
            throw Cursor.unsupported(name, "disjunctions inside an aggregate");
        }
        return new Term.Aggregate(name, target, body.get(0));
    }

    private static Term numeral(Token token) {
        String digits = token.text().replace("u", "");
        String[] octets = digits.split("\\.", -1);
        if (octets.length == 2) {
            throw Cursor.unsupported(token, "floats");
        }
        int radix = digits.startsWith("0x") ? 16 : digits.startsWith("0b") ? 2 : 10;
        BigInteger value = BigInteger.ZERO;
        for (String octet : octets) {
            value = value.shiftLeft(Byte.SIZE).add(new BigInteger(radix == 10 ? octet : octet.substring(2), radix));
        }
        if (value.bitLength() > Integer.SIZE) {
            throw Cursor.fault(token, "the number does not fit in 32 bits");
        }
        return new Term.Numeral(token, value.longValue(), token.text().endsWith("u"));
    }
}
