package flowproof.engine.equivalence.context;

import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Budget;
import flowproof.engine.equivalence.witness.Blame;
import flowproof.engine.equivalence.witness.WitnessCheck;
import flowproof.engine.openflow.Match;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.diff.TableDiffs;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.operation.Table;
import flowproof.engine.quirk.Event;
import flowproof.engine.quirk.Quirk;
import flowproof.engine.site.judge.Judge;
import flowproof.engine.symbolic.ExamplePicker;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.TableDiagrams;
import flowproof.engine.symbolic.VariableLayout;
import flowproof.engine.symbolic.WellFormedPackets;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The two pipelines of a comparison over one set of diagram variables. The costly helpers are made when first needed.
 */
public final class ComparisonContext {
    private final AppliedSiteRules site;
    private final Theory theory;
    private final Consumer<String> progress;
    private final Space space;
    private final TableDiagrams a;
    private final TableDiagrams b;
    private final TableDiffs diffs;
    private int wellFormed = -1;
    private @Nullable ExamplePicker examples;
    private @Nullable WitnessCheck witnessCheck;
    private @Nullable Blame blame;

    public ComparisonContext(
            Pipeline first,
            Pipeline second,
            AppliedSiteRules site,
            Match scope,
            TableDiffs diffs,
            Theory theory,
            Consumer<String> progress) {
        this.site = site;
        this.diffs = diffs;
        this.progress = progress;
        this.theory = theory;
        space = new Space(VariableLayout.of(List.of(first, second), scope), theory.budget());
        a = new TableDiagrams(space, first);
        b = new TableDiagrams(space, second);
    }

    public void progress(String stage) {
        progress.accept(stage);
    }

    /** The same pipelines with diagrams of their own, under another budget. */
    public ComparisonContext withNewDiagrams(Match scope, Budget budget) {
        return new ComparisonContext(
                a.pipeline(), b.pipeline(), site, scope, diffs, new Theory(theory.engine(), budget), progress);
    }

    /** The words for a quirk that is taken not to matter. */
    public String assumption(Quirk quirk) {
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

    public AppliedSiteRules site() {
        return site;
    }

    public Judge judge() {
        return site.judge();
    }

    public Theory theory() {
        return theory;
    }

    public Space space() {
        return space;
    }

    public TableDiagrams a() {
        return a;
    }

    public TableDiagrams b() {
        return b;
    }

    public TableDiffs diffs() {
        return diffs;
    }

    /** The set of packets that can arrive. */
    public int wellFormed() {
        if (wellFormed < 0) {
            wellFormed = WellFormedPackets.of(space, List.of(a.pipeline(), b.pipeline()));
        }
        return wellFormed;
    }

    public ExamplePicker examples() {
        if (examples == null) {
            examples = new ExamplePicker(
                    space, List.of(a.pipeline().ruleset(), b.pipeline().ruleset()));
        }
        return examples;
    }

    public WitnessCheck witnessCheck() {
        if (witnessCheck == null) {
            witnessCheck = new WitnessCheck(a.pipeline(), b.pipeline(), site.judge(), theory.budget());
        }
        return witnessCheck;
    }

    public Blame blame() {
        if (blame == null) {
            blame = new Blame(diffs.equality(), a.pipeline(), b.pipeline());
        }
        return blame;
    }
}
