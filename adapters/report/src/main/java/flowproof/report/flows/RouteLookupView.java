package flowproof.report.flows;

import static flowproof.report.view.JsonOutput.object;

import flowproof.engine.fib.Fib;
import flowproof.engine.fib.RouteLookup;
import flowproof.report.view.View;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The answer of {@code trace} for a routing table. */
public record RouteLookupView(RouteLookup lookup) implements View {
    @Override
    public List<String> lines() {
        List<String> lines = new ArrayList<>(List.of(lookup.address().addressText()));
        boolean hasOnlyMain = lookup.routes().keySet().equals(Set.of(Fib.MAIN));
        lookup.routes().forEach((table, route) -> {
            route.map(Fib.Route::origin).ifPresent(at -> lines.add("  " + at.place() + "  " + at.text()));
            lines.add("Result" + (hasOnlyMain ? "" : " in table " + table) + ": "
                    + route.map(taken -> String.join(" or ", taken.anyOf())).orElse("no route"));
        });
        lookup.doubts().forEach(doubt -> lines.add("Not certain: " + doubt));
        lookup.assumptions().forEach(assumption -> lines.add("Assuming that " + assumption));
        return lines;
    }

    @Override
    public Object json() {
        List<Object> tables = new ArrayList<>();
        lookup.routes().forEach((table, route) -> tables.add(json(table, route)));
        return object(
                "address", lookup.address().addressText(),
                "routes", tables,
                "assumptions", lookup.assumptions(),
                "reasons", lookup.doubts());
    }

    private static Object json(String table, Optional<Fib.Route> route) {
        return object(
                "table", table,
                "prefix", route.map(taken -> taken.prefix().toString()),
                "next_hops", route.map(Fib.Route::anyOf).orElse(List.of()),
                "file", route.map(taken -> taken.origin().file()),
                "line", route.map(taken -> taken.origin().line()));
    }
}
