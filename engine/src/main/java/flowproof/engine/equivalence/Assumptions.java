package flowproof.engine.equivalence;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Ruleset;
import java.util.List;

/** What a verdict on two rulesets takes for granted, whichever method reaches it. */
final class Assumptions {
    private Assumptions() {}

    static void note(Ruleset a, Ruleset b, Match scope, SiteTerms site, Findings findings) {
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
                } else if (action instanceof Action.Meter) {
                    findings.assumeForProof("meters with the same number have the same bands");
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
}
