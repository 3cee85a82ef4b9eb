package flowproof.engine.capacity;

import static java.util.Objects.requireNonNull;

import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.Inspection;
import flowproof.engine.program.Dataflow;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.RouteProgram;
import flowproof.engine.program.RouteValues;
import flowproof.engine.program.Vertex;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How much a program asks of a pipeline: its characteristic function, for the sets of fields that someone asks about. */
public final class Load {
    private static final int MOST_BRANCHES = 64;

    private final RouteProgram program;
    private final Budget budget;
    private final Map<String, MatchField> fields = new LinkedHashMap<>();
    private final Map<String, Atoms> atoms = new LinkedHashMap<>();
    private final Map<List<Object>, Classes> classes = new HashMap<>();
    private @Nullable ProgramSpace recent;
    private List<String> recentOrder = List.of();

    /**
     * The classes of some fields' values.
     *
     * @param constant how many of them decide the action alone, where that could be told
     * @param largest how many values the largest has
     */
    public record Classes(int count, int constant, BigInteger largest) {}

    public Load(RouteProgram program, Budget budget) {
        this.program = program;
        this.budget = budget;
        program.fields().forEach(this::include);
    }

    public RouteProgram program() {
        return program;
    }

    /** Adds a field that a table matches, unless the program has it. */
    void include(MatchField field) {
        if (fields.putIfAbsent(field.key(), field) == null) {
            recent = null;
        }
    }

    public MatchField field(String key) {
        return requireNonNull(fields.get(key), key);
    }

    public String names(Collection<String> keys) {
        return fields.values().stream()
                .filter(field -> keys.contains(field.key()))
                .map(MatchField::name)
                .collect(Collectors.joining(", "));
    }

    /** How many values the fields have together. */
    public BigInteger scope(Collection<String> keys) {
        return keys.stream().map(key -> field(key).size()).reduce(BigInteger.ONE, BigInteger::multiply);
    }

    /** τ_G, as the paper defines it. */
    public static BigInteger bound(Vertex result, Set<String> keys) {
        return FlowGraph.of(result, true).cut(keys).weight();
    }

    /** No fewer than the classes under any contents of the open maps: τ_G, summed over the branches that the fields decide. */
    BigInteger boundByBranch(Vertex result, Set<String> keys) {
        BigInteger sum =
                program
                        .graph()
                        .branches(result, test -> keys.containsAll(Dataflow.fields(test)), MOST_BRANCHES)
                        .stream()
                        .map(Dataflow.Branch::result)
                        .distinct()
                        .map(rest -> FlowGraph.of(rest, false).cut(keys).weight())
                        .reduce(BigInteger.ZERO, BigInteger::add);
        return sum.min(FlowGraph.of(result, false).cut(keys).weight());
    }

    /** The exact τ, for the sample of the open maps. Throws {@link LimitExceeded} if the diagram is too large. */
    public Classes classes(Vertex result, Set<String> keys) {
        Classes known = classes.get(List.of(result, keys));
        if (known == null) {
            // The diagram is smallest in the order in which the program reads, so the set goes where its last field is.
            List<String> order = new ArrayList<>(Dataflow.fields(result));
            Set<String> read =
                    order.stream().filter(keys::contains).collect(Collectors.toCollection(LinkedHashSet::new));
            int last = IntStream.range(0, order.size())
                    .filter(i -> keys.contains(order.get(i)))
                    .max()
                    .orElse(-1);
            order.removeAll(read);
            order.addAll(last + 1 - read.size(), read);
            known = measure(result, keys, read, order);
            classes.put(List.of(result, keys), known);
        }
        return known;
    }

    /** As {@link #classes}, with the fields first, so that the constant classes are counted. */
    Classes leadingClasses(Vertex result, Set<String> keys) {
        List<String> read =
                Dataflow.fields(result).stream().filter(keys::contains).toList();
        return classes.computeIfAbsent(
                List.of(result, keys, "leading"),
                unused -> measure(
                        result,
                        keys,
                        read,
                        Stream.concat(read.stream(), Dataflow.fields(result).stream())
                                .distinct()
                                .toList()));
    }

    /** The fields that the action really depends on; with open maps, all that it is computed from. */
    Set<String> dependencies(Vertex result) {
        Set<String> keys = Dataflow.fields(result);
        return program.samples().isEmpty() ? sampleDependencies(result) : keys;
    }

    Set<String> sampleDependencies(Vertex result) {
        ProgramSpace space = space(Dataflow.fields(result));
        BitSet support = Inspection.support(space.dd(), space.of(result));
        return Dataflow.fields(result).stream()
                .filter(key -> !support.get(space.start(key), space.end(key)).isEmpty())
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** The actions that some packet gets. Throws {@link BadInput} if the program fails for one. */
    public List<Object> actions() {
        ProgramSpace space = space(Dataflow.fields(program.result()));
        List<Object> actions = Arrays.stream(Inspection.values(space.dd(), space.of(program.result())))
                .mapToObj(space::value)
                .toList();
        for (Object action : actions) {
            if (action instanceof RouteValues.Failure failure) {
                throw failure.place().fault("for some packet, " + failure.reason());
            }
        }
        return actions;
    }

    /** Diagrams with these fields first. The last are kept, as the same order is often asked for again. */
    ProgramSpace space(Collection<String> order) {
        if (recent == null || !recentOrder.equals(List.copyOf(order))) {
            List<Vertex> vertices = Dataflow.behind(program.result(), false);
            fields.forEach((key, field) -> atoms.computeIfAbsent(key, unused -> Atoms.of(field, vertices)));
            recent = new ProgramSpace(atoms, order, budget);
            recentOrder = List.copyOf(order);
        }
        return recent;
    }

    private Classes measure(Vertex result, Set<String> keys, Collection<String> read, List<String> order) {
        ProgramSpace space = space(order);
        Codewords codewords = Codewords.of(space, space.of(result), read);
        Collection<BigInteger> sizes =
                space.weigh(codewords.diagram(), List.copyOf(keys), Atoms::size).values();
        return new Classes(codewords.count(), codewords.constant(), Collections.max(sizes));
    }
}
