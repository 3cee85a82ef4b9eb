package flowproof.engine.capacity;

import flowproof.engine.capacity.Datapath.Stage;
import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.datalog.Explainer;
import flowproof.engine.datalog.Explanation;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Budget;
import flowproof.engine.program.MatchField;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * A pipeline's characteristic function set κ, which measures its computational capacity, as {@code rules/kappa.dl}
 * derives it. The input closure of a table on a path is the set of fields that it can learn of: those that it matches,
 * and the closures of the tables whose registers it reads. For each closure, κ is the least number of rules and of
 * register values among the tables that have it.
 */
public record Capacity(List<Route> paths) {
    /** A path from the root to an egress table. */
    public record Route(List<String> tables, List<Closure> closures) {}

    /**
     * A set of fields that is the input closure of some tables on a path, and κ for it. An empty value is unlimited.
     *
     * @param scope the fewest rules among those tables
     * @param classes the fewest values of a register among those that are not the last of the path
     */
    public record Closure(
            List<String> fields, List<String> tables, Optional<BigInteger> scope, Optional<BigInteger> classes) {}

    public static Capacity of(Datapath pipeline, Theory theory) {
        PathFacts ranks = new PathFacts(List.of(pipeline), List.of());
        Database facts = derived(pipeline, ranks, theory);
        Map<String, String> spelling = new LinkedHashMap<>();
        pipeline.tables().forEach(table -> table.match().forEach(key -> spelling.putIfAbsent(key.key(), key.name())));
        Map<String, List<Database.Row>> members = byFirst(facts, "member");
        Map<String, List<Database.Row>> kappas = byFirst(facts, "kappa");
        Map<String, List<Database.Row>> closures = byFirst(facts, "closure_set");
        Map<String, List<Database.Row>> steps = byFirst(facts, "step");
        List<Route> paths = new ArrayList<>();
        steps.forEach((path, rows) -> {
            List<String> tables = rows.stream().map(row -> row.text(2)).toList();
            List<Closure> sets = new ArrayList<>();
            for (Database.Row kappa : kappas.getOrDefault(path, List.of())) {
                Set<String> keys = members.getOrDefault(kappa.text(1), List.of()).stream()
                        .map(row -> row.text(1))
                        .collect(Collectors.toSet());
                Set<String> own = closures.getOrDefault(path, List.of()).stream()
                        .filter(row -> row.text(1).equals(kappa.text(1)))
                        .map(row -> row.text(2))
                        .collect(Collectors.toSet());
                sets.add(new Closure(
                        spelling.keySet().stream()
                                .filter(keys::contains)
                                .map(spelling::get)
                                .toList(),
                        tables.stream().filter(own::contains).toList(),
                        ranks.number(kappa.number(2)),
                        ranks.number(kappa.number(3))));
            }
            sets.sort(Comparator.comparingInt(
                    closure -> tables.indexOf(closure.tables().get(0))));
            paths.add(new Route(tables, sets));
        });
        return new Capacity(paths);
    }

    /** The tables of the closure with the fewest register values, among those that have a register. */
    public List<String> narrowest() {
        return paths.stream()
                .flatMap(path -> path.closures().stream())
                .filter(closure -> closure.classes()
                        .filter(classes -> !classes.equals(BigInteger.ONE))
                        .isPresent())
                .min(Comparator.comparing(closure -> closure.classes().orElseThrow()))
                .map(Closure::tables)
                .orElse(List.of());
    }

    /** Whether, for each path of the second pipeline, the first has one whose κ is nowhere less. */
    public static boolean dominates(Datapath first, Datapath second, Theory theory) {
        return !compared(first, second, theory).rows("pipeline_dominates").isEmpty();
    }

    /** For each path of the second pipeline, a path of the first that dominates it, or why each falls short. */
    public static List<Explanation> explainDominance(Datapath first, Datapath second, Budget budget) {
        Database facts = compared(first, second, new Theory(DatalogEngine.EMBEDDED, budget));
        List<Explanation> paths = new ArrayList<>();
        facts.rows("rivals").stream()
                .collect(Collectors.groupingBy(row -> row.text(1), TreeMap::new, Collectors.toList()))
                .forEach((path, rivals) -> paths.add(rivals.stream()
                        .filter(rival -> facts.holds("dominates", rival.text(0), path))
                        .findFirst()
                        .map(rival -> Explainer.of(facts, "dominates", rival.text(0), path)
                                .downTo(0))
                        .orElseGet(() -> new Explanation(
                                "no path dominates " + path,
                                "",
                                rivals.stream()
                                        .map(rival -> Explainer.of(facts, "falls_short", rival.text(0), path)
                                                .downTo(1))
                                        .toList()))));
        return paths;
    }

    /** How a table comes to know each field of its closure on a path. The theory's engine is the embedded one. */
    public static List<Explanation> explainClosure(Datapath pipeline, String path, String table, Theory theory) {
        Database facts = derived(pipeline, new PathFacts(List.of(pipeline), List.of()), theory);
        return facts.rows("closure").stream()
                .filter(row -> row.text(0).equals(path) && row.text(1).equals(table))
                .map(row ->
                        withoutSteps(Explainer.of(facts, "closure", row.values().toArray())))
                .toList();
    }

    /** That a table is on the path can be read from the path's name. */
    private static Explanation withoutSteps(Explanation proof) {
        return new Explanation(
                proof.claim(),
                proof.reason(),
                proof.premises().stream()
                        .filter(premise -> !premise.claim().startsWith("step("))
                        .map(Capacity::withoutSteps)
                        .toList());
    }

    private static Database derived(Datapath pipeline, PathFacts ranks, Theory theory) {
        Database facts = Theory.facts("kappa.dl");
        ranks.state(facts, pipeline, "", pipeline.tables().get(0));
        return theory.derive(facts);
    }

    private static Database compared(Datapath first, Datapath second, Theory theory) {
        Database facts = Theory.facts("kappa.dl");
        PathFacts ranks = new PathFacts(List.of(first, second), List.of());
        ranks.state(facts, first, "a:", first.tables().get(0));
        ranks.state(facts, second, "b:", second.tables().get(0));
        stateMasks(facts, first, "a:");
        stateMasks(facts, second, "b:");
        facts.add(
                "compared",
                "a:" + first.tables().get(0).name(),
                "b:" + second.tables().get(0).name());
        return theory.derive(facts);
    }

    private static void stateMasks(Database facts, Datapath pipeline, String prefix) {
        for (Stage table : pipeline.tables()) {
            if (table.matching() == Datapath.Matching.TERNARY) {
                table.keys().forEach(key -> facts.add("masks", prefix + table.name(), key, 2));
            }
            table.prefixKey(key -> MatchField.ofHeader(key.name())
                            .map(MatchField::size)
                            .or(key::size)
                            .orElse(BigInteger.ZERO))
                    .ifPresent(key -> facts.add("masks", prefix + table.name(), key.key(), 1));
        }
    }

    private static Map<String, List<Database.Row>> byFirst(Database facts, String relation) {
        return facts.rows(relation).stream()
                .collect(Collectors.groupingBy(row -> row.text(0), TreeMap::new, Collectors.toList()));
    }
}
