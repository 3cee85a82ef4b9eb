package flowproof.engine.fib;

import flowproof.engine.diagram.Cubes;
import flowproof.engine.diagram.Diagrams;
import java.util.function.IntUnaryOperator;

/** Builds the diagram of a route table in one pass over its sorted prefixes. Variable i is the address's i-th bit. */
final class PrefixDiagram {
    private final Diagrams dd;
    private final RouteTable routes;
    private final IntUnaryOperator terminalOfRoute;
    private int next;

    private PrefixDiagram(Diagrams dd, RouteTable routes, IntUnaryOperator terminalOfRoute) {
        this.dd = dd;
        this.routes = routes;
        this.terminalOfRoute = terminalOfRoute;
    }

    /** Addresses without a route get the value 0. */
    static int of(Diagrams dd, RouteTable routes, IntUnaryOperator terminalOfRoute) {
        return new PrefixDiagram(dd, routes, terminalOfRoute).below(0, routes.size(), Diagrams.FALSE);
    }

    /** The addresses that take one route. */
    static int taking(Diagrams dd, RouteTable routes, int route) {
        PrefixDiagram builder = new PrefixDiagram(dd, routes, other -> other == route ? Diagrams.TRUE : Diagrams.FALSE);
        int end = routes.size();
        int[] literals = new int[routes.length(route)];
        builder.next = route;
        for (int depth = 0; depth < literals.length; depth++) {
            literals[depth] = Cubes.literal(depth, routes.bit(route, depth));
            end = routes.bit(route, depth) ? end : builder.firstWithBit(depth, end);
        }
        return Cubes.single(dd, literals, builder.below(literals.length, end, Diagrams.FALSE));
    }

    /** Takes the routes from {@code next} to {@code end}, which agree in their first {@code depth} bits. */
    private int below(int depth, int end, int inherited) {
        int covering = next < end && routes.length(next) == depth ? terminalOfRoute.applyAsInt(next++) : inherited;
        if (next == end) {
            return covering;
        }
        int low = below(depth + 1, firstWithBit(depth, end), covering);
        return dd.node(depth, low, below(depth + 1, end, covering));
    }

    private int firstWithBit(int depth, int end) {
        int from = next;
        for (int to = end; from < to; ) {
            int middle = (from + to) >>> 1;
            if (routes.bit(middle, depth)) {
                to = middle;
            } else {
                from = middle + 1;
            }
        }
        return from;
    }
}
