package flowproof.audit;

import flowproof.engine.equivalence.Difference;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.openflow.PortListing;
import flowproof.engine.openflow.Ports;
import flowproof.formats.openflow.PortNames;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The verdict on two rulesets, as plain data, with ports under the names that their files gave them.
 *
 * @param verdict "equivalent", "different" or "undecided"
 * @param complete whether every packet that differs belongs to one of the differences
 * @param ports the names that a listing gives to the ports of the differences, by their numbers
 */
public record Contrast(
        String verdict,
        String a,
        String b,
        List<String> assumptions,
        List<String> reasons,
        boolean complete,
        List<Cause> differences,
        Map<String, String> ports) {

    /** One that an earlier release has stored has no names for its ports. */
    public Contrast {
        ports = Objects.requireNonNullElse(ports, Map.of());
    }

    /** As {@link Difference}. */
    public record Cause(
            String match, boolean exact, String packet, List<String> given, boolean replayable, Side a, Side b) {
        public String traffic() {
            return (exact ? "All " : "Some ") + (match.isEmpty() ? "packets" : "packets that match " + match);
        }
    }

    /** What one ruleset does with the packet. */
    public record Side(List<Copy> outputs, List<Step> rules, List<String> notes) {
        public static Side of(Difference.Side side, PortNames ports) {
            return new Side(
                    side.outputs().stream()
                            .map(output -> new Copy(ports.restore(output.destination()), output.changes()))
                            .toList(),
                    side.rules().stream()
                            .map(rule -> new Step(
                                    rule.file(),
                                    rule.line(),
                                    rule.text(),
                                    side.causes().contains(rule)))
                            .toList(),
                    side.notes());
        }

        public String outcome() {
            return outputs.isEmpty() ? "dropped" : words(outputs);
        }

        /** In a few words, where this outcome and another part. */
        String beside(Side other) {
            List<Copy> own = new ArrayList<>(outputs);
            List<Copy> theirs = new ArrayList<>(other.outputs);
            other.outputs.forEach(own::remove);
            outputs.forEach(theirs::remove);
            if (outputs.isEmpty() || other.outputs.isEmpty() || own.isEmpty() == theirs.isEmpty()) {
                return few(own.isEmpty() ? outputs : own) + ", not " + few(theirs.isEmpty() ? other.outputs : theirs);
            }
            return own.isEmpty() ? "no longer " + few(theirs) : "also " + few(own);
        }

        private static String few(List<Copy> copies) {
            return copies.isEmpty()
                    ? "dropped"
                    : words(copies.subList(0, 1)) + (copies.size() > 1 ? " and " + (copies.size() - 1) + " more" : "");
        }

        private static String words(List<Copy> copies) {
            return copies.stream()
                    .map(copy -> new Difference.Output(copy.to(), copy.changes()).toString())
                    .collect(Collectors.joining("; "));
        }
    }

    /** One part of an outcome. */
    public record Copy(String to, List<String> changes) {}

    /** A rule that the packet met, and whether it is to blame. */
    public record Step(String file, int line, String text, boolean cause) {}

    public static Contrast of(Verdict verdict, String a, String b, PortNames ports, PortListing listing) {
        UnaryOperator<List<String>> restored =
                texts -> texts.stream().map(ports::restore).toList();
        List<String> assumptions = restored.apply(verdict.assumptions());
        if (verdict instanceof Verdict.Different different) {
            return new Contrast(
                    "different",
                    a,
                    b,
                    assumptions,
                    List.of(),
                    different.complete(),
                    different.differences().stream()
                            .map(each -> new Cause(
                                    ports.restore(each.match()),
                                    each.exact(),
                                    ports.restore(each.packet()),
                                    restored.apply(each.given()),
                                    each.replayable(),
                                    Side.of(each.a(), ports),
                                    Side.of(each.b(), ports)))
                            .toList(),
                    names(different, listing));
        }
        return verdict instanceof Verdict.Undecided undecided
                ? new Contrast(
                        "undecided", a, b, assumptions, restored.apply(undecided.reasons()), false, List.of(), Map.of())
                : new Contrast("equivalent", a, b, assumptions, List.of(), true, List.of(), Map.of());
    }

    private static Map<String, String> names(Verdict.Different verdict, PortListing listing) {
        Set<String> mentions = new HashSet<>();
        for (Difference difference : verdict.differences()) {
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
        return names;
    }

    static Contrast undecided(String a, String b, String reason) {
        return new Contrast("undecided", a, b, List.of(), List.of(reason), false, List.of(), Map.of());
    }

    public boolean is(String word) {
        return verdict.equals(word);
    }

    /** One line on the first difference, or on why there is no verdict. */
    public String summary() {
        return differences.stream()
                .findFirst()
                .map(first -> first.traffic() + ": " + first.b().beside(first.a())
                        + (differences.size() > 1 || !complete ? " (among other differences)" : ""))
                .orElse(reasons.isEmpty() ? verdict : String.join("; ", reasons));
    }
}
