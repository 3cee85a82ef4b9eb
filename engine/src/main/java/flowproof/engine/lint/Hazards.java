package flowproof.engine.lint;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.CallGraph;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Rule;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * A conservative test, on the call graph and the tables' overlaps alone, of whether a pipeline can loop or meet a tie.
 */
final class Hazards {

    private Hazards() {}

    /** False if the call graph has no cycle, and no path through it comes near a limit on lookups or recirculations. */
    static boolean canLoop(Pipeline pipeline) {
        boolean returns = pipeline.ruleset()
                .hasAction(action -> action instanceof Action.Resubmit
                        || action instanceof Action.OutputField
                        || action instanceof Action.Conntrack
                        || action instanceof Action.ToGroup
                        || action.equals(new Action.Output(Ports.TABLE)));
        CallGraph calls = new CallGraph(pipeline, Pipeline.MAX_RECIRCULATIONS);
        return returns
                && (mayJumpUnseen(pipeline)
                        || pipeline.tables().keySet().stream().anyMatch(calls::mayReachCap));
    }

    /** The overlaps are those of the rules that tie, table by table. Values are left out, so that like hosts agree. */
    static SortedSet<Integer> of(Pipeline pipeline, Map<Integer, List<Match>> overlaps) {
        SortedSet<Integer> kinds = new TreeSet<>();
        overlaps.forEach(
                (table, matches) -> matches.forEach(match -> kinds.add(("tie " + table + slots(match)).hashCode())));
        CallGraph calls = new CallGraph(pipeline, Pipeline.MAX_RECIRCULATIONS);
        for (Rule rule : canLoop(pipeline) ? pipeline.rules() : List.<Rule>of()) {
            int table = rule.flow().table();
            for (int next : calls.callees(rule)) {
                kinds.add(("jump " + table + " " + next
                                + (next <= table ? slots(rule.flow().match()) : ""))
                        .hashCode());
            }
        }
        return kinds;
    }

    private static String slots(Match match) {
        return match.terms().stream().map(Match.Term::slot).toList().toString();
    }

    /** An action set runs its lookups later, a port's number in a field may be TABLE, and groups may chain. */
    private static boolean mayJumpUnseen(Pipeline pipeline) {
        Ruleset ruleset = pipeline.ruleset();
        return ruleset.hasAction(
                        action -> action instanceof Action.WriteActions || action instanceof Action.OutputField)
                || ruleset.withFlows(List.of()).hasAction(Action.ToGroup.class::isInstance);
    }
}
