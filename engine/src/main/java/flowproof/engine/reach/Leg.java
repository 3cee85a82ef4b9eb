package flowproof.engine.reach;

import flowproof.engine.diagram.Diagrams;
import java.util.Collection;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;

/**
 * One part of a way that a packet is to take: over any number of passable edges, and then over one of the ends. The next
 * leg starts there. An end that leads to no node ends the whole way.
 *
 * @param into for an end of the last leg, the states that it has to lead into
 */
public record Leg(Predicate<Edge> passable, Collection<Edge> ends, ToIntFunction<Edge> into) {
    public Leg(Predicate<Edge> passable, Collection<Edge> ends) {
        this(passable, ends, end -> Diagrams.TRUE);
    }

    /** A leg that may take any way to some edges. */
    public static Leg to(Collection<Edge> ends) {
        return new Leg(edge -> true, ends);
    }

    /** A leg that ends where the sides differ in some way, and on which they never come back into step. */
    public static Leg apart(Graph graph, Predicate<Edge> isEnd) {
        Predicate<Edge> apart = edge -> !edge.from.isInStep;
        return new Leg(apart, graph.edges().stream().filter(apart.and(isEnd)).toList());
    }

    public Leg without(Set<Edge> unwanted) {
        return new Leg(
                passable, ends.stream().filter(end -> !unwanted.contains(end)).toList(), into);
    }
}
