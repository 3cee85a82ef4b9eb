package flowproof.formats.text;

import flowproof.engine.delivery.DeadEnd;
import flowproof.engine.delivery.Route;
import flowproof.engine.delivery.traffic.Traffic;
import flowproof.engine.delivery.traffic.Witness;
import flowproof.engine.equivalence.Difference;
import flowproof.engine.equivalence.Narration;
import flowproof.engine.host.Host;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.operation.Rule;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Puts the evidence on a host's first packets into an operator's words. */
public final class RouteWords {
    private static final int LONGEST_RULE = 200;
    private static final int MOST_NAMES = 4;

    private final Host host;

    /** A rule, by its file and line. */
    public record RuleText(String place, String text) {
        @Override
        public String toString() {
            String shortened = Outcomes.shortened(text);
            return place + "  "
                    + (shortened.length() > LONGEST_RULE ? shortened.substring(0, LONGEST_RULE) + "..." : shortened);
        }
    }

    public RouteWords(Host host) {
        this.host = host;
    }

    /** Some names in full, and how many there are if that is not all. */
    public static String names(List<?> ports) {
        return Names.some(ports.stream().map(String::valueOf).toList(), MOST_NAMES);
    }

    public String packet(Witness witness) {
        return host.text(witness.packet());
    }

    /** What a witness needs beside its packet. */
    public List<String> given(Witness witness) {
        List<String> given = new ArrayList<>(witness.conditions().stream()
                .map(Narration::describe)
                .distinct()
                .toList());
        witness.trace().steps(Trace.Hit.class).stream()
                .filter(hit -> !hit.rivals().isEmpty())
                .map(hit -> hit.rule().origin().place() + " wins its tie with " + Rule.places(hit.rivals()))
                .distinct()
                .forEach(given::add);
        return given.stream().map(host::named).toList();
    }

    /** The rules that a witness hit for its headers, and not as any packet of its protocol would. */
    public List<RuleText> deciding(Witness witness) {
        List<Rule> rules = witness.trace().rules().stream()
                .filter(rule -> !Host.isWiring(rule.flow().table()))
                .distinct()
                .toList();
        List<Rule> chosen = rules.stream()
                .filter(rule -> rule.flow().match().terms().stream()
                        .map(Match.Term::slot)
                        .anyMatch(slot ->
                                slot.equals(Slots.CONJ_ID) || (slot.role().isInput() && !slot.equals(Slots.ETH_TYPE))))
                .toList();
        return (rules.size() <= 2 * MOST_NAMES ? rules : chosen)
                .stream().map(RouteWords::text).toList();
    }

    /** The rule that has had a witness dropped by a later one, if it is so. */
    public Optional<RuleText> lastDecision(Witness witness) {
        return witness.decisionBefore(witness.trace().steps().size() - 1).map(RouteWords::text);
    }

    /** Where the frames leave, with those that have the same changes together. */
    public List<String> frames(Witness witness) {
        Map<List<String>, List<String>> byChanges = new LinkedHashMap<>();
        for (Difference.Output output :
                Narration.side(witness.trace(), List.of()).outputs()) {
            if (Narration.isFrame(output.destination())) {
                byChanges
                        .computeIfAbsent(output.changes(), unused -> new ArrayList<>())
                        .add(host.named(output.destination()).replaceFirst("^port ", ""));
            }
        }
        return byChanges.entrySet().stream()
                .map(entry -> "leaves on " + names(entry.getValue())
                        + (entry.getKey().isEmpty() ? "" : " with " + String.join(",", entry.getKey())))
                .toList();
    }

    /** What becomes of a witness: its frames, or else its end. */
    public List<String> fate(Witness witness) {
        List<String> frames = frames(witness);
        return frames.isEmpty()
                ? List.of("ends at "
                        + end(witness.trace(), witness.trace().steps().size() - 1))
                : frames;
    }

    /** Whether a route's reply gets back, and if not where it ends. */
    public Optional<String> reply(Route route) {
        return route.reply()
                .map(reply -> route.isReplyDelivered()
                        ? "its reply gets back to " + route.from()
                        : "its reply does not get back: it " + String.join("; it ", fate(reply)));
    }

    public List<String> lines(Route route) {
        List<String> lines = new ArrayList<>(lines("traffic", route.traffic()));
        lines.add("for example " + packet(route.witness()));
        given(route.witness()).forEach(given -> lines.add("  given that " + given));
        deciding(route.witness()).stream().limit(3L * MOST_NAMES).forEach(rule -> lines.add("  " + rule));
        frames(route.witness()).forEach(frame -> lines.add("  " + frame));
        reply(route).ifPresent(reply -> lines.add("  " + reply));
        return lines;
    }

    public List<String> lines(DeadEnd end) {
        List<String> lines = new ArrayList<>(List.of(place(end)));
        end.decidedBy().ifPresent(rule -> lines.add("  after " + text(rule)));
        lines.add("  for example " + packet(end.witness()));
        given(end.witness()).forEach(given -> lines.add("  given that " + given));
        return lines;
    }

    public String place(DeadEnd end) {
        Trace trace = end.witness().trace();
        return end.step() < trace.steps().size()
                ? end(trace, end.step())
                : "other ports: it " + String.join("; it ", frames(end.witness()));
    }

    public static List<String> lines(String title, Traffic traffic) {
        List<String> parts = new ArrayList<>(traffic.distinctParts());
        if (!traffic.isComplete()) {
            parts.add("and more, which --match can single out");
        }
        if (parts.size() == 1) {
            return List.of(title + ": " + parts.get(0));
        }
        List<String> lines = new ArrayList<>();
        lines.add(title + (traffic.common().isEmpty() ? "" : ", all with " + String.join(",", traffic.common())) + ":");
        parts.forEach(part -> lines.add("  " + part));
        return lines;
    }

    /** The last rule or miss up to a step, with what has stopped the packet just after it. */
    private String end(Trace trace, int last) {
        List<Trace.Step> steps = trace.steps();
        for (int place = last; place >= 0; place--) {
            Trace.Step step = steps.get(place);
            if (step instanceof Trace.Hit hit) {
                Optional<String> why = steps.subList(place + 1, steps.size()).stream()
                        .takeWhile(next -> !(next instanceof Trace.Hit || next instanceof Trace.Miss))
                        .flatMap(next -> next instanceof Trace.Ended ended
                                ? Stream.of(host.named(Narration.describe(ended)))
                                : Stream.empty())
                        .findFirst();
                return (Host.isWiring(hit.rule().flow().table())
                                ? hit.rule().origin().text()
                                : text(hit.rule()))
                        + why.map(text -> " (" + text + ")").orElse("");
            } else if (step instanceof Trace.Miss miss) {
                String bridge = host.isLone()
                        ? ""
                        : " of "
                                + host.bridges()
                                        .get(Host.place(miss.table()).bridge())
                                        .name();
                return "a miss: " + Narration.describe(miss) + bridge;
            } else if (step instanceof Trace.Loop) {
                return "a loop: " + Narration.LOOP;
            }
        }
        return "once: there is no such port";
    }

    private static RuleText text(Rule rule) {
        return new RuleText(rule.origin().place(), rule.origin().text());
    }
}
