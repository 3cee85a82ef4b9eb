package flowproof.engine.capacity;

import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.program.MatchField;
import flowproof.engine.program.Vertex;
import flowproof.engine.program.frontend.RouteProgram;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A program's characteristic function τ and its bound τ_G, tabulated for some sets of fields.
 *
 * @param branches the same for each branch of the program by itself, if that was asked for
 * @param limits why some exact counts are missing
 */
public record ClassCounts(List<Row> rows, List<Branch> branches, Set<String> limits) {
    private static final int MOST_BRANCHES = 64;

    /**
     * One set of fields.
     *
     * @param scope how many values they have together
     * @param classes τ, unless its diagram was too large
     * @param bound τ_G, the weight of a min-cut of the dataflow graph
     */
    public record Row(List<String> fields, BigInteger scope, Optional<Integer> classes, BigInteger bound) {}

    /** The rest of the program where a condition holds. */
    public record Branch(String condition, List<Row> rows) {}

    /** The sets hold the keys of fields. Throws {@link BadInput} if the program fails for some packet. */
    public static ClassCounts of(ComputationalLoad load, List<Set<String>> sets, boolean byBranch) {
        RouteProgram program = load.program();
        Set<String> limits = new LinkedHashSet<>();
        List<Row> rows = rows(load, program.result(), sets, limits);
        List<Branch> branches = new ArrayList<>();
        if (byBranch) {
            program.graph()
                    .branches(program.result(), test -> true, MOST_BRANCHES)
                    .forEach(branch ->
                            branches.add(new Branch(branch.condition(), rows(load, branch.result(), sets, limits))));
        }
        return new ClassCounts(rows, branches, limits);
    }

    private static List<Row> rows(ComputationalLoad load, Vertex result, List<Set<String>> sets, Set<String> limits) {
        List<Row> rows = new ArrayList<>();
        for (Set<String> keys : sets.stream().distinct().toList()) {
            Optional<Integer> classes = Optional.empty();
            try {
                // A program that fails for some packet has no classes, and is refused here.
                load.actions();
                classes = Optional.of(load.classes(result, keys).count());
            } catch (LimitExceeded limit) {
                limits.add(limit.reason());
            }
            List<String> fields = load.program().fields().stream()
                    .filter(field -> keys.contains(field.key()))
                    .map(MatchField::name)
                    .toList();
            rows.add(new Row(fields, load.scope(keys), classes, ComputationalLoad.bound(result, keys)));
        }
        return rows;
    }
}
