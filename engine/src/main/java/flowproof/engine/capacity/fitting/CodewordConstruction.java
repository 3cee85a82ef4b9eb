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

/** Turns a design of the theorem into table contents, out of codewords. */
final class CodewordConstruction {
    private final ProgramSpace space;
    private final Diagrams dd;
    private final ComputationalLoad load;
    private final Map<String, Integer> wanted = new HashMap<>();

    private CodewordConstruction(ComputationalLoad load, List<String> order) {
        this.load = load;
        space = load.space(order);
        dd = space.dd();
    }

    static Optional<Contents> of(ComputationalLoad load, Datapath pipeline, Theorem.Design design) {
        CodewordConstruction construction = new CodewordConstruction(load, order(design));
        construction.want(design, Diagrams.TRUE);
        return Projection.of(
                load,
                construction.space,
                pipeline,
                table -> construction.wanted.getOrDefault(table.name(), Diagrams.FALSE));
    }

    /** An order of the fields that suits the design's codewords. */
    static List<String> order(Theorem.Design design) {
        if (design instanceof Theorem.Fork fork) {
            Stream<String> tested = fork.branches().stream()
                    .flatMap(branch -> branch.tests().keySet().stream())
                    .flatMap(test -> DataflowGraph.fields(test).stream());
            return Stream.concat(tested, fork.onwards().values().stream().flatMap(next -> order(next).stream()))
                    .distinct()
                    .toList();
        }
        return ((Theorem.Line) design).order();
    }

    /** Returns the first table of the design, which the packets of the set come to. */
    private String want(Theorem.Design design, int set) {
        if (design instanceof Theorem.Fork fork) {
            int moves = Diagrams.FALSE;
            Map<Vertex, Integer> taking = new LinkedHashMap<>();
            for (DataflowGraph.Branch branch : fork.branches()) {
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
                Theorem.Design next = fork.onwards().get(rest.getKey());
                moves = dd.ite(
                        rest.getValue(),
                        next == null
                                ? actions(rest.getKey())
                                : space.terminal(new Contents.Jump(0, want(next, rest.getValue()))),
                        moves);
            }
            wanted.put(fork.table(), moves);
            return fork.table();
        }
        Theorem.Line line = (Theorem.Line) design;
        List<String> path = line.path();
        for (int i = 0; i + 1 < path.size(); i++) {
            String next = path.get(i + 1);
            int codewords = line.carries().containsKey(path.get(i))
                    ? codewords(line, line.carries().getOrDefault(path.get(i), List.of()))
                    : Diagrams.FALSE;
            wanted.put(
                    path.get(i),
                    dd.ite(
                            set,
                            Rewrites.bind(dd, codewords, word -> space.terminal(new Contents.Jump(word, next))),
                            Diagrams.FALSE));
        }
        wanted.put(path.get(path.size() - 1), dd.ite(set, actions(line.result()), Diagrams.FALSE));
        return path.get(0);
    }

    /** Two branches can need their fields in different orders, so each computes in its own and is carried over. */
    private int codewords(Theorem.Line line, List<String> fields) {
        ProgramSpace own = load.space(line.order());
        int codewords = Codewords.of(own, own.of(line.result()), fields).diagram();
        return own.equals(space) ? codewords : carry(own, codewords, new IntMap());
    }

    private int carry(ProgramSpace from, int node, IntMap done) {
        Diagrams theirs = from.dd();
        if (theirs.isTerminal(node) || done.get(node) != IntMap.ABSENT) {
            return theirs.isTerminal(node) ? dd.terminal(theirs.value(node)) : done.get(node);
        }
        String key = from.keyAt(theirs.variable(node));
        int variable = space.start(key) + theirs.variable(node) - from.start(key);
        return done.put(
                node,
                dd.ite(dd.bit(variable), carry(from, theirs.high(node), done), carry(from, theirs.low(node), done)));
    }

    private int actions(Vertex result) {
        return Rewrites.bind(dd, space.of(result), action -> space.terminal(new Contents.Act(space.value(action))));
    }
}
