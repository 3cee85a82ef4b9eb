package flowproof.formats.text;

import flowproof.engine.delivery.comparison.Change;
import flowproof.engine.delivery.comparison.FirstPackets;
import flowproof.engine.delivery.traffic.Witness;
import flowproof.engine.openflow.Action;
import flowproof.engine.pipeline.operation.Rule;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** What two hosts deliver otherwise, in words. */
public final class ChangeText {
    private static final int MOST_RULES = 3;

    private final FirstPackets.Result result;

    public ChangeText(FirstPackets.Result result) {
        this.result = result;
    }

    public RouteWords words(int side) {
        return new RouteWords(result.hosts().get(side));
    }

    /** What follows the verdict. */
    public String summary() {
        if (result.changes().isEmpty()) {
            return result.reasons().isEmpty() ? "every first packet is delivered alike" : "";
        }
        long pairs = result.changes().stream()
                .flatMap(change -> change.pairs().entrySet().stream())
                .flatMap(row -> row.getValue().stream().map(to -> List.of(row.getKey(), to)))
                .distinct()
                .count();
        return (result.reasons().isEmpty() ? "" : "at least ")
                + count(result.changes().size(), "change") + ", between " + count(pairs, "pair") + " of ports";
    }

    public static String title(Change change) {
        String fields =
                change.fields().isEmpty() ? "in the number of copies" : "in " + String.join(", ", change.fields());
        return change.kind() + (change.kind() == Change.Kind.DELIVERED_OTHERWISE ? " (" + fields + ")" : "") + ": "
                + String.join("; ", change.services())
                + (change.hasUnicast() ? "" : ", only to multicast MAC addresses");
    }

    public static String pairs(Change change) {
        List<String> receivers = change.pairs().values().stream()
                .flatMap(List::stream)
                .distinct()
                .toList();
        return "from " + RouteWords.names(List.copyOf(change.pairs().keySet())) + " to " + RouteWords.names(receivers)
                + (change.pairCount() == 1 ? "" : " (" + change.pairCount() + " pairs)");
    }

    public List<String> lines(Change change) {
        Change.Example example = change.example();
        List<String> lines = new ArrayList<>(List.of(pairs(change)));
        lines.addAll(RouteWords.lines(
                change.pairCount() == 1 ? "traffic" : "from " + example.from() + " to " + example.to(),
                example.traffic()));
        lines.add("for example " + words(0).packet(example.before()));
        List<Witness> both = List.of(example.before(), example.after());
        for (int side = 0; side < 2; side++) {
            RouteWords words = words(side);
            lines.add("in " + result.hosts().get(side).name() + " it "
                    + String.join("; it ", words.fate(both.get(side))));
            words.given(both.get(side)).forEach(given -> lines.add("  given that " + given));
            causes(side, example).forEach(rule -> lines.add("  " + rule));
        }
        return lines;
    }

    /** The last deciding rules that a side hits, and whose matches on headers the other does not. */
    public List<RouteWords.RuleText> causes(int side, Change.Example example) {
        Witness own = side == 0 ? example.before() : example.after();
        Witness other = side == 0 ? example.after() : example.before();
        if (words(side).frames(own).isEmpty()) {
            return words(side).lastDecision(own).stream().toList();
        }
        Set<List<Object>> shared =
                other.trace().rules().stream().map(ChangeText::likeness).collect(Collectors.toSet());
        Set<String> places = own.trace().rules().stream()
                .filter(rule -> !shared.contains(likeness(rule)))
                .map(rule -> rule.origin().place())
                .collect(Collectors.toSet());
        List<RouteWords.RuleText> rules = words(side).deciding(own).stream()
                .filter(rule -> places.contains(rule.place()))
                .toList();
        return rules.subList(Math.max(0, rules.size() - MOST_RULES), rules.size());
    }

    /** Two versions of a controller number their tables and registers otherwise. */
    private static List<Object> likeness(Rule rule) {
        List<Action> onFrames = rule.flow().actions().stream()
                .filter(action -> action instanceof Action.Output
                        || (action instanceof Action.SetField set
                                && set.field()
                                        .bits()
                                        .runs()
                                        .get(0)
                                        .slot()
                                        .role()
                                        .isOutput()))
                .toList();
        return List.of(
                rule.flow().match().terms().stream()
                        .filter(term -> term.slot().role().isInput())
                        .toList(),
                onFrames,
                rule.flow().actions().isEmpty());
    }

    private static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
