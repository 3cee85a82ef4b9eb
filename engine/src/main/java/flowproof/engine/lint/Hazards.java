package flowproof.engine.lint;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.Op;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.Rule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;

/** What can be told of loops and ties without following a packet. */
final class Hazards {
    private final Pipeline pipeline;
    private final Map<Integer, Integer> mostLookups = new HashMap<>();
    private final Map<Op, List<Integer>> jumps = new IdentityHashMap<>();

    private Hazards(Pipeline pipeline) {
        this.pipeline = pipeline;
    }

    /** False if the call graph has no cycle, and no path through it comes near a limit on lookups or recirculations. */
    static boolean canLoop(Pipeline pipeline) {
        boolean[] returns = {false};
        pipeline.ruleset()
                .visitActions(action -> returns[0] |= action instanceof Action.Resubmit
                        || action instanceof Action.OutputField
                        || action instanceof Action.Conntrack
                        || action instanceof Action.ToGroup
                        || action.equals(new Action.Output(Ports.TABLE)));
        Hazards hazards = new Hazards(pipeline);
        return returns[0]
                && (hazards.mayJumpUnseen()
                        || pipeline.tables().keySet().stream()
                                .anyMatch(table -> hazards.mostLookups(table) >= Pipeline.MAX_RECIRCULATIONS));
    }

    /** The overlaps are those of the rules that tie, table by table. Values are left out, so that like hosts agree. */
    static SortedSet<Integer> of(Pipeline pipeline, Map<Integer, List<Match>> overlaps) {
        SortedSet<Integer> kinds = new TreeSet<>();
        overlaps.forEach(
                (table, matches) -> matches.forEach(match -> kinds.add(("tie " + table + slots(match)).hashCode())));
        Hazards hazards = new Hazards(pipeline);
        for (Rule rule : canLoop(pipeline) ? pipeline.rules() : List.<Rule>of()) {
            int table = rule.flow().table();
            for (int next : hazards.jumps(rule)) {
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
    private boolean mayJumpUnseen() {
        boolean[] found = {false};
        pipeline.ruleset()
                .visitActions(action ->
                        found[0] |= action instanceof Action.WriteActions || action instanceof Action.OutputField);
        pipeline.ruleset().groups().values().forEach(group -> group.buckets()
                .forEach(bucket ->
                        Action.visit(bucket.actions(), action -> found[0] |= action instanceof Action.ToGroup)));
        return found[0];
    }

    private int mostLookups(int table) {
        Integer known = mostLookups.putIfAbsent(table, Pipeline.MAX_RECIRCULATIONS);
        if (known != null) {
            return known;
        }
        int most = 0;
        for (Rule rule : pipeline.table(table).rules()) {
            most = Math.max(
                    most, jumps(rule).stream().mapToInt(this::mostLookups).sum());
        }
        int count = Math.min(1 + most, Pipeline.MAX_RECIRCULATIONS);
        mostLookups.put(table, count);
        return count;
    }

    private List<Integer> jumps(Rule rule) {
        return jumps.computeIfAbsent(rule.op(), op -> {
            List<Integer> tables = new ArrayList<>();
            Op.visit(op, each -> {
                if (each instanceof Op.Lookup lookup) {
                    tables.add(lookup.table());
                }
            });
            return tables;
        });
    }
}
