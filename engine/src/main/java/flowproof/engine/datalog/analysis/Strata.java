package flowproof.engine.datalog.analysis;

import flowproof.engine.datalog.syntax.Literal;
import flowproof.engine.datalog.syntax.Syntax;
import flowproof.engine.datalog.syntax.Term;
import flowproof.engine.text.Faults;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.alg.connectivity.GabowStrongConnectivityInspector;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultEdge;

/**
 * Stratifies a program. The strata are the strongly connected components of its precedence graph, which has an edge
 * from each relation to those that its rules read. Negation or aggregation within a component has no least model, and
 * is refused.
 */
public final class Strata {
    private Strata() {}

    /** An atom in a body; it is strict if its relation must be complete first. */
    private record Use(Literal.Atom atom, boolean isStrict) {}

    /** Each stratum comes after all that it reads, and lists its relations in the order of their declarations. */
    public static List<Set<String>> of(Set<String> relations, List<Syntax.Clause> clauses, Faults faults) {
        Map<String, List<Use>> uses = uses(clauses);
        Graph<String, DefaultEdge> precedence = new DefaultDirectedGraph<>(null, DefaultEdge::new, false);
        Graphs.addAllVertices(precedence, relations);
        for (String relation : relations) {
            uses.getOrDefault(relation, List.of())
                    .forEach(use -> Graphs.addEdgeWithVertices(
                            precedence, relation, use.atom().relation()));
        }
        List<Set<String>> strata = new ArrayList<>();
        // A path-based search completes each component after all that it can reach.
        for (Set<String> component : new GabowStrongConnectivityInspector<>(precedence).stronglyConnectedSets()) {
            Set<String> stratum = new LinkedHashSet<>(component.size() == 1 ? component : relations);
            stratum.retainAll(component);
            refuseStrictUses(stratum, uses, faults);
            strata.add(stratum);
        }
        return strata;
    }

    private static Map<String, List<Use>> uses(List<Syntax.Clause> clauses) {
        Map<String, List<Use>> uses = new HashMap<>();
        for (Syntax.Clause clause : clauses) {
            List<Use> own = uses.computeIfAbsent(clause.head().relation(), name -> new ArrayList<>());
            gather(clause.body(), false, own);
            clause.terms().stream()
                    .flatMap(term -> Term.walk(term, true))
                    .filter(Term.Aggregate.class::isInstance)
                    .forEach(term -> gather(((Term.Aggregate) term).body(), true, own));
        }
        return uses;
    }

    private static void gather(List<Literal> body, boolean inAggregate, List<Use> uses) {
        for (Literal literal : body) {
            if (literal instanceof Literal.Atom atom) {
                uses.add(new Use(atom, inAggregate || atom.negated()));
            }
        }
    }

    private static void refuseStrictUses(Set<String> stratum, Map<String, List<Use>> uses, Faults faults) {
        stratum.stream()
                .flatMap(name -> uses.getOrDefault(name, List.of()).stream())
                .filter(use -> use.isStrict() && stratum.contains(use.atom().relation()))
                .forEach(use -> faults.add(use.atom()
                        .token()
                        .fault("cannot be stratified: " + use.atom().relation()
                                + " is negated or aggregated in a cycle through " + String.join(", ", stratum))));
    }
}
