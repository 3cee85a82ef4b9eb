package flowproof.kb.query;

import flowproof.engine.datalog.syntax.Literal;
import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.datalog.syntax.Term;
import flowproof.engine.datalog.syntax.Token;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Rewrites a program so that it compares values of type {@code Size} as numbers. They are symbols, since they can pass 32 bits or
 * be "any". The type is propagated from bodies to heads, and each side of an inequality becomes a key that sorts as the size does.
 */
final class SizeComparisons {
    private static final String TYPE = "Size";
    /** Added to the length of a size, so that all lengths have equally many digits and sort as text. */
    private static final int PADDING = 1_000_000;

    private final Map<String, Set<Integer>> columns = new HashMap<>();

    private SizeComparisons() {}

    static Syntax asNumbers(Syntax syntax) {
        SizeComparisons sizes = new SizeComparisons();
        for (Syntax.Declaration relation : syntax.relations()) {
            IntStream.range(0, relation.types().size())
                    .filter(column -> relation.types().get(column).is(TYPE))
                    .forEach(column -> sizes.add(relation.name().text(), column));
        }
        for (boolean hasGrown = true; hasGrown; ) {
            hasGrown = false;
            for (Syntax.Clause clause : syntax.clauses()) {
                Set<String> known = sizes.variables(clause.body(), Set.of());
                for (int column = 0; column < clause.head().terms().size(); column++) {
                    hasGrown |= isSize(clause.head().terms().get(column), known)
                            && sizes.add(clause.head().relation(), column);
                }
            }
        }
        List<Syntax.Clause> clauses = syntax.clauses().stream()
                .map(clause -> new Syntax.Clause(clause.head(), sizes.rewritten(clause.body(), Set.of())))
                .toList();
        return new Syntax(syntax.types(), syntax.relations(), clauses, syntax.directives(), syntax.logic());
    }

    private boolean add(String relation, int column) {
        return columns.computeIfAbsent(relation, unused -> new HashSet<>()).add(column);
    }

    private Set<String> variables(List<Literal> body, Set<String> outer) {
        Set<String> found = new HashSet<>(outer);
        for (Literal literal : body) {
            for (int column = 0;
                    literal instanceof Literal.Atom atom
                            && column < atom.terms().size();
                    column++) {
                if (holdsSize(atom, column) && atom.terms().get(column) instanceof Term.Variable variable) {
                    found.add(variable.name());
                }
            }
        }
        return found;
    }

    private boolean holdsSize(Literal.Atom atom, int column) {
        return columns.getOrDefault(atom.relation(), Set.of()).contains(column);
    }

    private List<Literal> rewritten(List<Literal> body, Set<String> outer) {
        Set<String> known = variables(body, outer);
        return body.stream().map(literal -> rewritten(literal, known)).toList();
    }

    private Literal rewritten(Literal literal, Set<String> known) {
        if (literal instanceof Literal.Atom atom) {
            List<Term> terms = IntStream.range(0, atom.terms().size())
                    .mapToObj(column -> holdsSize(atom, column)
                            ? quoted(atom.terms().get(column))
                            : atom.terms().get(column))
                    .toList();
            return new Literal.Atom(atom.token(), terms, atom.negated());
        }
        Literal.Constraint test = (Literal.Constraint) literal;
        boolean comparesSizes = test.terms().stream().anyMatch(term -> isSize(term, known));
        List<Term> terms = test.terms().stream()
                .map(term -> term instanceof Term.Aggregate whole
                        ? new Term.Aggregate(whole.token(), whole.target(), rewritten(whole.body(), known))
                        : term)
                .map(term -> !comparesSizes ? term : test.operator().startsWith("<") ? key(term, known) : quoted(term))
                .toList();
        return new Literal.Constraint(test.token(), test.operator(), terms, test.negated());
    }

    private static boolean isSize(Term term, Set<String> known) {
        return term instanceof Term.Variable variable && known.contains(variable.name());
    }

    private static Term quoted(Term term) {
        return term instanceof Term.Numeral numeral
                ? new Term.Text(term.token(), Long.toString(numeral.value()))
                : term;
    }

    /** A symbol that sorts as the size does: "any" after all digits, and those by their number and then by their text. */
    private static Term key(Term term, Set<String> known) {
        Token at = term.token();
        Term text =
                isSize(term, known) || quoted(term) instanceof Term.Text ? quoted(term) : call(at, "to_string", term);
        Term initial = call(at, "substr", text, new Term.Numeral(at, 0, false), new Term.Numeral(at, 1, false));
        Term length = call(at, "+", new Term.Numeral(at, PADDING, false), call(at, "strlen", text));
        return call(at, "cat", call(at, "max", initial, new Term.Text(at, "9")), call(at, "to_string", length), text);
    }

    private static Term call(Token at, String name, Term... arguments) {
        return new Term.Call(at, name, List.of(arguments));
    }
}
