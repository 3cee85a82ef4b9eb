package flowproof.engine.capacity.fitting;

import static flowproof.engine.classifier.Decision.Leaf.ANYTHING;

import flowproof.engine.atoms.Atoms;
import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.capacity.Contents;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.Datapath.Stage;
import flowproof.engine.capacity.TableContents;
import flowproof.engine.classifier.Decision;
import flowproof.engine.classifier.Decision.Read;
import flowproof.engine.classifier.Registers;
import flowproof.engine.diagram.LimitExceeded;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Cuts a program's decision graph into tables, in the program's own order of tests. A table takes the topmost reads
 * that it can match, and encodes the node at which it stopped in its register and its next table. Or it evaluates a
 * later subgraph in advance, for a table after it to read the result.
 *
 * <p>Unlike codewords this keeps a list of {@code if}s as a list of entries, and lets two tables match on one field.
 * The search backtracks and is bounded, so a failure proves nothing.
 */
final class DecisionPartitioning {
    private static final int MOST_TABLES_TRIED = 400;

    /** A read with this many times fewer masks than the largest is still a large one. */
    private static final int SPREAD = 16;

    private final ComputationalLoad load;
    private final Datapath pipeline;
    private int tablesTried;
    private Optional<Contents> leastOverfull = Optional.empty();

    /**
     * What is left to decide at a table.
     *
     * @param isTagged whether it starts with a register that has other values, or none, for packets that come by another way
     */
    private record Arrival(Decision rest, boolean isTagged) {}

    /** One way to fill a table: its moves, its register, and the subgraph that is left at each next table. */
    private record Cut(Decision moves, Atoms register, Map<String, Arrival> onwards) {}

    /** The tables so far. */
    private record Partial(
            Map<String, Arrival> arrivals, Map<String, TableContents> tables, Map<String, Atoms> registers) {}

    DecisionPartitioning(ComputationalLoad load, Datapath pipeline) {
        this.load = load;
        this.pipeline = pipeline;
    }

    /** Contents that are within the limits, and yet to be proved. */
    Optional<Contents> contents() {
        try {
            return search();
        } catch (LimitExceeded tooLarge) {
            // Codewords may need less.
            load.budget().checkTime();
            return Optional.empty();
        }
    }

    private Optional<Contents> search() {
        String root = pipeline.tables().get(0).name();
        for (Iterator<Decision> decisions = load.decisions(); decisions.hasNext(); ) {
            Optional<Contents> found =
                    from(0, new Partial(Map.of(root, new Arrival(decisions.next(), false)), Map.of(), Map.of()));
            if (found.isPresent()) {
                return found;
            }
        }
        return Optional.empty();
    }

    /** Of the contents that had too many entries for some table, those that were over by the least. */
    Optional<Contents> leastOverfull() {
        return leastOverfull;
    }

    private Optional<Contents> from(int index, Partial partial) {
        if (index == pipeline.tables().size()) {
            Contents contents = new Contents(load, pipeline, partial.tables());
            leastOverfull =
                    Stream.concat(leastOverfull.stream(), Stream.of(contents)).min(Comparator.comparing(this::excess));
            return Optional.of(contents).filter(found -> found.overfull().isEmpty());
        }
        Stage table = pipeline.tables().get(index);
        Arrival arrival = partial.arrivals().get(table.name());
        if (arrival == null) {
            return from(index + 1, partial);
        }
        for (Cut cut : cuts(table, arrival.rest())) {
            load.budget().checkTime();
            Optional<Contents> found = after(table, cut, partial).flatMap(next -> from(index + 1, next));
            if (found.isPresent()) {
                return found;
            }
        }
        return Optional.empty();
    }

    private BigInteger excess(Contents contents) {
        return pipeline.tables().stream()
                .flatMap(
                        table -> table
                                .maxRules()
                                .map(most -> contents.entryCount(table)
                                        .subtract(most)
                                        .max(BigInteger.ZERO))
                                .stream())
                .reduce(BigInteger.ZERO, BigInteger::add);
    }

