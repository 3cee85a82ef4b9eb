package flowproof.report.flows;

import static flowproof.report.view.JsonOutput.object;

import flowproof.engine.delivery.comparison.Change;
import flowproof.engine.delivery.comparison.FirstPackets;
import flowproof.engine.equivalence.Narration;
import flowproof.engine.openflow.Dialect;
import flowproof.formats.text.ChangeText;
import flowproof.formats.text.VerdictJson;
import flowproof.report.Pages;
import flowproof.report.Text;
import flowproof.report.view.View;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The answer of {@code equiv --first-packets}.
 *
 * @param most how many changes are told with their evidence
 */
public record ChangesView(FirstPackets.Result result, Dialect dialect, int most) implements View {
    @Override
    public List<String> lines() {
        ChangeText text = new ChangeText(result);
        List<String> lines = new ArrayList<>();
        lines.add(result.verdict() + (text.summary().isEmpty() ? "" : ": " + text.summary()) + " (dialect " + dialect
                + ")");
        result.reasons().forEach(reason -> lines.add("  " + reason));
        for (int place = 0; place < result.changes().size(); place++) {
            Change change = result.changes().get(place);
            if (place <= most) {
                lines.add("");
            }
            lines.add((place + 1) + ". " + ChangeText.title(change));
            List<String> details = place < most ? text.lines(change) : List.of(ChangeText.pairs(change));
            details.forEach(line -> lines.add("   " + line));
        }
        lines.addAll(Text.assuming(result.assumptions()));
        return lines;
    }

    @Override
    public Object json() {
        ChangeText text = new ChangeText(result);
        return object(
                "verdict", result.verdict(),
                "dialect", dialect,
                "assumptions", result.assumptions(),
                "reasons", result.reasons(),
                "complete", result.reasons().isEmpty() && result.changes().size() <= most,
                "differences",
                        result.changes().stream()
                                .limit(most)
                                .map(change -> json(change, text))
                                .toList());
    }

    @Override
    public void html(Writer out) {
        Pages.changes(result, out);
    }

    private static Object json(Change change, ChangeText text) {
        Change.Example example = change.example();
        List<String> given = Stream.concat(
                        text.words(0).given(example.before()).stream(), text.words(1).given(example.after()).stream())
                .distinct()
                .toList();
        return object(
                "kind", change.kind(),
                "fields", change.fields(),
                "services", change.services(),
                "pairs", change.pairs(),
                "from", example.from(),
                "to", example.to(),
                "matches", example.traffic().matches(),
                "packet", text.words(0).packet(example.before()),
                "given", given,
                "replayable", example.isReplayable(),
                "a", VerdictJson.of(Narration.side(example.before().trace(), List.of())),
                "b", VerdictJson.of(Narration.side(example.after().trace(), List.of())));
    }
}
