package flowproof.engine.capacity.fitting;

import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.Datapath.Stage;
import flowproof.engine.capacity.PathFacts;
import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Theory;
import flowproof.engine.program.DataflowGraph;
import flowproof.engine.program.Vertex;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Applies the capacity theorem: a path realizes a program if its κ dominates the program's τ. As published, the theorem
 * needs two more premises, which {@code rules/theorem.dl} states. The egress table's input closure must hold every
 * field that the action depends on, and each closure must split into disjoint register closures and the table's own
 * fields.
 *
 * <p>The choice of the next table carries information too, so the theorem is also applied to each branch of the program
 * on a path of its own.
 */
final class Theorem {
    private static final int MOST_BRANCHES = 32;
    private static final int MOST_REALIZATIONS = 8;

    private final ComputationalLoad load;
    private final Datapath pipeline;
    private final Theory theory;
    private final Map<List<Object>, List<Realization>> known = new HashMap<>();

    /** A plan by which some tables compute a program, or a cofactor of it. */
    sealed interface Realization {
        Set<String> tables();

        List<String> derivation();
    }

    /**
     * Along one path. Each table in {@code carries} writes the codeword of those fields, under the variable order
     * {@code order}.
     */
    record OnPath(
            Vertex result,
            List<String> path,
            Map<String, List<String>> carries,
            List<String> order,
            List<String> derivation)
            implements Realization {
        @Override
        public Set<String> tables() {
            return Set.copyOf(path);
        }
    }

    /**
     * A table evaluates some tests and sends each branch on. For a branch with no realization onwards, it gives the
     * action itself.
     */
    record Branching(
            String table,
            List<DataflowGraph.Branch> branches,
            Map<Vertex, Realization> onwards,
            List<String> derivation)
            implements Realization {
        @Override
        public Set<String> tables() {
            return Stream.concat(
                            Stream.of(table),
                            onwards.values().stream().flatMap(realization -> realization.tables().stream()))
                    .collect(Collectors.toSet());
        }
    }

    Theorem(ComputationalLoad load, Datapath pipeline, Theory theory) {
        this.load = load;
        this.pipeline = pipeline;
        this.theory = theory;
    }

    /** With open maps the realizations hold for all contents. Without, their entries are yet to be counted. */
    List<Realization> realizations(Vertex result, Stage start) {
        List<Realization> found = known.get(List.of(result, start.name()));
        if (found == null) {
            found = Stream.concat(
                            onPaths(result, start).stream().limit(MOST_REALIZATIONS), branching(result, start).stream())
                    .toList();
            known.put(List.of(result, start.name()), found);
        }
        return found;
    }

    /** The rules run twice: once to name the sets of fields that matter, and once with τ of just those. */
    private List<Realization> onPaths(Vertex result, Stage start) {
        Database asked = theory.derive(facts(new PathFacts(List.of(pipeline), List.of()), result, start));
        Map<List<String>, Set<String>> carried = grouped(asked, "carried");
        Map<List<String>, Set<String>> owned = grouped(asked, "owns");
        Map<List<String>, BigInteger> codewords = new HashMap<>();
        asked.rows("passes_on")
                .forEach(row -> codewords.computeIfAbsent(
                        List.of(row.text(0), row.text(1)),
                        at -> codewords(result, carried.getOrDefault(at, Set.of()))));
        Map<List<String>, BigInteger> entries = new HashMap<>();
        for (List<String> at : load.program().samples().isEmpty() ? Set.<List<String>>of() : carried.keySet()) {
            Stage table = pipeline.table(at.get(1));
            BigInteger read = table.reads().stream()
                    .map(other -> codewords.getOrDefault(List.of(at.get(0), other), BigInteger.ONE))
                    .reduce(BigInteger.ONE, BigInteger::multiply);
            entries.put(at, EntryBound.of(load, result, table, owned.getOrDefault(at, Set.of()), read));
        }
        PathFacts ranks = new PathFacts(
                List.of(pipeline),
                Stream.concat(codewords.values().stream(), entries.values().stream())
                        .toList());
        Database facts = facts(ranks, result, start);
        carried.keySet()
                .forEach(at -> facts.add(
                        "load",
                        at.get(0),
                        at.get(1),
                        entries.containsKey(at) ? ranks.rank(entries.get(at)) : -1,
                        ranks.rank(codewords.getOrDefault(at, BigInteger.ONE))));
        List<Realization> onPaths = new ArrayList<>();
        for (Database.Row row : theory.derive(facts).rows("certified")) {
            String plan = row.text(0);
            List<String> path = facts.rows("step").stream()
                    .filter(step -> step.text(0).equals(row.text(1)))
                    .map(step -> step.text(2))
                    .toList();
            Map<String, List<String>> carries = new LinkedHashMap<>();
            List<String> derivation = new ArrayList<>(List.of("along " + String.join(" > ", path)
                    + ", the last table's closure has every field that the action depends on"));
            for (String name : path) {
                List<String> at = List.of(plan, name);
                if (codewords.containsKey(at)) {
                    carries.put(name, List.copyOf(carried.getOrDefault(at, Set.of())));
                    derivation.add(
                            "  " + name + " writes the class of (" + load.names(carries.getOrDefault(name, List.of()))
                                    + "): at most " + codewords.get(at) + " classes, and its register has "
                                    + pipeline.table(name).registerValues() + " values");
                }
                Optional.ofNullable(entries.get(at))
                        .ifPresent(
                                count -> derivation.add("  " + name + " needs at most " + count + " entries, and holds "
                                        + pipeline.table(name)
                                                .maxRules()
                                                .map(BigInteger::toString)
                                                .orElse("any number")));
            }
            onPaths.add(new OnPath(result, path, carries, load.order(result, carries.values()), derivation));
        }
        return onPaths;
    }

