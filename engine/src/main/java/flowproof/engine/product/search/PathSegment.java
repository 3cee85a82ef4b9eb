package flowproof.engine.product.search;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.product.Edge;
import flowproof.engine.product.ProductGraph;
import java.util.Collection;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;

/**
 * One part of a route through the product graph: any number of passable edges, and then one of the ends, where the next
 * segment starts. An end that leads to no node ends the whole route.
 *
 * @param into for an end of the last segment, the states that it has to lead into
 */
public record PathSegment(Predicate<Edge> passable, Collection<Edge> ends, ToIntFunction<Edge> into) {
    PathSegment(Predicate<Edge> passable, Collection<Edge> ends) {
        this(passable, ends, end -> Diagrams.TRUE);
    }

    /** A segment over any edges to some ends. */
    public static PathSegment to(Collection<Edge> ends) {
        return new PathSegment(edge -> true, ends);
    }

    /** A segment that stays out of lockstep until one of its ends. */
    public static PathSegment diverged(ProductGraph graph, Predicate<Edge> isEnd) {
        Predicate<Edge> diverged = edge -> !edge.from().isInLockstep();
        return new PathSegment(
                diverged, graph.edges().stream().filter(diverged.and(isEnd)).toList());
    }

    public PathSegment without(Set<Edge> unwanted) {
        return new PathSegment(
                passable, ends.stream().filter(end -> !unwanted.contains(end)).toList(), into);
    }
}
