package flowproof.engine.datalog.analysis;

import flowproof.engine.datalog.syntax.Literal;
import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.datalog.syntax.Term;
import flowproof.engine.text.Faults;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Orders relations by their strongly connected components (Tarjan), and refuses negation or aggregation in a cycle. */
public final class Strata {
    private final Map<String, List<Use>> uses = new HashMap<>();
    private final Map<String, Integer> entered = new HashMap<>();
    private final Deque<String> open = new ArrayDeque<>();
    private final List<Set<String>> strata = new ArrayList<>();

    /** An atom in a body; it is strict if its relation must be complete first. */
    private record Use(Literal.Atom atom, boolean isStrict) {}

    private Strata() {}

    public static List<Set<String>> of(Set<String> relations, List<Syntax.Clause> clauses, Faults faults) {
        Strata order = new Strata();
        for (Syntax.Clause clause : clauses) {
            List<Use> own = order.uses.computeIfAbsent(clause.head().relation(), name -> new ArrayList<>());
            gather(clause.body(), false, own);
            clause.terms().stream()
                    .flatMap(term -> Term.walk(term, true))
                    .filter(Term.Aggregate.class::isInstance)
                    .forEach(term -> gather(((Term.Aggregate) term).body(), true, own));
        }
        relations.forEach(order::visit);
        for (Set<String> stratum : order.strata) {
            stratum.stream()
                    .flatMap(name -> order.uses.getOrDefault(name, List.of()).stream())
                    .filter(use -> use.isStrict() && stratum.contains(use.atom().relation()))
                    .forEach(use -> faults.add(use.atom()
                            .token()
                            .fault("cannot be stratified: " + use.atom().relation()
                                    + " is negated or aggregated in a cycle through " + String.join(", ", stratum))));
        }
        return order.strata;
    }

    private static void gather(List<Literal> body, boolean inAggregate, List<Use> uses) {
        for (Literal literal : body) {
            if (literal instanceof Literal.Atom atom) {
                uses.add(new Use(atom, inAggregate || atom.negated()));
            }
        }
    }

    /** Returns the earliest open relation that this one reaches. */
    private int visit(String relation) {
        Integer known = entered.putIfAbsent(relation, entered.size());
        if (known != null) {
            return known;
        }
        int own = entered.size() - 1;
        int lowest = own;
        open.push(relation);
        for (Use use : uses.getOrDefault(relation, List.of())) {
            lowest = Math.min(lowest, visit(use.atom().relation()));
        }
        if (lowest == own) {
            Set<String> stratum = new LinkedHashSet<>();
            while (!stratum.contains(relation)) {
                entered.put(open.element(), Integer.MAX_VALUE);
                stratum.add(open.pop());
            }
            strata.add(stratum);
        }
        return lowest;
    }
}