    private BigInteger codewords(Vertex result, Set<String> fields) {
        return load.program().samples().isEmpty()
                ? BigInteger.valueOf(load.countClasses(result, fields).count())
                : load.boundByBranch(result, fields);
    }

    private Database facts(PathFacts ranks, Vertex result, Stage start) {
        Database facts = Theory.facts("theorem.dl");
        ranks.state(facts, pipeline, "", start);
        load.dependencies(result).forEach(key -> facts.add("depends", key));
        return facts;
    }

    private static Map<List<String>, Set<String>> grouped(Database facts, String relation) {
        return facts.rows(relation).stream()
                .collect(Collectors.groupingBy(
                        row -> List.of(row.text(0), row.text(1)),
                        Collectors.mapping(row -> row.text(2), Collectors.toSet())));
    }

    /** Splits the program at the tests that this table can evaluate from its own fields. */
    private Optional<Realization> branching(Vertex result, Stage table) {
        Predicate<Vertex> isKnown = vertex -> table.keys().containsAll(DataflowGraph.fields(vertex));
        List<DataflowGraph.Branch> branches = load.program().graph().branches(result, isKnown, MOST_BRANCHES);
        List<Vertex> cofactors = branches.stream()
                .map(DataflowGraph.Branch::result)
                .distinct()
                .filter(cofactor -> !(table.egress() && isKnown.test(cofactor)))
                .toList();
        Set<String> own = DataflowGraph.fields(result).stream()
                .filter(table.keys()::contains)
                .collect(Collectors.toSet());
        boolean isTooLarge = !load.program().samples().isEmpty()
                && branches.size() > 1
                && table.maxRules()
                        .filter(most -> EntryBound.of(load, result, table, own, BigInteger.ONE)
                                        .compareTo(most)
                                > 0)
                        .isPresent();
        Map<Vertex, Realization> onwards = new LinkedHashMap<>();
        if (isTooLarge
                || cofactors.isEmpty()
                || (branches.size() == 1 && table.next().isEmpty())
                || !assign(cofactors, table, onwards)) {
            return Optional.empty();
        }
        List<String> derivation = new ArrayList<>();
        for (DataflowGraph.Branch branch : branches) {
            Realization realization = onwards.get(branch.result());
            derivation.add(table.name()
                    + (realization == null ? " gives the action" : " sends the packet on")
                    + (branch.tests().isEmpty() ? "" : " if " + branch.condition()));
            (realization == null ? List.<String>of() : realization.derivation())
                    .forEach(line -> derivation.add("  " + line));
        }
        return Optional.of(new Branching(table.name(), branches, onwards, derivation));
    }

    /** Backtracks to give the cofactors disjoint sets of tables. */
    private boolean assign(List<Vertex> cofactors, Stage table, Map<Vertex, Realization> chosen) {
        if (cofactors.size() > table.next().size() || chosen.size() == cofactors.size()) {
            return chosen.size() == cofactors.size();
        }
        Vertex cofactor = cofactors.get(chosen.size());
        for (String next : table.next()) {
            for (Realization realization : realizations(cofactor, pipeline.table(next))) {
                theory.budget().checkTime();
                if (chosen.values().stream()
                        .allMatch(other -> Collections.disjoint(other.tables(), realization.tables()))) {
                    chosen.put(cofactor, realization);
                    if (assign(cofactors, table, chosen)) {
                        return true;
                    }
                    chosen.remove(cofactor);
                }
            }
        }
        return false;
    }
}
