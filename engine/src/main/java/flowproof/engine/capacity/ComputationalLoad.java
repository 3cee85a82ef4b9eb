package flowproof.engine.capacity;

import static java.util.Objects.requireNonNull;

import flowproof.engine.atoms.Atoms;
import flowproof.engine.atoms.FieldDiagrams;
import flowproof.engine.atoms.FlowGraph;
import flowproof.engine.atoms.ProgramSpace;
import flowproof.engine.atoms.VariableOrder;
import flowproof.engine.classifier.Decision;
import flowproof.engine.classifier.Decisions;
import flowproof.engine.diagram.Budget;
import flowproof.engine.program.DataflowGraph;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.RouteValues;
import flowproof.engine.program.Vertex;
import flowproof.engine.program.frontend.RouteProgram;
import flowproof.engine.text.BadInput;
import java.math.BigInteger;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A program's characteristic function τ, which measures its computational load. For a set M of match fields it has two
 * parts: the scope |dom(M)|, and the number of f-equivalence classes of M's values. Two values are f-equivalent if the
 * program gives the same action for both, whatever the other fields hold.
 *
 * <p>The exact τ counts the distinct cofactors of the program's MTBDD. Its upper bound τ_G is a min-cut of the dataflow
 * graph, and needs no diagram. Both are computed on demand, since there are 2^n sets of n fields.
 *
 * <p>An instance caches diagrams under one budget, so it serves one question on one thread. Its program may be shared.
 */
public final class ComputationalLoad {
    private static final int MOST_BRANCHES = 64;

    private final RouteProgram program;
    private final Vertex root;
    private final Budget budget;
    private final FieldDiagrams diagrams;
    private final Map<String, MatchField> fields = new LinkedHashMap<>();
    private final Map<String, Atoms> atoms = new LinkedHashMap<>();
    private final Map<List<Object>, Classes> classes = new HashMap<>();
    private final Map<List<Object>, List<String>> orders = new HashMap<>();
    private @Nullable ProgramSpace recent;
    private List<String> recentOrder = List.of();

    /**
     * The f-equivalence classes of some fields' values.
     *
     * @param largest how many values the largest has
     */
    public record Classes(int count, BigInteger largest) {}

    public ComputationalLoad(RouteProgram program, Budget budget) {
        this(program, program.function(), new FieldDiagrams(budget));
    }

    private ComputationalLoad(RouteProgram program, Vertex root, FieldDiagrams diagrams) {
        this.program = program;
        this.root = root;
        this.diagrams = diagrams;
        budget = diagrams.dd().budget();
        program.fields().forEach(this::include);
    }

    public Budget budget() {
        return budget;
    }

    public FieldDiagrams diagrams() {
        return diagrams;
    }

    /** The program as decision graphs, the likelier to be small first. */
    public Iterator<Decision> decisions() {
        return Decisions.of(program, diagrams);
    }

    /** The program's fields, and those that only tables match. */
    public Collection<MatchField> fields() {
        return fields.values();
    }

    public RouteProgram program() {
        return program;
    }

    /** Adds the fields that a pipeline's tables match. Throws {@link BadInput} for one that is neither a header nor the program's. */
    public void include(Datapath pipeline) {
        pipeline.tables().stream()
                .flatMap(table -> table.match().stream())
                .filter(key ->
                        program.fields().stream().noneMatch(field -> field.key().equals(key.key())))
                .forEach(key -> include(MatchField.ofHeader(key.name())
                        .or(() -> key.size().map(size -> new MatchField(key.name(), key.key(), size)))
                        .orElseThrow(() -> key.place()
                                .fault(key.name() + " is neither a header nor a field of " + program.name()))));
    }

