package flowproof.engine.equivalence;

import flowproof.engine.openflow.PortListing;
import flowproof.engine.openflow.number.Ports;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A verdict, with the names under which its reader knows the two rulesets and their ports.
 *
 * @param ports the names that a port listing gives to the ports of the differences, by their numbers
 */
public record NamedVerdict(String a, String b, Verdict verdict, Map<String, String> ports) {
    /**
     * Names the rulesets and ports of a verdict.
     *
     * @param portNames rewrites a text, so that a port which its file gave only by name has that name again
     */
    public static NamedVerdict of(
            String a, String b, Verdict verdict, UnaryOperator<String> portNames, PortListing listing) {
        return new NamedVerdict(a, b, renamed(verdict, portNames), listedPorts(verdict, listing));
    }

    public static NamedVerdict undecided(String a, String b, String reason) {
        return new NamedVerdict(a, b, new Verdict.Undecided(List.of(), List.of(reason)), Map.of());
    }

    /** "equivalent", "different" or "undecided". */
    public String word() {
        return isEquivalent() ? "equivalent" : isUndecided() ? "undecided" : "different";
    }

    public boolean isEquivalent() {
        return verdict instanceof Verdict.Equivalent;
    }

    public boolean isUndecided() {
        return verdict instanceof Verdict.Undecided;
    }

    /** Whether every packet that differs is known to belong to one of {@link #differences}. */
    public boolean isComplete() {
        return verdict instanceof Verdict.Different different ? different.complete() : isEquivalent();
    }

    /** Empty unless the rulesets differ. */
    public List<Difference> differences() {
        return verdict instanceof Verdict.Different different ? different.differences() : List.of();
    }

    /** Empty unless the verdict is undecided. */
    public List<String> reasons() {
        return verdict instanceof Verdict.Undecided undecided ? undecided.reasons() : List.of();
    }

    private static Verdict renamed(Verdict verdict, UnaryOperator<String> names) {
        List<String> assumptions = renamed(verdict.assumptions(), names);
        if (verdict instanceof Verdict.Different different) {
            return new Verdict.Different(
                    assumptions,
                    different.differences().stream()
                            .map(difference -> renamed(difference, names))
                            .toList(),
                    different.complete(),
                    different.warnings());
        }
        return verdict instanceof Verdict.Undecided undecided
                ? new Verdict.Undecided(assumptions, renamed(undecided.reasons(), names))
                : new Verdict.Equivalent(assumptions);
    }

    private static Difference renamed(Difference difference, UnaryOperator<String> names) {
        return new Difference(
                names.apply(difference.match()),
                difference.exact(),
                names.apply(difference.packet()),
                renamed(difference.given(), names),
                difference.replayable(),
                renamed(difference.a(), names),
                renamed(difference.b(), names));
    }

    private static Difference.Side renamed(Difference.Side side, UnaryOperator<String> names) {
        return new Difference.Side(
                side.outputs().stream()
                        .map(output -> new Difference.Output(names.apply(output.destination()), output.changes()))
                        .toList(),
                side.rules(),
                side.causes(),
                side.notes());
    }

    private static List<String> renamed(List<String> texts, UnaryOperator<String> names) {
        return texts.stream().map(names).toList();
    }

    private static Map<String, String> listedPorts(Verdict verdict, PortListing listing) {
        if (!(verdict instanceof Verdict.Different different)) {
            return Map.of();
        }
        Set<String> mentions = new HashSet<>();
        for (Difference difference : different.differences()) {
            mentions.add(difference.packet().split(",", 2)[0].replace("in_port=", "port "));
            Stream.of(difference.a(), difference.b())
                    .flatMap(side -> side.outputs().stream())
                    .forEach(output -> mentions.add(output.destination()));
        }
        Map<String, String> names = new LinkedHashMap<>();
        listing.names().forEach((port, name) -> {
            if (mentions.contains("port " + Ports.name(port))) {
                names.put(Ports.name(port), name);
            }
        });
        return Collections.unmodifiableMap(names);
    }
}
