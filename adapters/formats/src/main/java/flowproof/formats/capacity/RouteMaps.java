package flowproof.formats.capacity;

import flowproof.engine.fib.Fib;
import flowproof.engine.fib.ForwardingPath;
import flowproof.engine.fib.Prefix;
import flowproof.engine.program.Lookup;
import flowproof.engine.program.RouteValues;
import flowproof.engine.program.frontend.MapFile;
import flowproof.formats.fib.FibReader;
import flowproof.formats.source.Source;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/** Makes a program's map of a routing table, in any format that {@link FibReader} reads. */
final class RouteMaps {
    private static final Set<String> NOWHERE = Set.of("blackhole", "unreachable", "prohibit", "throw");

    private RouteMaps() {}

    /** @param word gives the value of a word, which may be a number or an address */
    static Lookup read(
            String file, String text, MapFile wanted, Function<String, Object> word, Consumer<String> warnings) {
        Fib fib = Source.readText(file, text, source -> FibReader.read(source, warnings))
                .only(wanted.table().orElse(Fib.MAIN));
        boolean hasDevices = fib.hops().stream()
                .flatMap(hop -> hop.anyOf().stream())
                .flatMap(List::stream)
                .anyMatch(path -> !path.device().isEmpty());
        String part = wanted.value().orElse(hasDevices ? "dev" : "via");
        Map<Fib.NextHop, Object> values = new IdentityHashMap<>();
        Map<List<Object>, Object> entries = new LinkedHashMap<>();
        fib.forEachRoute((prefix, hop) -> entries.put(
                List.of(RouteValues.Span.prefix(prefix.address(), prefix.length(), prefix.width())),
                values.computeIfAbsent(hop, unused -> value(hop, part.equals("dev"), word))));
        return Lookup.closed(entries);
    }

    /** Several paths are one word, and not a list, since a list of ports would send a copy along each. */
    private static Object value(Fib.NextHop hop, boolean wantsDevice, Function<String, Object> word) {
        List<String> names = hop.anyOf().stream()
                .flatMap(List::stream)
                .map(path -> name(path, wantsDevice))
                .distinct()
                .sorted()
                .toList();
        return names.size() > 1
                ? String.join(" or ", names)
                : NOWHERE.contains(names.get(0)) ? RouteValues.Special.NONE : word.apply(names.get(0));
    }

    private static String name(ForwardingPath path, boolean wantsDevice) {
        Prefix gateway = path.gateway();
        if (gateway != null && (!wantsDevice || path.device().isEmpty())) {
            return gateway.addressText();
        }
        return path.device().isEmpty() ? path.treatment() : path.device();
    }
}
