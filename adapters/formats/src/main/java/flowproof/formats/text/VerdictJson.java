package flowproof.formats.text;

import flowproof.engine.equivalence.Difference;
import flowproof.engine.openflow.Origin;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The differences of a verdict as maps and lists, under the keys that every JSON report gives them. */
public final class VerdictJson {
    private VerdictJson() {}

    public static List<Map<String, Object>> of(List<Difference> differences) {
        return differences.stream().map(VerdictJson::of).toList();
    }

    public static Map<String, Object> of(Difference.Side side) {
        return object(
                Map.entry(
                        "outputs", side.outputs().stream().map(VerdictJson::of).toList()),
                Map.entry(
                        "rules",
                        side.rules().stream()
                                .map(rule -> of(rule, side.causes().contains(rule)))
                                .toList()),
                Map.entry("notes", side.notes()));
    }

    private static Map<String, Object> of(Difference difference) {
        return object(
                Map.entry("match", difference.match()),
                Map.entry("exact", difference.exact()),
                Map.entry("packet", difference.packet()),
                Map.entry("given", difference.given()),
                Map.entry("replayable", difference.replayable()),
                Map.entry("a", of(difference.a())),
                Map.entry("b", of(difference.b())));
    }

    private static Map<String, Object> of(Difference.Output output) {
        return object(Map.entry("to", output.destination()), Map.entry("changes", output.changes()));
    }

    private static Map<String, Object> of(Origin rule, boolean isCause) {
        return object(
                Map.entry("file", rule.file()),
                Map.entry("line", rule.line()),
                Map.entry("text", rule.text()),
                Map.entry("cause", isCause));
    }

    @SafeVarargs
    private static Map<String, Object> object(Map.Entry<String, ?>... members) {
        Map<String, Object> object = new LinkedHashMap<>();
        for (Map.Entry<String, ?> member : members) {
            object.put(member.getKey(), member.getValue());
        }
        return object;
    }
}
