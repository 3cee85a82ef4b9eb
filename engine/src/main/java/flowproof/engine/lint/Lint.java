package flowproof.engine.lint;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.interpreter.Interpreter;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Origin;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Ports;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.Table;
import flowproof.engine.symbolic.Arrivals;
import flowproof.engine.symbolic.Behaviour;
import flowproof.engine.symbolic.Examples;
import flowproof.engine.symbolic.Executor;
import flowproof.engine.symbolic.Layout;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.TableDiagrams;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/**
 * The dead, ambiguous and wasteful flows of a ruleset, as {@code rules/lint.dl} derives them.
 *
 * @param findings in the order of the file
 * @param leftOut the checks that were not made, and why
 */
public record Lint(List<Finding> findings, List<String> leftOut) {
    /** Beyond these, following every packet through the whole pipeline takes too long to be worth waiting for. */
    private static final int MOST_FOLLOWED_RULES = 20_000;

    private static final int MOST_FOLLOWING_NODES = 6_000_000;
    private static final int MOST_NAMED = 3;

    public static Lint of(Ruleset ruleset, Dialect dialect, Theory theory) {
        return of(Pipeline.of(ruleset, dialect), true, theory, (table, diagrams) -> {});
    }

    /** Finds every error. It leaves out removable flows, and follows packets through the pipeline only if they could loop. Each table's diagram goes on to the caller, so that it is built only once. */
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
        List<String> leftOut = new ArrayList<>();
        Map<List<Integer>, Packet> packets = new HashMap<>();
        FlowFacts.state(pipeline, facts);
        pipeline.tables().forEach((id, table) -> {
            Space space = new Space(layout.orderedFor(table), theory.budget());
            TableDiagrams diagrams = new TableDiagrams(space, pipeline);
            TableFacts stated = new TableFacts(space, diagrams, facts, packets);
            stated.state(id, table);
            built.accept(id, diagrams);
            if (isThorough) {
                stated.stateFallbacks(table);
            }
        });
        if (isThorough
                && pipeline.tables().values().stream()
                        .anyMatch(table -> !table.conjunctions().isEmpty())) {
            leftOut.add("removable flows in tables with conjunctive matches");
        }
        try {
            if (pipeline.rules().size() > MOST_FOLLOWED_RULES) {
                throw new LimitExceeded("the ruleset has more than " + MOST_FOLLOWED_RULES + " flows");
            }
            if (isThorough || canLoop(pipeline.ruleset())) {
                follow(
                        pipeline,
                        new Space(
                                layout,
                                theory.budget()
                                        .withMaxNodes(Math.min(theory.budget().maxNodes(), MOST_FOLLOWING_NODES))),
                        facts,
                        packets);
            }
        } catch (LimitExceeded limit) {
            leftOut.add("loops, and unreachable flows in tables that some jump leads to: " + limit.reason());
        }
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
                        .map(rows -> word(rows, pipeline, packets))
                        .sorted(Comparator.comparingInt(
                                finding -> finding.origin().line()))
                        .toList(),
                leftOut);
    }

    /** Runs every packet through the pipeline, to see which flows none hits and where one loops. */
    private static void follow(Pipeline pipeline, Space space, Database facts, Map<List<Integer>, Packet> packets) {
        Diagrams dd = space.dd();
        Behaviour behaviour = Executor.run(space, new TableDiagrams(space, pipeline), Diagrams.TRUE);
        int arrivals = Arrivals.of(space, List.of(pipeline));
        for (int looping : behaviour.loops().values()) {
            if (dd.and(looping, arrivals) != Diagrams.FALSE) {
                BitSet point = new Examples(space, List.of()).pick(dd.and(looping, arrivals));
                Trace trace = Interpreter.run(
                        pipeline, space.packetAt(point), space.unknowns().stateAt(point));
                int loop = trace.steps().indexOf(new Trace.Loop());
                trace.steps().stream()
                        .limit(Math.max(loop, 0))
                        .filter(Trace.Hit.class::isInstance)
                        .map(step -> ((Trace.Hit) step).rule())
                        .reduce((first, second) -> second)
                        .ifPresent(rule -> {
                            facts.add("loops", rule.id());
                            packets.put(List.of(rule.id()), trace.packet());
                        });
            }
        }
        // A packet as it arrives is of more use than one as it is in some table.
        behaviour.ties().forEach((tie, set) -> {
            if (dd.and(set, arrivals) != Diagrams.FALSE) {
                Packet packet = space.packetAt(new Examples(space, List.of()).pick(dd.and(set, arrivals)));
                tie.rules().forEach(rule -> tie.rules()
                        .forEach(other -> packets.put(List.of(rule.id(), other.id()), packet)));
            }
        });
        if (!behaviour.gaveUp().isEmpty()) {
            throw new LimitExceeded(behaviour.gaveUp().keySet().iterator().next());
        }
        for (Table table : pipeline.tables().values()) {
            table.rules().stream()
                    .filter(rule -> !behaviour.isHit(rule, arrivals))
                    .forEach(rule -> facts.add("unhit", rule.id()));
        }
    }

    private static Finding word(List<Database.Row> rows, Pipeline pipeline, Map<List<Integer>, Packet> packets) {
        Database.Row row = rows.get(0);
        String kind = row.text(1);
        int number = row.number(3);
        boolean namesFlows = Set.of("shadowed", "removable", "ambiguous").contains(kind);
        List<Origin> related = rows.stream()
                .filter(each -> namesFlows && each.number(3) >= 0)
                .map(each -> pipeline.rules().get(each.number(3)).origin())
                .toList();
        String others = related.stream().limit(MOST_NAMED).map(Origin::place).collect(Collectors.joining(", "))
                + (related.size() > MOST_NAMED ? " and " + (related.size() - MOST_NAMED) + " more" : "");
        String reason =
                switch (kind) {
                    case "missing-group" -> "group " + Integer.toUnsignedString(number) + " is not defined";
                    case "loop" -> "the lookups loop here, so Open vSwitch drops the packet";
                    case "ambiguous" ->
                        "it overlaps " + others + " at one priority and acts otherwise, so either may win";
                    case "shadowed" -> "every packet that it matches goes to " + others;
                    case "unreachable" -> "no packet that it would match comes to its table";
                    case "empty-table" ->
                        "it looks up " + (number > 255 ? "a table" : "table " + number) + ", which has no flows";
                    case "dead-action" ->
                        row.text(4)
                                + (number < 0
                                        ? " never runs: an action set or bucket cannot hold it, or has another in its place"
                                        : " has no effect on any copy that leaves");
                    default ->
                        "without it, its packets would get the same from "
                                + (related.isEmpty()
                                        ? "a table miss"
                                        : others + (number < 0 ? " or a table miss" : ""));
                };
        Packet packet = packets.get(
                kind.equals("loop")
                        ? List.of(row.number(0))
                        : kind.equals("ambiguous") ? List.of(row.number(0), number) : List.of());
        return new Finding(
                pipeline.rules().get(row.number(0)).origin(),
                kind,
                Finding.Severity.valueOf(row.text(2).toUpperCase(Locale.ROOT)),
                reason,
                related,
                Optional.ofNullable(packet).map(Packet::toString));
    }
}
