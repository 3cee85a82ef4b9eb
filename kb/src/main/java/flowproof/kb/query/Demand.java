package flowproof.kb.query;

import flowproof.engine.datalog.syntax.Literal;
import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.datalog.syntax.Term;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The facts of a relation that an answer may rest on: those with the given constants. Constants are passed down from the
 * goal through the rules, so that only the facts which are asked about are read or computed.
 */
public record Demand(String relation, List<Optional<Object>> constants) {
    /** All that follows from this one. */
    Set<Demand> closure(Syntax syntax) {
        Set<Demand> found = new LinkedHashSet<>();
        for (Deque<Demand> open = new ArrayDeque<>(List.of(this)); !open.isEmpty(); ) {
            Demand demand = open.pop();
            if (found.add(demand)) {
                syntax.clauses().stream()
                        .filter(clause -> clause.head().relation().equals(demand.relation))
                        .forEach(clause -> open.addAll(demand.through(clause)));
            }
        }
        return found;
    }

    static Demand of(Literal.Atom atom, Map<String, Object> bound) {
        return new Demand(
                atom.relation(),
                atom.terms().stream().map(term -> constant(term, bound)).toList());
    }

    public Optional<String> text(int column) {
        return constants.get(column).map(Object::toString);
    }

    private List<Demand> through(Syntax.Clause clause) {
        Map<String, Object> bound = new HashMap<>();
        for (int i = 0; i < constants.size(); i++) {
            if (clause.head().terms().get(i) instanceof Term.Variable variable) {
                constants.get(i).ifPresent(value -> bound.put(variable.name(), value));
            }
        }
        for (Literal literal : clause.body()) {
            for (int i = 0; literal instanceof Literal.Constraint test && test.isEquation() && i < 2; i++) {
                if (test.terms().get(i) instanceof Term.Variable variable) {
                    constant(test.terms().get(1 - i), bound)
                            .ifPresent(value -> bound.putIfAbsent(variable.name(), value));
                }
            }
        }
        List<Demand> demands = new ArrayList<>();
        clause.body().stream()
                .filter(Literal.Atom.class::isInstance)
                .forEach(atom -> demands.add(of((Literal.Atom) atom, bound)));
        // An aggregate's variable may hide one of the rule, so nothing is passed into it.
        clause.terms().stream()
                .flatMap(term -> Term.walk(term, true))
                .filter(Term.Aggregate.class::isInstance)
                .flatMap(term -> ((Term.Aggregate) term).body().stream())
                .filter(Literal.Atom.class::isInstance)
                .forEach(atom -> demands.add(of((Literal.Atom) atom, Map.of())));
        return demands;
    }

    private static Optional<Object> constant(Term term, Map<String, Object> bound) {
        if (term instanceof Term.Variable variable) {
            return Optional.ofNullable(bound.get(variable.name()));
        }
        return term instanceof Term.Text text
                ? Optional.of(text.value())
                : term instanceof Term.Numeral numeral ? Optional.of((int) numeral.value()) : Optional.empty();
    }
}
