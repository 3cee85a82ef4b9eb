package flowproof.engine.equivalence;

import flowproof.engine.datalog.Theory;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.FlowText;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.Rewriting;
import flowproof.engine.pipeline.Setting;
import flowproof.engine.site.Renumbering;
import flowproof.engine.site.SiteRules;
import flowproof.engine.site.Switch;
import flowproof.engine.text.BadInput;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** What a site's rules make of one comparison: each side's setting, and the rules that have been used so far. */
final class SiteTerms {
    private final Setting first;
    private final Setting second;
    private final boolean treatsSidesAlike;
    private final boolean renumbersPorts;
    private final Set<String> used = new LinkedHashSet<>();

    SiteTerms(Ruleset a, Ruleset b, Dialect dialect, List<SiteRules> rules, Theory theory) {
        Setting plainA = Setting.beside(a, b, true, dialect);
        Setting plainB = Setting.beside(b, a, false, dialect);
        List<SiteRules.Agreement> agreements = rules.stream()
                .map(each -> each.between(
                        new Switch("a", a, plainA.outwardPorts()), new Switch("b", b, plainB.outwardPorts()), theory))
                .toList();
        Map<Renumbering, String> renumberings = new LinkedHashMap<>();
        agreements.forEach(agreement -> renumberings.putAll(agreement.renumberings()));
        renumberings.forEach((each, rule) -> used.add(describe(each) + ", by " + rule));
        Map<Bits, Map<BigInteger, BigInteger>> permutations = Renumbering.permutations(renumberings.keySet());
        renumbersPorts = permutations.containsKey(Slots.IN_PORT.bits());
        if (renumbersPorts && a.ports().isKnown() != b.ports().isKnown()) {
            throw new BadInput(
                    "--rules",
                    "the ports are renumbered, so one switch's port listing cannot stand for the other's; give both listings, or neither");
        }
        first = plainA.with(
                Map.of(),
                new Rewriting(agreements.stream().map(SiteRules.Agreement::onA).toList(), used::add));
        second = plainB.with(
                permutations,
                new Rewriting(agreements.stream().map(SiteRules.Agreement::onB).toList(), used::add));
        treatsSidesAlike = agreements.stream().allMatch(SiteRules.Agreement::treatsSidesAlike);
    }

    Setting first() {
        return first;
    }

    Setting second() {
        return second;
    }

    boolean treatsSidesAlike() {
        return treatsSidesAlike;
    }

    boolean renumbersPorts() {
        return renumbersPorts;
    }

    void noteUsed(Findings findings) {
        used.forEach(rule -> findings.assume("site rule: " + rule));
    }

    private static String describe(Renumbering each) {
        Function<BigInteger, String> shown = value -> Fields.named(each.field())
                .map(field -> FlowText.value(field, value))
                .orElse(value.toString());
        return each.field() + " " + shown.apply(each.onA()) + " on side a is " + shown.apply(each.onB()) + " on side b";
    }
}
