package flowproof.engine.lint;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Threads;
import flowproof.engine.fingerprint.Fingerprint;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Table;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.TableDiagrams;
import flowproof.engine.symbolic.VariableLayout;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/**
 * The dead, ambiguous and wasteful flows of a ruleset, as {@code rules/lint.dl} derives them.
 *
 * @param findings in the order of the file
 * @param leftOut the checks that were not made, and why
 */
public record Lint(List<Finding> findings, List<String> leftOut) {
    private static final Fingerprint.OfTable UNNAMED = new Fingerprint.OfTable("", false);

    /** Without the findings below a severity. */
    public Lint atLeast(Finding.Severity least) {
        return new Lint(
                findings.stream()
                        .filter(finding -> finding.severity().compareTo(least) >= 0)
                        .toList(),
                leftOut);
    }

    public static Lint of(Ruleset ruleset, Dialect dialect, Theory theory) {
        return of(
                Pipeline.of(ruleset, dialect),
                Depth.ALL,
                theory,
                (table, study) -> study.get(),
                new Fingerprint(),
                new HashMap<>());
    }

    /**
     * Finds every error. It leaves out removable flows, and follows packets through the pipeline only if they could loop or
     * meet a tie. The fingerprint takes in each table, so that its diagram is built only once.
     */
    public static Lint quick(Pipeline pipeline, Theory theory, TableCache known, Fingerprint fingerprint) {
        return of(pipeline, Depth.ERRORS, theory, known::of, fingerprint, new HashMap<>());
    }

    /**
     * The findings that need no packet to be followed.
     *
     * @param hazards hashes of the kinds of jump and tie that could lead to an error, which like pipelines share
     */
    public record Local(Lint lint, SortedSet<Integer> hazards) {}

    public static Local local(Pipeline pipeline, Theory theory, TableCache known, Fingerprint fingerprint) {
        Map<Integer, List<Match>> overlaps = new HashMap<>();
        Lint lint = of(pipeline, Depth.TABLES, theory, known::of, fingerprint, overlaps);
        return new Local(lint, Hazards.of(pipeline, overlaps));
    }

    private enum Depth {
        TABLES,
        ERRORS,
        ALL
    }

    private static Lint of(
            Pipeline pipeline,
            Depth depth,
            Theory theory,
            BiFunction<Table, Supplier<TableCache.Analysis>, TableCache.Analysis> known,
            Fingerprint fingerprint,
            Map<Integer, List<Match>> overlaps) {
        boolean isThorough = depth == Depth.ALL;
        VariableLayout layout = VariableLayout.of(List.of(pipeline), Match.ANY);
        Database facts = Theory.facts("lint.dl");
        ArrivalFacts observed = new ArrivalFacts(pipeline);
        ArrivalAnalysis arrivals = new ArrivalAnalysis(pipeline, layout, theory, observed);
        Runnable tables = () -> {
            SyntacticFacts.state(pipeline, facts);
            pipeline.tables().forEach((id, table) -> {
                theory.budget().checkTime();
                TableCache.Analysis analysis = known.apply(table, () -> {
                    Space space = new Space(layout.orderedFor(table), theory.budget());
                    TableDiagrams diagrams = new TableDiagrams(space, pipeline);
                    TableFacts stated = new TableFacts(space, diagrams, facts);
                    if (isThorough) {
                        stated.stateFallbacks(table);
                    }
                    return stated.analyse(id, table, isThorough ? UNNAMED : Fingerprint.of(id, diagrams));
                });
                analysis.winners().forEach(rule -> facts.add("wins", rule));
                analysis.beaten().forEach(pair -> facts.add("beaten", pair.toArray()));
                facts.add("examined", id);
                overlaps.put(id, analysis.ties());
                fingerprint.add(id, analysis.name());
            });
            if (depth != Depth.TABLES) {
                arrivals.addTies(overlaps);
            }
        };
        if (isThorough || (depth == Depth.ERRORS && Hazards.canLoop(pipeline))) {
            Threads.both(
                    () -> {
                        tables.run();
                        return true;
                    },
                    () -> arrivals.start(isThorough));
        } else {
            tables.run();
        }
        observed.state(facts);

        List<String> leftOut = new ArrayList<>();
        if (isThorough
                && pipeline.tables().values().stream()
                        .anyMatch(table -> !table.conjunctions().isEmpty())) {
            leftOut.add("removable flows in tables with conjunctive matches");
        }
        if (!pipeline.setting().fragment().isEmpty()) {
            leftOut.add("which packets come to "
                    + Table.names(pipeline.setting().fragment()) + ", since the dump has no table 0");
        }
        leftOut.addAll(observed.leftOut());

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
                        .map(rows -> FindingText.of(rows, pipeline, observed))
                        .sorted(Comparator.comparingInt(
                                finding -> finding.origin().line()))
                        .toList(),
                leftOut);
    }
}
