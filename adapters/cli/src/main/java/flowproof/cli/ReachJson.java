package flowproof.cli;

import static flowproof.cli.JsonOutput.object;

import flowproof.engine.delivery.DeadEnd;
import flowproof.engine.delivery.Matrix;
import flowproof.engine.delivery.Overview;
import flowproof.engine.delivery.Reach;
import flowproof.engine.delivery.Route;
import flowproof.engine.delivery.comparison.Change;
import flowproof.engine.delivery.comparison.FirstPackets;
import flowproof.engine.delivery.traffic.Witness;
import flowproof.engine.equivalence.Narration;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.openflow.Dialect;
import flowproof.formats.text.ChangeText;
import flowproof.formats.text.ReachText;
import flowproof.formats.text.RouteWords;
import flowproof.formats.text.VerdictJson;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The JSON of {@code reach}, and of {@code equiv --first-packets}. */
final class ReachJson {
    /** With more reachable pairs, there is a path only for the first of each kind. */
    private static final int MOST_PATHS = 2_000;

    private ReachJson() {}

    static Map<String, Object> of(ReachText text) {
        Overview overview = text.overview();
        RouteWords words = text.words();
        Optional<List<Reach>> all = overview.matrix()
                .filter(matrix -> matrix.passing().count() <= MOST_PATHS)
                .map(matrix -> matrix.passing().map(matrix::explain).toList());
        List<Route> routes = all.map(answers -> answers.stream()
                        .flatMap(reach ->
                                reach instanceof Reach.Reachable found ? Stream.of(found.route()) : Stream.empty())
                        .toList())
                .orElseGet(overview::routes);
        boolean isComplete = overview.reasons().isEmpty()
                && (overview.matrix().isEmpty()
                        || all.filter(answers -> answers.size() == routes.size())
                                .isPresent());
        return object(
                "verdict", text.verdict(),
                "assumptions", overview.assumptions(),
                "reasons", overview.reasons(),
                "complete", isComplete,
                "paths", routes.stream().map(route -> of(route, words)).toList(),
                "ends", overview.deadEnds().stream().map(end -> of(end, words)).toList(),
                "matrix", overview.matrix().map(ReachJson::of));
    }

    static Map<String, Object> of(FirstPackets.Result result, Dialect dialect, int most) {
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
                                .map(change -> of(change, text))
                                .toList());
    }

    private static Object of(Route route, RouteWords words) {
        return object(
                "from", route.from().name(),
                "to", route.to().name(),
                "matches", route.traffic().matches(),
                "all_matches", route.traffic().isComplete(),
                "packet", words.packet(route.witness()),
                "given", words.given(route.witness()),
                "rules", words.deciding(route.witness()),
                "reply_gets_back", route.reply().map(reply -> route.isReplyDelivered()));
    }

    private static Object of(DeadEnd end, RouteWords words) {
        return object(
                "at", words.place(end), "matches", end.traffic().matches(), "packet", words.packet(end.witness()));
    }

    /** Every pair of two classes passes the same services. */
    private static Object of(Matrix matrix) {
        List<List<OutsidePort>> classes = matrix.twins();
        List<Object> cells = new ArrayList<>();
        for (int from = 0; from < classes.size(); from++) {
            for (int to = 0; to < classes.size(); to++) {
                for (Matrix.Cell cell : matrix.cells(classes.get(from), classes.get(to))) {
                    if (!cell.services().isEmpty()) {
                        cells.add(object("senders", from, "receivers", to, "services", cell.services()));
                    }
                }
            }
        }
        return object(
                "classes",
                classes.stream()
                        .map(ports -> ports.stream().map(OutsidePort::name).toList())
                        .toList(),
                "cells",
                cells);
    }

    private static Object of(Change change, ChangeText text) {
        Change.Example example = change.example();
        return object(
                "kind", change.kind(),
                "fields", change.fields(),
                "services", change.services(),
                "pairs", change.pairs(),
                "from", example.from(),
                "to", example.to(),
                "matches", example.traffic().matches(),
                "packet", text.words(0).packet(example.before()),
                "given",
                        Stream.concat(
                                        text.words(0).given(example.before()).stream(),
                                        text.words(1).given(example.after()).stream())
                                .distinct()
                                .toList(),
                "replayable", example.isReplayable(),
                "a", side(example.before()),
                "b", side(example.after()));
    }

    private static Object side(Witness witness) {
        return VerdictJson.of(Narration.side(witness.trace(), List.of()));
    }
}
