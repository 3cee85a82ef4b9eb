package flowproof.report.flows;

import static flowproof.report.view.JsonOutput.object;

import flowproof.engine.delivery.DeadEnd;
import flowproof.engine.delivery.Matrix;
import flowproof.engine.delivery.Overview;
import flowproof.engine.delivery.Reachability;
import flowproof.engine.delivery.Route;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.openflow.Match;
import flowproof.formats.text.ReachText;
import flowproof.formats.text.RouteWords;
import flowproof.report.Pages;
import flowproof.report.Text;
import flowproof.report.view.View;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The answer of {@code reach}.
 *
 * @param engine finds the further evidence that the page and the JSON have
 */
public record ReachView(String title, ReachText text, Reachability engine, Match traffic) implements View {
    /** So many of a page's closed cells open to the rules that close them. */
    private static final int MOST_CLOSED_CELLS = 40;

    /** With more reachable pairs, there is a path only for the first of each kind. */
    private static final int MOST_PATHS = 2_000;

    @Override
    public List<String> lines() {
        List<String> lines =
                new ArrayList<>(List.of(text.verdict() + (text.summary().isEmpty() ? "" : ": " + text.summary())));
        lines.addAll(text.lines());
        lines.addAll(Text.assuming(text.overview().assumptions()));
        return lines;
    }

    @Override
    public void html(Writer out) {
        Pages.reach(
                title,
                new ReachText(text.overview().withDeadEnds(engine, traffic, MOST_CLOSED_CELLS), engine.host()),
                out);
    }

    @Override
    public Object json() {
        Overview overview = text.overview();
        RouteWords words = text.words();
        Optional<Long> pairs = overview.matrix().map(matrix -> matrix.passing().count());
        List<Route> routes = pairs.orElse(0L) <= MOST_PATHS ? overview.allRoutes() : overview.routes();
        boolean isComplete = overview.reasons().isEmpty()
                && pairs.map(count -> count <= MOST_PATHS && count == routes.size())
                        .orElse(true);
        return object(
                "verdict", text.verdict(),
                "assumptions", overview.assumptions(),
                "reasons", overview.reasons(),
                "complete", isComplete,
                "paths", routes.stream().map(route -> of(route, words)).toList(),
                "ends", overview.deadEnds().stream().map(end -> of(end, words)).toList(),
                "matrix", overview.matrix().map(ReachView::of));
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
}
