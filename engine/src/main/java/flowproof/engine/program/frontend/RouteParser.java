package flowproof.engine.program.frontend;

import flowproof.engine.program.Place;
import flowproof.engine.program.frontend.Expression.Operation;
import flowproof.engine.program.frontend.RouteLexer.Word;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Faults;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Reads the part of Python's syntax that routing programs use. */
final class RouteParser {
    private static final List<Set<String>> LEVELS = List.of(
            Set.of("|"), Set.of("^"), Set.of("&"), Set.of("<<", ">>"), Set.of("+", "-"), Set.of("*", "//", "%"));
    private static final Set<String> COMPARISONS = Set.of("==", "!=", "<", "<=", ">", ">=", "in", "not", "is");
    private static final Set<String> UNSUPPORTED = Set.of(
            "while",
            "break",
            "continue",
            "import",
            "from",
            "class",
            "lambda",
            "try",
            "with",
            "global",
            "yield",
            "raise",
            "assert",
            "del");

    private final List<Word> words;
    private final Faults faults = new Faults();
    private int at;

    private RouteParser(List<Word> words) {
        this.words = words;
    }

    static List<Statement> parse(List<Word> words) {
        RouteParser parser = new RouteParser(words);
        List<Statement> statements = parser.statements(RouteLexer.END);
        parser.faults.check();
        return statements;
    }

    /** After a fault it goes on with the next line, and with the block below it if there is one. */
    private List<Statement> statements(String end) {
        List<Statement> statements = new ArrayList<>();
        while (!accept(end) && !peek().text().equals(RouteLexer.END)) {
            try {
                statements.addAll(statement());
            } catch (BadInput bad) {
                bad.faults().forEach(faults::add);
                while (!peek().text().equals(RouteLexer.END) && !accept(RouteLexer.NEWLINE)) {
                    at++;
                }
                if (accept(RouteLexer.INDENT)) {
                    statements(RouteLexer.DEDENT);
                }
            }
        }
        return statements;
    }

    private List<Statement> block() {
        expect(":");
        if (!accept(RouteLexer.NEWLINE)) {
            return statement();
        }
        expect(RouteLexer.INDENT);
        return statements(RouteLexer.DEDENT);
    }

    private List<Statement> statement() {
        Place place = peek().place();
        if (accept("if")) {
            return branch();
        } else if (accept("def")) {
            Expression.Name name = name();
            List<Optional<Expression>> domains = new ArrayList<>();
            expect("(");
            List<Expression.Name> parameters = items(")", () -> {
                Expression.Name parameter = name();
                domains.add(accept(":") ? Optional.of(expression()) : Optional.empty());
                return parameter;
            });
            return List.of(new Statement.Define(name, parameters, domains, block()));
        } else if (accept("for")) {
            List<String> names = names();
            expect("in");
            return List.of(new Statement.Loop(names, expression(), block()));
        }
        List<Statement> simple = List.of();
        if (accept("return")) {
            simple = List.of(new Statement.Return(
                    peek().text().equals(RouteLexer.NEWLINE) ? new Expression.Name(place, "None") : tuple()));
        } else if (!accept("pass")) {
            List<String> names = names();
            String sign = peek().text();
            boolean updates = names.size() == 1 && sign.matches("(<<|>>|//|[-+*%&|^])=");
            expect(updates ? sign : "=");
            Expression value = tuple();
            simple = List.of(new Statement.Assign(
                    names,
                    updates
                            ? new Operation(
                                    place,
                                    sign.replace("=", ""),
                                    List.of(new Expression.Name(place, names.get(0)), value))
                            : value));
        }
        expect(RouteLexer.NEWLINE);
        return simple;
    }

    private List<Statement> branch() {
        return List.of(new Statement.Branch(
                expression(), block(), accept("elif") ? branch() : accept("else") ? block() : List.of()));
    }

    private List<String> names() {
        List<String> names = new ArrayList<>();
        do {
            names.add(name().name());
        } while (accept(","));
        return names;
    }

    private Expression tuple() {
        List<Expression> parts = new ArrayList<>();
        do {
            parts.add(expression());
        } while (accept(","));
        return parts.size() == 1 ? parts.get(0) : new Operation(parts.get(0).place(), "tuple", parts);
    }

    private Expression expression() {
        Expression value = logical("or");
        if (!accept("if")) {
            return value;
        }
        Expression test = logical("or");
        expect("else");
        return new Operation(value.place(), "if", List.of(test, value, expression()));
    }

    private Expression logical(String operator) {
        Expression left = operator.equals("or") ? logical("and") : comparison();
        return accept(operator) ? new Operation(left.place(), operator, List.of(left, logical(operator))) : left;
    }

