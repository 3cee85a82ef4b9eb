package flowproof.engine.equivalence;

import flowproof.engine.datalog.Theory;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Op;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.pipeline.Rewriting;
import flowproof.engine.pipeline.Setting;
import flowproof.engine.site.Allowances;
import flowproof.engine.site.Judge;
import flowproof.engine.site.Renumbering;
import flowproof.engine.site.Rewriter;
import flowproof.engine.site.SiteRules;
import flowproof.engine.site.Switch;
import flowproof.engine.text.BadInput;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a site's rules make of one comparison: each side's pipeline, the judge of their outcomes, and which rules have been used. */
final class SiteTerms {
    private final List<Ruleset> whole;
    private final List<Ruleset> heeded;
    private final List<Setting> settings;
    private final List<SiteRules.Agreement> agreements;
    private final Optional<Allowances> allowances;
    private final Map<Renumbering, String> renumberings = new LinkedHashMap<>();
    private final Set<String> used = new LinkedHashSet<>();
    private final Theory theory;
    private @Nullable Judge judge;

    SiteTerms(Ruleset a, Ruleset b, Dialect dialect, List<SiteRules> rules, Theory theory) {
        this.theory = theory;
        whole = List.of(a, b);
        Setting plainA = Setting.beside(a, b, true, dialect);
        Setting plainB = Setting.beside(b, a, false, dialect);
        agreements = rules.stream()
                .map(each -> each.between(
                        new Switch("a", a, plainA.outwardPorts()), new Switch("b", b, plainB.outwardPorts()), theory))
                .toList();
        allowances = agreements.stream()
                .flatMap(agreement -> agreement.allowances().stream())
                .reduce((first, second) -> {
                    throw new IllegalArgumentException(
                            "the Datalog files of a comparison must be read together, as one program");
                });
        heeded = whole.stream()
                .map(ruleset -> allowances.map(own -> own.heeded(ruleset)).orElse(ruleset))
                .toList();
        agreements.forEach(agreement -> renumberings.putAll(agreement.renumberings()));
        renumberings.forEach((each, rule) -> used.add(each.describe() + ", by " + rule));
        if (renumbersPorts() && a.ports().isKnown() != b.ports().isKnown()) {
            throw new BadInput(
                    "--rules",
                    "the ports are renumbered, so one switch's port listing cannot stand for the other's; give both listings, or neither");
        }
        settings = List.of(
                plainA.with(Map.of(), rewriting(SiteRules.Agreement::onA)),
                plainB.with(Renumbering.permutations(renumberings.keySet()), rewriting(SiteRules.Agreement::onB)));
    }

    boolean isEmpty() {
        return agreements.isEmpty();
    }

    /** One side as it was read. */
    Ruleset whole(boolean isFirst) {
        return whole.get(isFirst ? 0 : 1);
    }

    /** One side without its ignored flows, in the first side's numbers. */
    Pipeline lower(boolean isFirst) {
        return Pipeline.of(heeded.get(isFirst ? 0 : 1), settings.get(isFirst ? 0 : 1));
    }

    /** The first side, with all that the rules could excuse wiped from its outcomes. */
    Pipeline blurred() {
        Rewriting own = settings.get(0).rewriting();
        List<Rewriter> rewriters = Stream.concat(
                        own.rewriters().stream(), allowances.map(Allowances::blurring).stream())
                .toList();
        return withoutIgnoredTraffic(Pipeline.of(
                heeded.get(0), settings.get(0).with(Map.of(), new Rewriting(rewriters, own.used(), Set.of()))));
    }

    List<Allowances.Traffic> ignoredTraffic() {
        return allowances.map(Allowances::traffic).orElse(List.of());
    }

    /** The pipeline that does nothing at all with the packets that are not compared. */
    Pipeline withoutIgnoredTraffic(Pipeline pipeline) {
        List<Match> ignored =
                ignoredTraffic().stream().map(Allowances.Traffic::packets).toList();
        return ignored.isEmpty() ? pipeline : pipeline.startingWith(Op.when(ignored, Op.NOTHING, pipeline.start()));
    }

    /** It is made when first needed, since most comparisons meet no outcomes that differ. */
    Judge judge() {
        if (judge == null) {
            judge = allowances.map(Allowances::judge).orElseGet(() -> Judge.stock(theory));
        }
        return judge;
    }

    /** The judge, if it can rule on a packet's outputs a few at a time. A Drools file has to see them all first. */
    Optional<Judge> judgeOfSteps() {
        boolean isRewritten = settings.stream()
                .anyMatch(setting -> !setting.rewriting().rewriters().isEmpty());
        return Optional.of(judge()).filter(own -> own.mayExcuse() && own.isMonotone() && !isRewritten);
    }

    boolean treatsSidesAlike() {
        return agreements.stream().allMatch(SiteRules.Agreement::treatsSidesAlike);
    }

    boolean renumbersPorts() {
        return renumberings.keySet().stream().anyMatch(each -> each.field().equals("in_port"));
    }

    /** The rules that have been used so far. */
    List<String> assumptions() {
        return Stream.concat(used.stream(), allowances.stream().flatMap(own -> own.assumptions().stream()))
                .map(rule -> "site rule: " + rule)
                .toList();
    }

    /** Of the rules that name nothing; and, once the comparison is settled, of those that have excused nothing. */
    List<String> warnings(boolean isSettled) {
        List<String> warnings =
                new ArrayList<>(allowances.map(own -> own.warnings(isSettled)).orElse(List.of()));
        Set<List<BigInteger>> named = Stream.of(true, false)
                .flatMap(isFirst -> Renumbering.namedBy(whole(isFirst), isFirst, renumberings.keySet()))
                .map(each -> List.of(each.onA(), each.onB()))
                .collect(Collectors.toSet());
        renumberings.forEach((each, rule) -> {
            // An address is renumbered in all its fields, also in those that no flow happens to name.
            if (!named.contains(List.of(each.onA(), each.onB()))) {
                warnings.add(rule + ": " + each.describe() + ", but no flow of either ruleset names that");
            }
        });
        return warnings;
    }

    private Rewriting rewriting(Function<SiteRules.Agreement, Rewriter> side) {
        Set<Slot> observed = new HashSet<>();
        allowances.map(Allowances::judge).ifPresent(own -> {
            observed.addAll(own.slots());
            observed.addAll(own.arrivals().isEmpty() ? Set.of() : Set.of(Slots.ARRIVED_AS));
        });
        return new Rewriting(
                agreements.stream()
                        .map(side)
                        .filter(rewriter -> !rewriter.equals(Rewriter.NONE))
                        .toList(),
                used::add,
                observed);
    }
}