    private Optional<Partial> after(Stage table, Cut cut, Partial before) {
        Partial next = new Partial(
                new HashMap<>(before.arrivals()), new HashMap<>(before.tables()), new HashMap<>(before.registers()));
        for (Map.Entry<String, Arrival> onward : cut.onwards().entrySet()) {
            Arrival other = next.arrivals().getOrDefault(onward.getKey(), onward.getValue());
            Optional<Arrival> both = joined(onward.getValue(), other).or(() -> joined(other, onward.getValue()));
            if (both.isEmpty()) {
                return Optional.empty();
            }
            next.arrivals().put(onward.getKey(), both.get());
        }
        if (++tablesTried > MOST_TABLES_TRIED) {
            return Optional.empty();
        }
        try {
            next.tables().put(table.name(), TableContents.of(cut.moves(), table, load, before.registers()));
        } catch (LimitExceeded tooLarge) {
            load.budget().checkTime();
            return Optional.empty();
        }
        next.registers().put(table.name(), cut.register());
        return Optional.of(next);
    }

    private static Optional<Arrival> joined(Arrival first, Arrival second) {
        if (first.rest().equals(second.rest())) {
            return Optional.of(first);
        }
        return first.isTagged() && first.rest() instanceof Read tag
                ? Optional.of(new Arrival(tag.with(child -> child.equals(ANYTHING) ? second.rest() : child), false))
                : Optional.empty();
    }

    /** The likeliest first: large maps are left to later tables that can hold them. */
    private List<Cut> cuts(Stage table, Decision rest) {
        Set<String> later = keys(pipeline.after(table).stream().map(pipeline::table));
        Predicate<Decision> isDeferrable = node -> node instanceof Read && later.containsAll(node.keys());
        double largest = rest.reads().stream()
                .filter(isDeferrable)
                .mapToDouble(DecisionPartitioning::size)
                .max()
                .orElse(0);
        List<Cut> cuts = new ArrayList<>(precomputing(table, rest));
        Set<List<Decision>> seen = new HashSet<>();
        Set<String> own = keys(Stream.of(table));
        for (double least : List.of(largest, largest / SPREAD, 0.0, Double.POSITIVE_INFINITY)) {
            Predicate<Decision> isExit = node -> node instanceof Read read
                    ? !own.contains(read.key()) || (isDeferrable.test(read) && size(read) >= least)
                    : !table.egress() && !node.equals(ANYTHING);
            List<Decision> exits =
                    rest.nodes(isExit.negate()).stream().filter(isExit).toList();
            if (seen.add(exits)) {
                cuttingAt(table, rest, exits).ifPresent(cuts::add);
            }
        }
        return cuts;
    }

    private static double size(Read read) {
        return read.atoms().masks(0, read.atoms().count());
    }

    /** The table takes the part of the graph that lies above the exits. */
    private Optional<Cut> cuttingAt(Stage table, Decision rest, List<Decision> exits) {
        Map<String, List<Decision>> byNext = new LinkedHashMap<>();
        for (Decision exit : exits.stream()
                .sorted(Comparator.comparingInt(exit -> -exit.keys().size()))
                .toList()) {
            Optional<String> next = table.next().stream()
                    .filter(name -> canFinish(name, exit)
                            && (!byNext.containsKey(name)
                                    || canDistinguish(
                                            name, table, byNext.get(name).size() + 1)))
                    .max(Comparator.comparing((String name) -> exit instanceof Read read
                                    && pipeline.table(name).keys().contains(read.key()))
                            .thenComparing(name -> !byNext.containsKey(name)));
            if (next.isEmpty()) {
                return Optional.empty();
            }
            byNext.computeIfAbsent(next.get(), unused -> new ArrayList<>()).add(exit);
        }
        Predicate<String> needsTag = name -> canDistinguish(name, table, exits.size() + 1)
                && pipeline.tables().stream()
                                .filter(other -> other.next().contains(name))
                                .count()
                        > 1;
        boolean tags = byNext.keySet().stream().anyMatch(needsTag);
        int values = tags
                ? exits.size() + 1
                : byNext.values().stream().mapToInt(List::size).max().orElse(1);
        Atoms register = Registers.of(load.diagrams(), table.name(), values);
        Map<Decision, Decision> jumps = new HashMap<>();
        Map<String, Arrival> onwards = new LinkedHashMap<>();
        byNext.forEach((name, own) -> {
            Map<Integer, Decision> byValue = new HashMap<>();
            for (Decision exit : own) {
                int value = tags ? jumps.size() + 1 : byValue.size();
                byValue.put(value, exit);
                jumps.put(exit, new Decision.Leaf(new Contents.Jump(value, name)));
            }
            boolean isRead = own.size() > 1 || needsTag.test(name);
            onwards.put(
                    name,
                    new Arrival(isRead ? Decision.read(register, byValue, ANYTHING) : own.get(0), isRead && tags));
        });
        Decision moves = rest.cut(jumps::containsKey, end -> jumps.containsKey(end) ? jumps.get(end) : acting(end));
        return Optional.of(new Cut(moves, register, onwards));
    }

