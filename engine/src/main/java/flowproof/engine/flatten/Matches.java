package flowproof.engine.flatten;

import flowproof.engine.diagram.Cubes;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slots;
import flowproof.engine.symbolic.Space;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a set of well-formed arriving packets as matches that a flow can have. */
final class Matches {
    private Matches() {}

    static List<Match> of(Space space, int set) {
        List<Match> cubes = new ArrayList<>();
        gather(space, set, new ArrayDeque<>(), cubes);
        return cubes.stream()
                .flatMap(cube -> onWire(cube).stream())
                .flatMap(cube -> unmasked(cube, Slots.IP_TTL.bits()))
                .flatMap(cube -> unmasked(cube, Slots.mplsTtl(0)))
                .toList();
    }

    private static void gather(Space space, int node, Deque<Integer> literals, List<Match> cubes) {
        Diagrams dd = space.dd();
        if (node == Diagrams.TRUE) {
            dd.budget().checkTime();

            cubes.add(space.layout().match(literals));
        }
        for (int side = 0; side < 2 && !dd.isTerminal(node); side++) {
            literals.addLast(Cubes.literal(dd.variable(node), side == 1));
            gather(space, side == 1 ? dd.high(node) : dd.low(node), literals, cubes);
            literals.removeLast();
        }
    }

    /** A flow cannot ask whether a label exists, but it can ask whether the one above is the last. */
    private static Optional<Match> onWire(Match cube) {
        Optional<Match> result = Optional.of(cube);
        if (cube.constrains(Slots.IP_FRAG)
                && cube.mask(Slots.IP_FRAG.bits()).intValue() == 1
                && cube.value(Slots.IP_FRAG.bits()).signum() == 0) {
            result = Optional.of(cube.with(Slots.IP_FRAG.bits(), 0));
        }
        for (int depth = 0; depth < Slots.ARRIVING_TAGS; depth++) {
            Bits present = Slots.mplsPresent(depth);
            if (cube.mask(present).signum() != 0) {
                Match above = depth == 0
                        ? Match.ANY
                        : Match.of(
                                Slots.mplsBottom(depth - 1),
                                1 - cube.value(present).intValue());
                result = result.flatMap(match -> match.without(present).and(above));
            }
        }
        return result;
    }

    /** A TTL takes no mask. */
    private static Stream<Match> unmasked(Match cube, Bits ttl) {
        int fixed = cube.mask(ttl).bitCount();
        return fixed == 0 || fixed == ttl.width()
                ? Stream.of(cube)
                : IntStream.range(0, 1 << ttl.width())
                        .mapToObj(value -> cube.and(Match.of(ttl, value)))
                        .flatMap(Optional::stream);
    }
}
