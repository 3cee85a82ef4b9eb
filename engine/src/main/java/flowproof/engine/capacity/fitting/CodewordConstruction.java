package flowproof.engine.capacity.fitting;

import flowproof.engine.atoms.ProgramSpace;
import flowproof.engine.capacity.Codewords;
import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.capacity.Contents;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntMap;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.program.DataflowGraph;
import flowproof.engine.program.RouteValues;
import flowproof.engine.program.Vertex;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The constructive proof of the capacity theorem. Each table on a path writes the codeword of its input closure to its
 * register, and the egress table maps the codewords that it reads to the action.
 */
final class CodewordConstruction {
    private final ProgramSpace space;
    private final Diagrams dd;
    private final ComputationalLoad load;
    private final Map<String, Integer> moveDiagrams = new HashMap<>();

    private CodewordConstruction(ComputationalLoad load, List<String> order) {
        this.load = load;
        space = load.space(order);
        dd = space.dd();
    }

    static Optional<Contents> of(ComputationalLoad load, Datapath pipeline, Theorem.Realization realization) {
        CodewordConstruction construction = new CodewordConstruction(load, order(realization));
        construction.realize(realization, Diagrams.TRUE);
        return Projection.of(
                load,
                construction.space,
                pipeline,
                table -> construction.moveDiagrams.getOrDefault(table.name(), Diagrams.FALSE));
    }

    /** A variable order in which the fields of each codeword are adjacent. */
    static List<String> order(Theorem.Realization realization) {
        if (realization instanceof Theorem.Branching branching) {
            Stream<String> tested = branching.branches().stream()
                    .flatMap(branch -> branch.tests().keySet().stream())
                    .flatMap(test -> DataflowGraph.fields(test).stream());
            return Stream.concat(tested, branching.onwards().values().stream().flatMap(next -> order(next).stream()))
                    .distinct()
                    .toList();
        }
        return ((Theorem.OnPath) realization).order();
    }

    /** Notes the moves of each table for a set of packets, and returns the first table. */
    private String realize(Theorem.Realization realization, int set) {
        if (realization instanceof Theorem.Branching branching) {
            int moves = Diagrams.FALSE;
            Map<Vertex, Integer> taking = new LinkedHashMap<>();
            for (DataflowGraph.Branch branch : branching.branches()) {
                int passing = set;
                for (Map.Entry<Vertex, Boolean> test : branch.tests().entrySet()) {
                    passing = dd.and(
                            passing,
                            Rewrites.where(
                                    dd,
                                    space.of(test.getKey()),
                                    value -> RouteValues.isTrue(space.value(value)) == test.getValue()));
                }
                taking.merge(branch.result(), passing, dd::or);
            }
            for (Map.Entry<Vertex, Integer> rest : taking.entrySet()) {
                Theorem.Realization next = branching.onwards().get(rest.getKey());
                moves = dd.ite(
                        rest.getValue(),
                        next == null
                                ? actions(rest.getKey())
                                : space.terminal(new Contents.Jump(0, realize(next, rest.getValue()))),
                        moves);
            }
            moveDiagrams.put(branching.table(), moves);
            return branching.table();
        }
        Theorem.OnPath onPath = (Theorem.OnPath) realization;
        List<String> path = onPath.path();
        for (int i = 0; i + 1 < path.size(); i++) {
            String next = path.get(i + 1);
            int codewords = onPath.carries().containsKey(path.get(i))
                    ? codewords(onPath, onPath.carries().getOrDefault(path.get(i), List.of()))
                    : Diagrams.FALSE;
            moveDiagrams.put(
                    path.get(i),
                    dd.ite(
                            set,
                            Rewrites.bind(dd, codewords, word -> space.terminal(new Contents.Jump(word, next))),
                            Diagrams.FALSE));
        }
        moveDiagrams.put(path.get(path.size() - 1), dd.ite(set, actions(onPath.result()), Diagrams.FALSE));
        return path.get(0);
    }

    /** Two branches can need different variable orders, so codewords are computed in their own and then translated. */
    private int codewords(Theorem.OnPath onPath, List<String> fields) {
        ProgramSpace own = load.space(onPath.order());
        int codewords = Codewords.of(own, own.of(onPath.result()), fields).diagram();
        return own.equals(space) ? codewords : translate(own, codewords, new IntMap());
    }

    private int translate(ProgramSpace from, int node, IntMap done) {
        Diagrams theirs = from.dd();
        if (theirs.isTerminal(node) || done.get(node) != IntMap.ABSENT) {
            return theirs.isTerminal(node) ? dd.terminal(theirs.value(node)) : done.get(node);
        }
        String key = from.keyAt(theirs.variable(node));
        int variable = space.start(key) + theirs.variable(node) - from.start(key);
        return done.put(
                node,
                dd.ite(
                        dd.bit(variable),
                        translate(from, theirs.high(node), done),
                        translate(from, theirs.low(node), done)));
    }

    private int actions(Vertex result) {
        return Rewrites.bind(dd, space.of(result), action -> space.terminal(new Contents.Act(space.value(action))));
    }
}
