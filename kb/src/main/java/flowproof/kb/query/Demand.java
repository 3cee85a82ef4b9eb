package flowproof.kb.query;

import flowproof.engine.datalog.syntax.Literal;
import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.datalog.syntax.Term;
import flowproof.engine.text.BadInput;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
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
    /** This demand, and those that it makes through the rules, transitively. */
    Set<Demand> closure(Syntax syntax) {
        TrafficJoins joins = new TrafficJoins(syntax);
        Set<Demand> found = new LinkedHashSet<>();
        for (Deque<Demand> open = new ArrayDeque<>(List.of(this)); !open.isEmpty(); ) {
            Demand demand = open.pop();
            if (found.add(demand)) {
                syntax.clauses().stream()
                        .filter(clause -> clause.head().relation().equals(demand.relation))
                        .forEach(clause -> open.addAll(demand.through(clause, joins)));
            }
        }
        return found;
    }

    static Demand of(Literal.Atom atom, Map<String, Object> bound) {
        return new Demand(
                atom.relation(),
                atom.terms().stream().map(term -> constant(term, bound)).toList());
    }

    /** The demand of an atom as a proof shows it. */
    public static Demand parse(String atom) {
        return of(
                Syntax.parse("proof", atom + ".", (from, name) -> Optional.empty())
                        .clauses()
                        .get(0)
                        .head(),
                Map.of());
    }

    /** Whether its match comes from a join. */
    public boolean isJoined() {
        return constants.contains(Optional.of(TrafficJoins.JOINED));
    }

    /** The same with a match in its last place. */
    public Demand with(Object match) {
        List<Optional<Object>> all = new ArrayList<>(constants);
        all.set(all.size() - 1, Optional.of(match));
        return new Demand(relation, all);
    }

    /**
     * Marks a match that comes from a join, and refuses one that nothing in the clause binds. Computing no facts for such a
     * match would read as "no".
     */
    private Demand checked(Literal.Atom atom, Syntax.Clause clause, TrafficJoins joins) {
        if (!joins.isOpen(atom) || constants.get(constants.size() - 1).isPresent()) {
            return this;
        }
        boolean isInBody = clause.body().contains(atom);
        if (isInBody && joins.isJoined(atom, clause)) {
            return with(TrafficJoins.JOINED);
        }
        Term match = atom.terms().get(atom.terms().size() - 1);
        boolean isHandedUp = !clause.head().relation().equals(Goal.ANSWER)
                && !Collections.disjoint(
                        Term.variables(clause.head().terms(), false), Term.variables(List.of(match), true));
        if (!(match instanceof Term.Variable variable) || isHandedUp || !(isInBody || variable.isWildcard())) {
            throw new BadInput(List.of(match.token()
                    .fault(relation + " needs its match written out here, or given by another atom of this body")));
        }
        return this;
    }

    public Optional<String> text(int column) {
        return constants.get(column).map(Object::toString);
    }

    private List<Demand> through(Syntax.Clause clause, TrafficJoins joins) {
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
                .forEach(atom ->
                        demands.add(of((Literal.Atom) atom, bound).checked((Literal.Atom) atom, clause, joins)));
        // An aggregate's variable may hide one of the rule, so nothing is passed into it.
        clause.terms().stream()
                .flatMap(term -> Term.walk(term, true))
                .filter(Term.Aggregate.class::isInstance)
                .flatMap(term -> ((Term.Aggregate) term).body().stream())
                .filter(Literal.Atom.class::isInstance)
                .forEach(atom ->
                        demands.add(of((Literal.Atom) atom, Map.of()).checked((Literal.Atom) atom, clause, joins)));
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