    private void include(MatchField field) {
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

    /** The keys of some of the program's fields, given by their names with commas. The label says where they came from. */
    public Set<String> keys(String names, String label) {
        Set<String> keys = new HashSet<>();
        for (String name : names.split(",", -1)) {
            keys.add(program.fields().stream()
                    .map(MatchField::key)
                    .filter(MatchField.keyOf(name.strip())::equals)
                    .findAny()
                    .orElseThrow(
                            () -> new BadInput(label, "'" + name.strip() + "' is not a field of " + program.name())));
        }
        return keys;
    }

    /** Each of the program's fields alone, and then all. */
    public List<Set<String>> usualSets() {
        List<String> keys = program.fields().stream().map(MatchField::key).toList();
        return Stream.concat(keys.stream().map(Set::of), Stream.of(Set.copyOf(keys)))
                .distinct()
                .toList();
    }

    /** The scope of τ: the size of the fields' joint domain. */
    public BigInteger scope(Collection<String> keys) {
        return keys.stream().map(key -> field(key).size()).reduce(BigInteger.ONE, BigInteger::multiply);
    }

    /** The upper bound τ_G on the number of classes, as the paper defines it. */
    public static BigInteger bound(Vertex result, Set<String> keys) {
        return FlowGraph.of(result, true).cut(keys).weight();
    }

    /**
     * A tighter bound, which also holds for any contents of the open maps: τ_G, summed over the branches that these
     * fields decide.
     */
    public BigInteger boundByBranch(Vertex result, Set<String> keys) {
        BigInteger sum =
                program
                        .graph()
                        .branches(result, test -> keys.containsAll(DataflowGraph.fields(test)), MOST_BRANCHES)
                        .stream()
                        .map(DataflowGraph.Branch::result)
                        .distinct()
                        .map(rest -> FlowGraph.of(rest, false).cut(keys).weight())
                        .reduce(BigInteger.ZERO, BigInteger::add);
        return sum.min(FlowGraph.of(result, false).cut(keys).weight());
    }

    /** The exact τ, for the sample of the open maps. Throws {@link LimitExceeded} if the diagram is too large. */
    public Classes classes(Vertex result, Set<String> keys) {
        // A branch alone may tell values apart that never take it.
        return result.equals(program.result())
                ? countClasses(root, keys)
                : new ComputationalLoad(program, result, diagrams).countClasses(result, keys);
    }

    /** The exact τ, computed on the whole program's atoms, for each of which its least value stands. */
    public Classes countClasses(Vertex result, Set<String> keys) {
        Classes known = classes.get(List.of(result, keys));
        if (known == null) {
            List<String> order = recentOrderServes(result, keys) ? recentOrder : order(result, List.of(keys));
            List<String> read = order.stream().filter(keys::contains).toList();
            ProgramSpace space = space(order);
            Codewords codewords = Codewords.of(space, space.of(result), read);
            known = new Classes(
                    codewords.count(),
                    Collections.max(space.weigh(codewords.diagram(), keys).values()));
            classes.put(List.of(result, keys), known);
        }
        return known;
    }

    /** Whether these fields are adjacent in the cached variable order, which saves building other diagrams. */
    private boolean recentOrderServes(Vertex result, Set<String> keys) {
        List<String> read = recentOrder.stream().filter(keys::contains).toList();
        return recentOrder.containsAll(DataflowGraph.fields(result))
                && Collections.indexOfSubList(recentOrder, read) >= 0;
    }

    /** An order of the fields that keeps the program's diagram small. */
    public List<String> order() {
        return order(root, List.of());
    }

    /**
     * A variable order that keeps the diagram small, and in which each of some nested or disjoint sets is contiguous.
     */
    public List<String> order(Vertex result, Collection<? extends Collection<String>> sets) {
        return orders.computeIfAbsent(
                List.of(result, List.copyOf(sets)),
                unused -> VariableOrder.of(result, key -> atoms(key).count(), sets));
    }

    /**
     * For each class of some fields, the support of its cofactor: the other fields that the action still depends on.
     */
    public List<Set<String>> cofactorSupports(Vertex result, Set<String> keys) {
        Set<String> all = DataflowGraph.fields(result);
        List<String> read =
                order(result, List.of(keys)).stream().filter(keys::contains).toList();
        ProgramSpace space =
                space(Stream.concat(read.stream(), all.stream()).distinct().toList());
        return Codewords.of(space, space.of(result), read).cofactors().stream()
                .map(cofactor -> space.support(cofactor, all))
                .toList();
    }

    /** A value of each atom of a field, within which the program tells no two apart. */
    public List<BigInteger> representatives(String key) {
        return atoms(key).firsts();
    }

    public Atoms atoms(String key) {
        return atoms.computeIfAbsent(key, unused -> Atoms.of(diagrams, field(key), root));
    }

    /** The support of the action's diagram; with open maps, every field that the action is computed from. */
    public Set<String> dependencies(Vertex result) {
        Set<String> keys = DataflowGraph.fields(result);
        return program.samples().isEmpty() ? sampleDependencies(result) : keys;
    }

    public Set<String> sampleDependencies(Vertex result) {
        ProgramSpace space = space(order(result, List.of()));
        return space.support(space.of(result), DataflowGraph.fields(result));
    }

    /** The actions that some packet gets. Throws {@link BadInput} if the program fails for one. */
    public List<Object> actions() {
        ProgramSpace space = space(order(program.function(), List.of()));
        return space.values(space.of(program.function())).stream()
                .map(RouteValues::asAction)
                .toList();
    }

    /**
     * Diagrams with these fields first in the variable order. The last space is cached, as it is often asked for again.
     */
    public ProgramSpace space(Collection<String> order) {
        if (recent == null || !recentOrder.equals(List.copyOf(order))) {
            Map<String, Atoms> all = new LinkedHashMap<>();
            fields.keySet().forEach(key -> all.put(key, atoms(key)));
            recent = new ProgramSpace(all, order, budget);
            recentOrder = List.copyOf(order);
        }
        return recent;
    }
}