    private Expression comparison() {
        Place start = peek().place();
        if (accept("not")) {
            return new Operation(start, "not", List.of(comparison()));
        }
        Expression left = binary(0);
        Expression chain = null;
        while (COMPARISONS.contains(peek().text())) {
            Word sign = words.get(at++);
            boolean negated = sign.text().equals("not") || (sign.text().equals("is") && accept("not"));
            if (sign.text().equals("not")) {
                expect("in");
            }
            Expression right = binary(0);
            Expression test = new Operation(
                    sign.place(),
                    sign.text().equals("not") ? "in" : sign.text().replace("is", "=="),
                    List.of(left, right));
            test = negated ? new Operation(sign.place(), "not", List.of(test)) : test;
            chain = chain == null ? test : new Operation(sign.place(), "and", List.of(chain, test));
            left = right;
        }
        return chain == null ? left : chain;
    }

    private Expression binary(int level) {
        Expression left = level == LEVELS.size() ? unary() : binary(level + 1);
        while (level < LEVELS.size() && LEVELS.get(level).contains(peek().text())) {
            Word sign = words.get(at++);
            left = new Operation(sign.place(), sign.text(), List.of(left, binary(level + 1)));
        }
        return left;
    }

    private Expression unary() {
        Word sign = peek();
        if (accept("-") || accept("~")) {
            return new Operation(
                    sign.place(),
                    "-",
                    List.of(
                            new Expression.Given(
                                    sign.place(), BigInteger.valueOf(sign.text().equals("-") ? 0 : -1)),
                            unary()));
        }
        Expression value = primary();
        while (accept("(") || accept("[") || accept(".")) {
            List<String> keywords = new ArrayList<>();
            List<Expression> arguments = new ArrayList<>();
            if (words.get(at - 1).text().equals(".")) {
                // A method is a built-in function, whose first argument is the object.
                keywords.add("");
                arguments.add(value);
                value = new Expression.Name(value.place(), "." + name().name());
                expect("(");
            }
            arguments.addAll(items(words.get(at - 1).text().equals("(") ? ")" : "]", () -> {
                boolean isNamed =
                        at + 1 < words.size() && words.get(at + 1).text().equals("=");
                keywords.add(isNamed ? name().name() : "");
                at += isNamed ? 1 : 0;
                return expression();
            }));
            value = new Expression.Apply(value.place(), value, keywords, arguments);
        }
        return accept("**") ? new Operation(sign.place(), "**", List.of(value, unary())) : value;
    }

    private Expression primary() {
        Word first = peek();
        if (first.value().isPresent()) {
            at++;
            return new Expression.Given(first.place(), first.value().get());
        } else if (accept("(") || accept("[")) {
            List<Expression> parts = items(first.text().equals("(") ? ")" : "]", this::expression);
            boolean onlyGroups = first.text().equals("(")
                    && parts.size() == 1
                    && !words.get(at - 2).text().equals(",");
            return onlyGroups ? parts.get(0) : new Operation(first.place(), "tuple", parts);
        } else if (accept("{")) {
            List<List<Expression>> parts = items("}", () -> {
                Expression key = expression();
                return accept(":") ? List.of(key, expression()) : List.of(key);
            });
            if (parts.stream().map(List::size).distinct().count() > 1) {
                throw first.place().fault("this is partly a set and partly a map");
            }
            return new Operation(
                    first.place(),
                    parts.isEmpty() || parts.get(0).size() == 2 ? "dict" : "set",
                    parts.stream().flatMap(List::stream).toList());
        }
        return name();
    }

    private <T> List<T> items(String close, Supplier<T> item) {
        List<T> items = new ArrayList<>();
        while (!accept(close)) {
            items.add(item.get());
            if (!accept(",")) {
                expect(close);
                break;
            }
        }
        return items;
    }

    private Expression.Name name() {
        Word word = peek();
        if (!word.text().matches("[A-Za-z_]\\w*") || UNSUPPORTED.contains(word.text())) {
            throw word.place()
                    .fault(
                            UNSUPPORTED.contains(word.text())
                                    ? "'" + word.text() + "' is not supported"
                                    : "expected a name or a value, not " + shown(word.text()));
        }
        at++;
        return new Expression.Name(word.place(), word.text());
    }

    private Word peek() {
        return words.get(Math.min(at, words.size() - 1));
    }

    private boolean accept(String text) {
        boolean found = peek().text().equals(text);
        at += found ? 1 : 0;
        return found;
    }

    private void expect(String text) {
        if (!accept(text)) {
            throw peek().place().fault("expected " + shown(text) + ", not " + shown(peek().text()));
        }
    }

    private static String shown(String text) {
        return text.contains(" ") ? text : "'" + text + "'";
    }
}
