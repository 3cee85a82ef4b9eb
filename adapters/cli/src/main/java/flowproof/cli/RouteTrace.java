package flowproof.cli;

import static flowproof.cli.JsonOutput.object;

import flowproof.engine.fib.Fib;
import flowproof.engine.fib.Prefix;
import flowproof.formats.Forwarding;
import flowproof.formats.fib.FibReader;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** {@code trace ROUTES ADDRESS}. */
final class RouteTrace {
    private RouteTrace() {}

    /** Returns the exit status. */
    static int run(Forwarding.Routes routes, String address, boolean json, Console console) {
        Prefix destination = FibReader.address(address, "ADDRESS");
        Map<String, Optional<Fib.Route>> found = routes.fib().lookUp(destination);
        List<String> assumptions = routes.fib().assumptions();
        List<String> doubts = found.values().stream()
                .flatMap(Optional::stream)
                .filter(route -> route.anyOf().size() > 1)
                .map(route -> route.prefix() + " has several next hops at one metric, and either may be used")
                .toList();
        if (json) {
            List<Map<String, Object>> tables = found.entrySet().stream()
                    .map(each -> json(each.getKey(), each.getValue()))
                    .toList();
            console.json(object(
                    "address",
                    destination.addressText(),
                    "routes",
                    tables,
                    "assumptions",
                    assumptions,
                    "reasons",
                    doubts));
        } else {
            console.line(destination.addressText());
            found.forEach((table, route) -> {
                route.map(Fib.Route::origin).ifPresent(at -> console.line("  " + at.place() + "  " + at.text()));
                console.line("Result" + (found.keySet().equals(Set.of(Fib.MAIN)) ? "" : " in table " + table) + ": "
                        + route.map(taken -> String.join(" or ", taken.anyOf())).orElse("no route"));
            });
            doubts.forEach(doubt -> console.line("Not certain: " + doubt));
            assumptions.forEach(assumption -> console.line("Assuming that " + assumption));
        }
        return doubts.isEmpty() ? Status.YES : Status.UNDECIDED;
    }

    private static Map<String, Object> json(String table, Optional<Fib.Route> route) {
        return object(
                "table", table,
                "prefix", route.map(taken -> taken.prefix().toString()),
                "next_hops", route.map(Fib.Route::anyOf).orElse(List.of()),
                "file", route.map(taken -> taken.origin().file()),
                "line", route.map(taken -> taken.origin().line()));
    }
}
