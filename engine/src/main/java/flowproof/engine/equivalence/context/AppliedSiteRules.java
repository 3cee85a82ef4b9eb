package flowproof.engine.equivalence.context;

import flowproof.engine.datalog.Theory;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.operation.Op;
import flowproof.engine.pipeline.setting.Rewriting;
import flowproof.engine.pipeline.setting.Setting;
import flowproof.engine.site.Agreements;
import flowproof.engine.site.Exemptions;
import flowproof.engine.site.Rewriter;
import flowproof.engine.site.SiteRules;
import flowproof.engine.site.Switch;
import flowproof.engine.site.judge.Judge;
import flowproof.engine.text.BadInput;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A site's rules applied to one pair of rulesets: the pipelines that are then compared, and the judge of their
 * outcomes.
 */
public final class AppliedSiteRules {
    private final List<Ruleset> original;
    private final List<Ruleset> withoutIgnoredFlows;
    private final List<Setting> settings;
    private final Agreements agreements;

    public AppliedSiteRules(Ruleset a, Ruleset b, Dialect dialect, List<SiteRules> rules, Theory theory) {
        original = List.of(a, b);
        Setting plainA = Setting.forComparison(a, b, true, dialect);
        Setting plainB = Setting.forComparison(b, a, false, dialect);
        agreements = new Agreements(
                rules, new Switch("a", a, plainA.outwardPorts()), new Switch("b", b, plainB.outwardPorts()), theory);
        withoutIgnoredFlows =
                original.stream().map(agreements::withoutIgnoredFlows).toList();
        if (renumbersPorts() && a.ports().isKnown() != b.ports().isKnown()) {
            throw new BadInput(
                    "--rules",
                    "the ports are renumbered, so one switch's port listing cannot stand for the other's; give both listings, or neither");
        }
        settings = List.of(
                plainA.with(Map.of(), Rewriting.of(agreements, true)),
                plainB.with(agreements.permutations(), Rewriting.of(agreements, false)));
    }

    public Agreements agreements() {
        return agreements;
    }

    public Judge judge() {
        return agreements.judge();
    }

    /** One side as it was read. */
    public Ruleset original(boolean isFirst) {
        return original.get(isFirst ? 0 : 1);
    }

    /** One side without its ignored flows, in the first side's numbers. */
    public Pipeline lower(boolean isFirst) {
        return Pipeline.of(withoutIgnoredFlows.get(isFirst ? 0 : 1), settings.get(isFirst ? 0 : 1));
    }

    /**
     * The first side, with everything that the rules could exempt erased from its outcomes. Equivalent switches hash
     * alike in it.
     */
    public Pipeline coarsened() {
        List<Rewriter> rewriters = Stream.concat(agreements.rewriters(true).stream(), agreements.coarsening().stream())
                .toList();
        return withoutIgnoredTraffic(Pipeline.of(
                withoutIgnoredFlows.get(0),
                settings.get(0).with(Map.of(), new Rewriting(rewriters, rule -> {}, Set.of()))));
    }

    /** The pipeline that does nothing at all with the packets that are not compared. */
    public Pipeline withoutIgnoredTraffic(Pipeline pipeline) {
        List<Match> ignored = agreements.ignoredTraffic().stream()
                .map(Exemptions.IgnoredTraffic::packets)
                .toList();
        return ignored.isEmpty() ? pipeline : pipeline.startingWith(Op.when(ignored, Op.NOTHING, pipeline.start()));
    }

    /**
     * The judge, if it is monotone, and so can be asked about a packet's outputs edge by edge. A Drools file needs
     * whole outcomes.
     */
    public Optional<Judge> monotoneJudge() {
        boolean isRewritten = !agreements.rewriters(true).isEmpty()
                || !agreements.rewriters(false).isEmpty();
        return Optional.of(judge()).filter(own -> own.mayExcuse() && own.isMonotone() && !isRewritten);
    }

    public boolean renumbersPorts() {
        return agreements.permutations().containsKey(Slots.IN_PORT.bits());
    }
}
