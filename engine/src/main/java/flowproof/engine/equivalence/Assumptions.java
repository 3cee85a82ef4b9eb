package flowproof.engine.equivalence;

import flowproof.engine.equivalence.context.AppliedSiteRules;
import flowproof.engine.equivalence.context.Findings;
import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.pipeline.operation.Table;
import flowproof.engine.pipeline.setting.Setting;
import java.util.List;
import java.util.SortedSet;

/** Notes the assumptions and warnings that follow from the two files alone, whichever method reaches the verdict. */
final class Assumptions {
    private Assumptions() {}

    static void note(Ruleset a, Ruleset b, Match scope, AppliedSiteRules site, Findings<?> findings) {
        findings.assumeScope(scope);
        if (a.ports().isKnown() != b.ports().isKnown()) {
            findings.assume("both switches have the ports that " + (a.ports().isKnown() ? a : b).name() + " lists");
        } else if (!site.renumbersPorts() && !b.ports().renumberedAs(a.ports()).isEmpty()) {
            findings.assume("ports of one name are the same port; they are shown with their numbers in " + a.name());
            b.ports().renumberedAs(a.ports()).forEach((own, shown) -> {
                if (b.ports().names().containsKey(own) && !a.ports().names().containsKey(shown)) {
                    findings.assume(b.ports().names().get(own) + ", which only " + b.name() + " has, as its " + own
                            + ", is shown with the number " + shown);
                }
            });
        }
        noteTables(a, b, findings);
        boolean hidesLength =
                a.gaps().contains(Ruleset.Gap.CONTROLLER_LENGTH) || b.gaps().contains(Ruleset.Gap.CONTROLLER_LENGTH);
        for (Ruleset ruleset : List.of(a, b)) {
            boolean hidesPush = ruleset.gaps().contains(Ruleset.Gap.VLAN_PUSH);
            if (hidesPush) {
                findings.assume(
                        ruleset.name()
                                + " holds all that its switch does, although an OpenFlow 1.0 dump leaves out write_actions and push_vlan");
            }
            ruleset.visitActions(action -> {
                if (action instanceof Action.Controller && hidesLength) {
                    findings.assumeForProof(
                            "how many bytes of a packet go to the controller is not compared, as a file does not say");
                } else if (action instanceof Action.Meter meter) {
                    noteMeter(meter.id(), a, b, findings);
                } else if (action instanceof Action.Opaque opaque && opaque.reach() == Action.Reach.ANYTHING) {
                    findings.assumeForProof(opaque.text() + " does the same on both sides, and consults no table");
                } else if (action instanceof Action.SetVlan set
                        && set.untagged() == Action.Untagged.PUSH
                        && hidesPush) {
                    findings.warn(
                            ruleset.name()
                                    + " is an OpenFlow 1.0 dump, which prints push_vlan and set_field as mod_vlan_vid alone; a difference in VLAN tags may come from that, so dump it with -O OpenFlow13");
                }
            });
        }
    }

    private static void noteTables(Ruleset a, Ruleset b, Findings<?> findings) {
        SortedSet<Integer> fragment = Setting.fragmentOf(List.of(a, b));
        if (!fragment.isEmpty()) {
            findings.assume(
                    "there is no table 0, so this is about " + Table.names(fragment)
                            + " alone, for packets that come with any registers; what they hand to another table or take back counts");
        }
        for (Ruleset ruleset : List.of(a, b)) {
            if (fragment.isEmpty() && !Setting.fragmentOf(List.of(ruleset)).isEmpty()) {
                findings.assume(
                        ruleset.name()
                                + " is a whole switch that has no table 0; to compare some tables alone, dump the same ones of both");
            }
        }
    }

    private static void noteMeter(long id, Ruleset a, Ruleset b, Findings<?> findings) {
        if (!a.meters().containsKey(id) || !b.meters().containsKey(id)) {
            findings.assumeForProof("meters with the same number have the same bands");
        }
        for (Ruleset ruleset : List.of(a, b)) {
            if (ruleset.gaps().contains(Ruleset.Gap.METERS)) {
                findings.warn(
                        ruleset.name()
                                + " was dumped by OpenFlow 1.0 to 1.2, which leave out a flow's meter; a difference in meters may come from that, so dump it with -O OpenFlow13");
            }
        }
    }
}
