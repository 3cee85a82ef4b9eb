package flowproof.engine.capacity;

import flowproof.engine.diagram.Budget;
import flowproof.engine.program.Dataflow;
import flowproof.engine.program.RouteProgram;
import flowproof.engine.program.RouteValues;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;

/** A program's diagram over a few values of each field, which stand for the others. */
public final class Representatives<T> {
    private final ProgramSpace space;
    private final List<String> order;
    private final Function<Object, T> leaf;
    private final BiFunction<String, List<T>, T> split;
    private final Map<List<Integer>, T> done = new HashMap<>();

    private Representatives(
            ProgramSpace space, List<String> order, Function<Object, T> leaf, BiFunction<String, List<T>, T> split) {
        this.space = space;
        this.order = order;
        this.leaf = leaf;
        this.split = split;
    }

    /**
     * Folds the diagram, once for each distinct cofactor. Throws {@link BadInput} if the program fails for some values.
     *
     * @param values for each field that the program reads, by its key, in ascending order
     * @param split gets a field's key, and the result for each of its values
     */
    public static <T> T fold(
            RouteProgram program,
            Map<String, List<BigInteger>> values,
            Function<Object, T> leaf,
            BiFunction<String, List<T>, T> split,
            Budget budget) {
        Map<String, Atoms> atoms = new LinkedHashMap<>();
        program.fields().stream()
                .filter(field -> values.containsKey(field.key()))
                .forEach(
                        field -> atoms.put(field.key(), new Atoms(field, values.getOrDefault(field.key(), List.of()))));
        List<String> order = List.copyOf(Dataflow.fields(program.result()));
        ProgramSpace space = new ProgramSpace(atoms, order, budget);
        return new Representatives<>(space, order, leaf, split).fold(space.of(program.result()), 0);
    }

    private T fold(int node, int level) {
        T known = done.get(List.of(node, level));
        if (known == null) {
            if (level == order.size()) {
                known = leaf.apply(RouteValues.asAction(space.value(space.dd().value(node))));
            } else {
                List<T> children = new ArrayList<>();
                space.forEachRun(
                        node,
                        order.get(level),
                        (from, to, below) -> children.addAll(Collections.nCopies(to - from, fold(below, level + 1))));
                known = split.apply(order.get(level), children);
            }
            done.put(List.of(node, level), known);
        }
        return known;
    }
}