    private static Decision acting(Decision leaf) {
        return leaf.then(action -> new Decision.Leaf(new Contents.Act(action)));
    }

    /**
     * The table evaluates the largest subgraph that it can, which need not be the topmost, and a later one reads the
     * result.
     */
    private List<Cut> precomputing(Stage table, Decision rest) {
        Predicate<Decision> isOwn = node -> keys(Stream.of(table)).containsAll(node.keys());
        Optional<Decision> part = rest.nodes(isOwn.negate()).stream()
                .filter(node -> node instanceof Read && isOwn.test(node) && !node.equals(rest))
                .max(Comparator.comparingDouble(node -> node.reads().stream()
                        .mapToDouble(DecisionPartitioning::size)
                        .sum()));
        if (part.isEmpty()) {
            return List.of();
        }
        List<Decision> outcomes = part.get().nodes(node -> true).stream()
                .filter(Decision.Leaf.class::isInstance)
                .toList();
        Atoms register = Registers.of(load.diagrams(), table.name(), outcomes.size());
        Map<Integer, Decision> byValue = new HashMap<>();
        Map<Decision, Integer> values = new HashMap<>();
        for (Decision outcome : outcomes) {
            values.put(outcome, byValue.size());
            byValue.put(byValue.size(), outcome);
        }
        Decision result = Decision.read(register, byValue, ANYTHING);
        Decision onward = rest.cut(part.get()::equals, end -> end.equals(part.get()) ? result : end);
        return table.next().stream()
                .filter(name -> canDistinguish(name, table, outcomes.size()) && canFinish(name, onward))
                .map(name -> new Cut(
                        part.get()
                                .cut(
                                        node -> false,
                                        leaf -> new Decision.Leaf(
                                                new Contents.Jump(values.getOrDefault(leaf, 0), name))),
                        register,
                        Map.of(name, new Arrival(onward, false))))
                .toList();
    }

    /** Whether a table, or one after it, can tell so many values of an earlier one's register apart. */
    private boolean canDistinguish(String name, Stage writer, int values) {
        return writer.registerValues().compareTo(BigInteger.valueOf(values)) >= 0
                && onwards(name).anyMatch(table -> table.reads().contains(writer.name()));
    }

    private boolean canFinish(String name, Decision rest) {
        return keys(onwards(name)).containsAll(rest.keys()) && onwards(name).anyMatch(Stage::egress);
    }

    private Stream<Stage> onwards(String name) {
        return Stream.concat(Stream.of(name), pipeline.after(pipeline.table(name)).stream())
                .map(pipeline::table);
    }

    private static Set<String> keys(Stream<Stage> tables) {
        return tables.flatMap(table -> Stream.concat(
                        table.keys().stream(), table.reads().stream().map(Registers::key)))
                .collect(Collectors.toSet());
    }
}
