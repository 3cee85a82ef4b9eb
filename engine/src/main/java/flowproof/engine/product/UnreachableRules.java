package flowproof.engine.product;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.product.state.StateVariables;
import flowproof.engine.product.state.SwitchStates;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Finds the rules that no packet can match, from forward invariants of the registers at each lookup. */
public final class UnreachableRules {
    private UnreachableRules() {}

    /** It holds in every state of the switch. A rule that only its headers keep packets from is not found. */
    public static List<Rule> unmatched(Product product) {
        ProductGraph graph = product.graph(SwitchStates.ANY);
        StateVariables variables = product.variables();
        Diagrams dd = variables.dd();
        BitSet selectors = product.selectors();

        // Each register that names a port is followed by itself, since together they would be the square of the ports.
        List<ForwardInvariant> registers = Slots.REGISTERS.stream()
                .filter(slot ->
                        variables.layout().has(slot) && variables.touches(selectors, slot) && !variables.isFlags(slot))
                .filter(slot -> !product.datapaths.register().equals(Optional.of(slot)))
                .map(slot -> new ForwardInvariant(graph, variables.mask(slot::equals)))
                .toList();
        Map<Match, Integer> sets = new HashMap<>();
        Set<Rule> matched = new HashSet<>();

        for (ProductGraph.Visit visit : graph.visits()) {
            int possible = registers.stream()
                    .mapToInt(register -> register.at(visit.node()))
                    .reduce(dd.and(graph.possibleAt(visit.node()), visit.set()), dd::and);
            Set<Slot> known = new HashSet<>(visit.query().slice().knownSlots());
            Map<Match, Boolean> meets = new HashMap<>();
            for (Rule rule : possible == Diagrams.FALSE
                    ? List.<Rule>of()
                    : visit.query().slice().table().rules()) {
                for (Match match : matched.contains(rule) ? List.<Match>of() : rule.anyOf()) {
                    List<Match.Term> terms = new ArrayList<>(match.terms());
                    terms.removeIf(term -> !variables.touches(selectors, term.slot())
                            || (known.contains(term.slot())
                                    && term.mask().bitCount() == term.slot().width()));
                    if (meets.computeIfAbsent(
                            new Match(terms),
                            rough -> dd.meet(
                                    possible,
                                    visit.query()
                                            .view()
                                            .preImage(
                                                    variables, sets.computeIfAbsent(rough, variables.space()::set))))) {
                        matched.add(rule);
                    }
                }
            }
        }
        return product.pipelines.get(0).tables().values().stream()
                .flatMap(table -> table.rules().stream())
                .filter(rule -> !matched.contains(rule))
                .toList();
    }
}
