package flowproof.api;

import flowproof.engine.fib.Fib;
import flowproof.engine.fib.RouteLookup;
import flowproof.engine.text.BadInput;
import flowproof.formats.fib.FibReader;
import flowproof.report.flows.RouteLookupView;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The route of one address. It is undecided if a table has several routes of one metric for it. */
public final class RouteAnswer extends Answer {
    private final RouteLookup lookup;

    private RouteAnswer(QuestionWorker worker, RouteLookup lookup) {
        super(worker, new RouteLookupView(lookup), lookup.doubts().isEmpty() ? Status.YES : Status.UNDECIDED);
        this.lookup = lookup;
    }

    /** For each table by its name, the next hops of which one is used; none if it has no route. */
    public Map<String, List<String>> nextHops() {
        Map<String, List<String>> hops = new TreeMap<>();
        lookup.routes()
                .forEach((table, route) ->
                        hops.put(table, route.map(Fib.Route::anyOf).orElse(List.of())));
        return Collections.unmodifiableMap(hops);
    }

    /** The question of {@link Flowproof#route}. */
    public static final class Question {
        private final Settings settings;
        private final Dataplane routes;
        private final String address;

        Question(Settings settings, Dataplane routes, String address) {
            this.settings = settings;
            this.routes = routes;
            this.address = address;
        }

        /** Looks the address up. */
        public RouteAnswer ask() {
            Fib fib = routes.routes()
                    .orElseThrow(() -> new BadInput(routes.name(), "holds flows, so trace a packet through it"));
            return settings.run(
                    worker -> new RouteAnswer(worker, RouteLookup.of(fib, FibReader.address(address, "ADDRESS"))));
        }
    }
}
