package flowproof.engine.equivalence;

import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Budget;
import flowproof.engine.openflow.Match;
import flowproof.engine.pipeline.Op;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.Table;
import flowproof.engine.pipeline.TableDiffs;
import flowproof.engine.quirk.Event;
import flowproof.engine.quirk.Quirk;
import flowproof.engine.site.Judge;
import flowproof.engine.symbolic.Arrivals;
import flowproof.engine.symbolic.Examples;
import flowproof.engine.symbolic.Layout;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.TableDiagrams;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The two pipelines of a comparison, and what all its steps share. The costly parts are made when first needed. */
final class Sides {
    private final SiteTerms site;
    private final Theory theory;
    private final Consumer<String> progress;
    private final Space space;
    private final TableDiagrams a;
    private final TableDiagrams b;
    private final TableDiffs diffs;
    private int wellFormed = -1;
    private @Nullable Examples examples;
    private @Nullable Evidence evidence;
    private @Nullable Blame blame;

    Sides(
            Pipeline first,
            Pipeline second,
            SiteTerms site,
            Match scope,
            TableDiffs diffs,
            Theory theory,
            Consumer<String> progress) {
        this.site = site;
        this.diffs = diffs;
        this.progress = progress;
        this.theory = theory;
        space = new Space(Layout.of(List.of(first, second), scope), theory.budget());
        a = new TableDiagrams(space, first);
        b = new TableDiagrams(space, second);
    }

    void progress(String stage) {
        progress.accept(stage);
    }

    /** The same pipelines with diagrams of their own, under another budget. */
    Sides afresh(Match scope, Budget budget) {
        return new Sides(a.pipeline(), b.pipeline(), site, scope, diffs, new Theory(theory.engine(), budget), progress);
    }

    /** The words for a quirk that is taken not to matter. */
    String assumption(Quirk quirk) {
        SortedSet<Integer> empty = new TreeSet<>();
        for (TableDiagrams side : quirk == Quirk.EMPTY_TABLE ? List.of(a, b) : List.<TableDiagrams>of()) {
            side.pipeline().visitOps(op -> {
                if (op instanceof Op.Mark mark && mark.event() == Event.EMPTY_TABLE) {
                    empty.add(Integer.parseInt(mark.detail()));
                }
            });
        }
        return quirk.assumption() + (empty.isEmpty() ? "" : " (" + Table.names(empty) + ")");
    }

    SiteTerms site() {
        return site;
    }

    Judge judge() {
        return site.judge();
    }

    Theory theory() {
        return theory;
    }

    Space space() {
        return space;
    }

    TableDiagrams a() {
        return a;
    }

    TableDiagrams b() {
        return b;
    }

    TableDiffs diffs() {
        return diffs;
    }

    int wellFormed() {
        if (wellFormed < 0) {
            wellFormed = Arrivals.of(space, List.of(a.pipeline(), b.pipeline()));
        }
        return wellFormed;
    }

    Examples examples() {
        if (examples == null) {
            examples = new Examples(
                    space, List.of(a.pipeline().ruleset(), b.pipeline().ruleset()));
        }
        return examples;
    }

    Evidence evidence() {
        if (evidence == null) {
            evidence = new Evidence(a.pipeline(), b.pipeline(), site.judge());
        }
        return evidence;
    }

    Blame blame() {
        if (blame == null) {
            blame = new Blame(diffs.equality(), a.pipeline(), b.pipeline());
        }
        return blame;
    }
}
