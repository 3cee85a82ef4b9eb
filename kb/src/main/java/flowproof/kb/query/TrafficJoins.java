package flowproof.kb.query;

import flowproof.engine.datalog.analysis.Scopes;
import flowproof.engine.datalog.syntax.Literal;
import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.datalog.syntax.Term;
import flowproof.engine.datalog.syntax.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Passes matches sideways into the relations that take one, such as {@code hits}. There are infinitely many matches, so such a
 * relation can be computed only for given ones. Where the match is a variable that the rest of a body binds, a magic rule is
 * added that gathers its values in {@link Goal#WANTED}.
 */
final class TrafficJoins {
    /** Stands in a demand for a match that comes from a join. */
    static final Object JOINED = List.of("joined");

    static final String DECLARATION = ".decl " + Goal.WANTED + "(relation: symbol, traffic: symbol)\n";

    private final Set<String> takingMatches;

    /** The match is the last attribute of a stock relation, and has the name "traffic". */
    TrafficJoins(Syntax syntax) {
        takingMatches = syntax.relations().stream()
                .filter(relation -> Shadowing.isStock(relation.name())
                        && relation.attributes().stream().anyMatch(name -> name.is("traffic")))
                .map(relation -> relation.name().text())
                .collect(Collectors.toSet());
    }

    /** The syntax with the rules for {@link Goal#WANTED}. */
    Syntax addTo(Syntax syntax) {
        List<Syntax.Clause> clauses = new ArrayList<>(syntax.clauses());
        for (Syntax.Clause clause : syntax.clauses()) {
            for (Literal literal : clause.body()) {
                if (literal instanceof Literal.Atom atom && isJoined(atom, clause)) {
                    Token at = atom.token();
                    Token name = new Token(at.kind(), Goal.WANTED, at.file(), at.line(), at.column(), at.sourceLine());
                    clauses.add(new Syntax.Clause(
                            new Literal.Atom(name, List.of(new Term.Text(at, atom.relation()), match(atom)), false),
                            evaluatedBefore(atom, clause)));
                }
            }
        }
        return new Syntax(syntax.types(), syntax.relations(), clauses, syntax.directives(), syntax.logic());
    }

    /** Whether an atom's match is no constant, and gets its values from the rest of the body. */
    boolean isJoined(Literal.Atom atom, Syntax.Clause clause) {
        return isOpen(atom)
                && Scopes.grounded(evaluatedBefore(atom, clause), Set.of())
                        .containsAll(Term.variables(List.of(match(atom)), true));
    }

    /** Whether an atom takes a match, and has none written out. */
    boolean isOpen(Literal literal) {
        return literal instanceof Literal.Atom atom
                && takingMatches.contains(atom.relation())
                && !atom.terms().isEmpty()
                && !(match(atom) instanceof Term.Text);
    }

    /** The literals that can be evaluated before an atom. Atoms with open matches are taken from left to right. */
    private List<Literal> evaluatedBefore(Literal.Atom atom, Syntax.Clause clause) {
        int place = clause.body().indexOf(atom);
        List<Literal> others = IntStream.range(0, clause.body().size())
                .filter(i -> i < place || !isOpen(clause.body().get(i)))
                .mapToObj(clause.body()::get)
                .toList();
        Set<String> bound = Scopes.grounded(others, Set.of());
        return others.stream()
                .filter(other -> Term.variables(other.terms(), true).stream()
                        .allMatch(name -> bound.contains(name) || name.startsWith("_@")))
                .toList();
    }

    private static Term match(Literal.Atom atom) {
        return atom.terms().get(atom.terms().size() - 1);
    }
}
