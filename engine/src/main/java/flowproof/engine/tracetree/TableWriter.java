package flowproof.engine.tracetree;

import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.openflow.Match;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Writes the flows of a part of a tree into one table. What a test rules out cannot be matched, so it comes first, at lower
 * priorities, and the flows above must then cover all that passes: where that is unseen, they are the barrier.
 */
final class TableWriter {
    private static final int MOST_FLOWS = 3_000_000;

    private final List<Draft.Entry> entries;
    private final int table;
    private final Map<Integer, Integer> reads;
    private final Function<Tree, Optional<Draft.Move>> exit;

    /** One way on from a node: the packets that take it, and whether the header is 0 in some of them. */
    record Way(List<Match> matches, boolean hasZero, Tree child) {}

    /** {@code exit} gives the move for a node at which this table's part of the tree ends. */
    TableWriter(
            List<Draft.Entry> entries,
            int table,
            Map<Integer, Integer> reads,
            Function<Tree, Optional<Draft.Move>> exit) {
        this.entries = entries;
        this.table = table;
        this.reads = reads;
        this.exit = exit;
    }

    static Way way(Header header, Tree.Edge edge) {
        return new Way(
                edge.values()
                        .blocks()
                        .flatMap(block -> header.matching(block).stream())
                        .toList(),
                edge.values().first().signum() == 0,
                edge.child());
    }

    /** A node that may itself be an exit. {@code below} is what lower flows do with all these packets, if that is one thing. */
    int write(Tree node, List<Match> matches, int priority, Optional<Draft.Move> below) {
        Optional<Draft.Move> move = exit.apply(node);
        if (move.isEmpty()) {
            return split(node, matches, priority, below);
        }
        if (move.equals(below)) {
            return priority;
        }
        matches.forEach(match -> entries.add(new Draft.Entry(table, priority, match, reads, move.get())));
        if (entries.size() > MOST_FLOWS) {
            throw new LimitExceeded("it takes more than " + MOST_FLOWS + " flows");
        }
        return priority + 1;
    }

    /** The ways on from a T or V node. Returns the first priority that is still free. */
    int split(Tree node, List<Match> matches, int priority, Optional<Draft.Move> below) {
        if (node instanceof Tree.Test test) {
            return split(
                    test.header(),
                    List.of(new Way(
                            test.header().matching(test.block()),
                            test.block().start().signum() == 0,
                            test.yes())),
                    test.no(),
                    matches,
                    priority,
                    below);
        }
        Tree.Value value = (Tree.Value) node;
        return split(
                value.header(),
                value.edges().stream().map(edge -> way(value.header(), edge)).toList(),
                value.otherwise(),
                matches,
                priority,
                below);
    }

    int split(
            Header header,
            List<Way> ways,
            Tree otherwise,
            List<Match> matches,
            int lowest,
            Optional<Draft.Move> below) {
        if (matches.isEmpty()) {
            return lowest;
        }
        // No flow can match a packet for lacking a header, so the way of 0 goes lowest, for all packets.
        Optional<Tree> absent = ways.stream()
                .filter(way -> way.hasZero() && !header.prerequisites().contains(Match.ANY))
                .map(Way::child)
                .findFirst();
        int next = absent.map(child -> write(child, matches, lowest, below)).orElse(lowest);
        int first = absent.isPresent()
                ? write(otherwise, Header.both(matches, header.prerequisites()), next, exit.apply(absent.get()))
                : write(otherwise, matches, next, below);
        Optional<Draft.Move> usual = exit.apply(otherwise);
        return ways.stream()
                .mapToInt(way -> write(way.child(), Header.both(matches, way.matches()), first, usual))
                .max()
                .orElse(first);
    }
}
