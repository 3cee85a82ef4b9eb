package flowproof.engine.fib;

import java.util.List;
import java.util.Optional;
import java.util.SortedMap;

/**
 * The longest match for one address in each table of a FIB.
 *
 * @param routes by the tables' names
 */
public record RouteLookup(Prefix address, SortedMap<String, Optional<Fib.Route>> routes, List<String> assumptions) {
    public static RouteLookup of(Fib fib, Prefix address) {
        return new RouteLookup(address, fib.lookUp(address), fib.assumptions());
    }

    /** Why the next hop is not certain; empty if it is. */
    public List<String> doubts() {
        return routes.values().stream()
                .flatMap(Optional::stream)
                .filter(route -> route.anyOf().size() > 1)
                .map(route -> route.prefix() + " has several next hops at one metric, and either may be used")
                .toList();
    }
}
