package flowproof.engine.lint;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Threads;
import flowproof.engine.equivalence.Narration;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Ports;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.symbolic.Layout;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.TableDiagrams;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * The dead, ambiguous and wasteful flows of a ruleset, as {@code rules/lint.dl} derives them.
 *
 * @param findings in the order of the file
 * @param leftOut the checks that were not made, and why
 */
public record Lint(List<Finding> findings, List<String> leftOut) {
    public static Lint of(Ruleset ruleset, Dialect dialect, Theory theory) {
        return of(Pipeline.of(ruleset, dialect), true, theory, (table, diagrams) -> {});
    }

    /** Finds every error. It leaves out removable flows, and follows packets through the pipeline only if they could loop or meet a tie. Each table's diagram goes on to the caller, so that it is built only once. */
    public static Lint quick(Pipeline pipeline, Theory theory, BiConsumer<Integer, TableDiagrams> built) {
        return of(pipeline, false, theory, built);
    }

    private static boolean canLoop(Ruleset ruleset) {
        boolean[] returns = {false};
        ruleset.visitActions(action -> returns[0] |= action instanceof Action.Resubmit
                || action instanceof Action.OutputField
                || action instanceof Action.Conntrack
                || action instanceof Action.ToGroup
                || action.equals(new Action.Output(Ports.TABLE)));
        return returns[0];
    }

    private static Lint of(
            Pipeline pipeline, boolean isThorough, Theory theory, BiConsumer<Integer, TableDiagrams> built) {
        Layout layout = Layout.of(List.of(pipeline), Match.ANY);
        Database facts = Theory.facts("lint.dl");
        Map<Integer, List<Match>> overlaps = new HashMap<>();
        Arrived arrived = new Arrived(pipeline);
        Following following = new Following(pipeline, layout, theory, arrived);
        Threads.both(
                () -> {
                    FlowFacts.state(pipeline, facts);
                    pipeline.tables().forEach((id, table) -> {
                        Space space = new Space(layout.orderedFor(table), theory.budget());
                        TableDiagrams diagrams = new TableDiagrams(space, pipeline);
                        TableFacts stated = new TableFacts(space, diagrams, facts);
                        overlaps.put(id, stated.state(id, table));
                        built.accept(id, diagrams);
                        if (isThorough) {
                            stated.stateFallbacks(table);
                        }
                    });
                    return following.addTies(overlaps);
                },
                () -> (isThorough || canLoop(pipeline.ruleset())) && following.start(isThorough));

        arrived.state(facts);

        List<String> leftOut = new ArrayList<>();
        if (isThorough
                && pipeline.tables().values().stream()
                        .anyMatch(table -> !table.conjunctions().isEmpty())) {
            leftOut.add("removable flows in tables with conjunctive matches");
        }
        if (!pipeline.setting().fragment().isEmpty()) {
            leftOut.add("which packets come to "
                    + Narration.tables(pipeline.setting().fragment()) + ", since the dump has no table 0");
        }
        leftOut.addAll(arrived.leftOut());

        Map<List<Object>, List<Database.Row>> grouped = new LinkedHashMap<>();
        for (Database.Row row : theory.derive(facts).rows("finding")) {
            boolean listsFlows = row.text(1).equals("shadowed") || row.text(1).equals("removable");
            if (!pipeline.rules().get(row.number(0)).isLearned() || row.text(1).equals("ambiguous")) {
                grouped.computeIfAbsent(
                                listsFlows ? row.values().subList(0, 2) : row.values(), key -> new ArrayList<>())
                        .add(row);
            }
        }
        return new Lint(
                grouped.values().stream()
                        .map(rows -> Reasons.of(rows, pipeline, arrived))
                        .sorted(Comparator.comparingInt(
                                finding -> finding.origin().line()))
                        .toList(),
                leftOut);
    }
}
