package flowproof.engine.lint;

import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.openflow.Match;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.VariableLayout;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Finds the {@link ArrivalFacts}: by a symbolic execution of the whole pipeline, which is exact, if that ends within
 * its limits, and otherwise by the backward analysis.
 */
final class ArrivalAnalysis {
    /** A run of all packets ends soon or never where lookups return, so it gets little room there. */
    private static final int NODES_WITH_RETURNS = 300_000;

    private static final int LOOKUPS_WITH_RETURNS = 20_000;
    private static final int NODES_WITH_JUMPS = 6_000_000;

    private final Pipeline pipeline;
    private final VariableLayout layout;
    private final Theory theory;
    private final ArrivalFacts observed;
    private boolean hasTriedWhole;
    private boolean hasRunWhole;

    ArrivalAnalysis(Pipeline pipeline, VariableLayout layout, Theory theory, ArrivalFacts observed) {
        this.pipeline = pipeline;
        this.layout = layout;
        this.theory = theory;
        this.observed = observed;
    }

    /** Makes the checks that need nothing from the tables' own diagrams, and returns whether it could. */
    boolean start(boolean withUnhit) {
        return runsWhole()
                || check(
                        "loops, and unreachable flows in tables that some jump leads to",
                        facts -> facts.stateLoops(withUnhit));
    }

    void addTies(Map<Integer, List<Match>> overlaps) {
        if (!overlaps.values().stream().allMatch(List::isEmpty) && !runsWhole()) {
            check("ties", facts -> facts.stateTies(overlaps));
        }
    }

    private boolean check(String what, Consumer<GraphFacts> check) {
        try {
            check.accept(new GraphFacts(pipeline, theory, observed));
            return true;
        } catch (LimitExceeded limit) {
            observed.leftOut().add(what + ": " + limit.reason());
            return false;
        }
    }

    private synchronized boolean runsWhole() {
        if (!hasTriedWhole) {
            hasTriedWhole = true;
            boolean returns = pipeline.hasReturns();
            Budget budget = theory.budget();
            Space space = new Space(
                    layout,
                    budget.withMaxNodes(Math.min(budget.maxNodes(), returns ? NODES_WITH_RETURNS : NODES_WITH_JUMPS)));
            try {
                RunFacts run = new RunFacts(pipeline, space, returns ? LOOKUPS_WITH_RETURNS : Integer.MAX_VALUE);
                space.dd().allow(budget.maxNodes());
                run.state(observed);
                hasRunWhole = true;
            } catch (LimitExceeded limit) {
                return false;
            }
        }
        return hasRunWhole;
    }
}
