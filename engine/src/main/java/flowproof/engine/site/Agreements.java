package flowproof.engine.site;

import flowproof.engine.datalog.Theory;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.Slots;
import flowproof.engine.site.judge.Judge;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What all of a site's files say of one pair of switches, and which of their rules have been used so far. */
public final class Agreements {
    /** One rule can renumber a thousand ports. */
    private static final int MOST_LISTED = 4;

    private final List<SiteRules.Agreement> all;
    private final Optional<Exemptions> exemptions;
    private final Map<Renumbering, String> renumberings = new LinkedHashMap<>();
    private final Set<String> used = new LinkedHashSet<>();
    private final Theory theory;
    private @Nullable Judge judge;

    public Agreements(List<SiteRules> rules, Switch a, Switch b, Theory theory) {
        this.theory = theory;
        all = rules.stream().map(each -> each.between(a, b, theory)).toList();
        exemptions = all.stream()
                .flatMap(agreement -> agreement.exemptions().stream())
                .reduce((first, second) -> {
                    throw new IllegalArgumentException(
                            "the Datalog files of a comparison must be read together, as one program");
                });
        all.forEach(agreement -> renumberings.putAll(agreement.renumberings()));
        Map<String, List<Renumbering>> byRule = renumberings.keySet().stream()
                .collect(Collectors.groupingBy(renumberings::get, LinkedHashMap::new, Collectors.toList()));
        byRule.forEach((rule, own) -> {
            own.stream().limit(MOST_LISTED).forEach(each -> used.add(each.describe() + ", by " + rule));
            if (own.size() > MOST_LISTED) {
                used.add(own.size() + " renumberings in all, by " + rule);
            }
        });
    }

    public boolean isEmpty() {
        return all.isEmpty();
    }

    /** The ruleset without the flows whose cookies are ignored. */
    public Ruleset withoutIgnoredFlows(Ruleset ruleset) {
        return exemptions.map(own -> own.withoutIgnoredFlows(ruleset)).orElse(ruleset);
    }

    public List<Exemptions.IgnoredTraffic> ignoredTraffic() {
        return exemptions.map(Exemptions::traffic).orElse(List.of());
    }

    /** For the bits of each renumbered field, a permutation from the first side's values to the second's. */
    public Map<Bits, Map<BigInteger, BigInteger>> permutations() {
        return Renumbering.permutations(renumberings.keySet());
    }

    /** What is done to one side's outputs before they are judged, in order. */
    public List<Rewriter> rewriters(boolean isFirst) {
        return all.stream()
                .map(agreement -> isFirst ? agreement.onA() : agreement.onB())
                .filter(rewriter -> !rewriter.equals(Rewriter.NONE))
                .toList();
    }

    /** Makes equal any two outcomes that the judge may let pass. */
    public Optional<Rewriter> coarsening() {
        return exemptions.map(Exemptions::coarsening);
    }

    /** Whether equal outcomes are sure to stay equal. */
    public boolean treatSidesAlike() {
        return all.stream().allMatch(SiteRules.Agreement::treatsSidesAlike);
    }

    /** It is made when first needed, since most comparisons meet no outcomes that differ. */
    public Judge judge() {
        if (judge == null) {
            judge = exemptions.map(Exemptions::judge).orElseGet(() -> Judge.stock(theory));
        }
        return judge;
    }

    /** The slots that the Datalog files read. */
    public Set<Slot> observed() {
        Set<Slot> slots = new HashSet<>();
        ignoredTraffic().forEach(traffic -> traffic.packets().terms().forEach(term -> slots.add(term.slot())));
        exemptions.map(Exemptions::judge).ifPresent(own -> {
            slots.addAll(own.slots());
            slots.addAll(own.arrivals().isEmpty() ? Set.of() : Set.of(Slots.ARRIVED_AS));
        });
        return slots;
    }

    /** Takes the words for a rewriter's rule that has changed an outcome. */
    public void noteUsed(String rule) {
        used.add(rule);
    }

    /** The rules that have been used so far. */
    public List<String> assumptions() {
        return Stream.concat(used.stream(), exemptions.stream().flatMap(own -> own.assumptions().stream()))
                .map(rule -> "site rule: " + rule)
                .toList();
    }

    /** Of the rules that name nothing in either side's rulesets; and, once the comparison is settled, of those that have excused nothing. */
    public List<String> warnings(List<Ruleset> first, List<Ruleset> second, boolean isSettled) {
        List<String> warnings =
                new ArrayList<>(exemptions.map(own -> own.warnings(isSettled)).orElse(List.of()));
        // An address is renumbered in all its fields, also in those that no flow happens to name.
        Set<List<BigInteger>> named = Stream.concat(
                        first.stream().flatMap(ruleset -> Renumbering.namedBy(ruleset, true, renumberings.keySet())),
                        second.stream().flatMap(ruleset -> Renumbering.namedBy(ruleset, false, renumberings.keySet())))
                .map(each -> List.of(each.onA(), each.onB()))
                .collect(Collectors.toSet());
        renumberings.forEach((each, rule) -> {
            if (!named.contains(List.of(each.onA(), each.onB()))) {
                warnings.add(rule + ": " + each.describe() + ", but no flow of either ruleset names that");
            }
        });
        return warnings;
    }
}
