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

/** Finds the ways in which the repaired capacity theorem of {@code rules/theorem.dl} puts a program on a pipeline. */
final class Theorem {
    private static final int MOST_BRANCHES = 32;
    private static final int MOST_DESIGNS = 8;

    private final ComputationalLoad load;
    private final Datapath pipeline;
    private final Theory theory;
    private final Map<List<Object>, List<Design>> known = new HashMap<>();

    /** How some tables compute a program, or a branch of it. */
    sealed interface Design {
        Set<String> tables();

        List<String> derivation();
    }

    /** Along one path. Each table in {@code carries} writes the codeword of those fields, in the order of the diagram. */
    record Line(
            Vertex result,
            List<String> path,
            Map<String, List<String>> carries,
            List<String> order,
            List<String> derivation)
            implements Design {
        @Override
        public Set<String> tables() {
            return Set.copyOf(path);
        }
    }

    /** A table decides the tests, and sends each branch on; or, where it has no design, gives the action itself. */
    record Fork(String table, List<DataflowGraph.Branch> branches, Map<Vertex, Design> onwards, List<String> derivation)
            implements Design {
        @Override
        public Set<String> tables() {
            return Stream.concat(
                            Stream.of(table), onwards.values().stream().flatMap(design -> design.tables().stream()))
                    .collect(Collectors.toSet());
        }
    }

    Theorem(ComputationalLoad load, Datapath pipeline, Theory theory) {
        this.load = load;
        this.pipeline = pipeline;
        this.theory = theory;
    }

    /** With open maps the designs hold for all contents. Without, their entries are yet to be counted. */
    List<Design> designs(Vertex result, Stage start) {
        List<Design> found = known.get(List.of(result, start.name()));
        if (found == null) {
            found = Stream.concat(lines(result, start).stream().limit(MOST_DESIGNS), fork(result, start).stream())
                    .toList();
            known.put(List.of(result, start.name()), found);
        }
        return found;
    }

    /** The rules run twice: once to say which sets of fields matter, and once with the load of those. */
    private List<Design> lines(Vertex result, Stage start) {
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
        List<Design> lines = new ArrayList<>();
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
            lines.add(new Line(result, path, carries, load.order(result, carries.values()), derivation));
        }
        return lines;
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

    /** The choice of the next table carries information too. */
    private Optional<Design> fork(Vertex result, Stage table) {
        Predicate<Vertex> isKnown = vertex -> table.keys().containsAll(DataflowGraph.fields(vertex));
        List<DataflowGraph.Branch> branches = load.program().graph().branches(result, isKnown, MOST_BRANCHES);
        List<Vertex> rests = branches.stream()
                .map(DataflowGraph.Branch::result)
                .distinct()
                .filter(rest -> !(table.egress() && isKnown.test(rest)))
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
        Map<Vertex, Design> onwards = new LinkedHashMap<>();
        if (isTooLarge
                || rests.isEmpty()
                || (branches.size() == 1 && table.next().isEmpty())
                || !assign(rests, table, onwards)) {
            return Optional.empty();
        }
        List<String> derivation = new ArrayList<>();
        for (DataflowGraph.Branch branch : branches) {
            Design design = onwards.get(branch.result());
            derivation.add(table.name()
                    + (design == null ? " gives the action" : " sends the packet on")
                    + (branch.tests().isEmpty() ? "" : " if " + branch.condition()));
            (design == null ? List.<String>of() : design.derivation()).forEach(line -> derivation.add("  " + line));
        }
        return Optional.of(new Fork(table.name(), branches, onwards, derivation));
    }

    /** Gives each of the branches tables that no other uses. */
    private boolean assign(List<Vertex> rests, Stage table, Map<Vertex, Design> chosen) {
        if (rests.size() > table.next().size() || chosen.size() == rests.size()) {
            return chosen.size() == rests.size();
        }
        Vertex rest = rests.get(chosen.size());
        for (String next : table.next()) {
            for (Design design : designs(rest, pipeline.table(next))) {
                theory.budget().checkTime();
                if (chosen.values().stream().allMatch(other -> Collections.disjoint(other.tables(), design.tables()))) {
                    chosen.put(rest, design);
                    if (assign(rests, table, chosen)) {
                        return true;
                    }
                    chosen.remove(rest);
                }
            }
        }
        return false;
    }
}
