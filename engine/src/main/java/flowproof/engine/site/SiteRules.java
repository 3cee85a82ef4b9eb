package flowproof.engine.site;

import flowproof.engine.datalog.Theory;
import java.util.Map;
import java.util.Optional;

/** A site's own equivalence rules, ready for any pair of switches. */
public interface SiteRules {
    Agreement between(Switch a, Switch b, Theory theory);

    /** For switches of equal standing, neither of which is "a" or "b": without what tells the sides apart. */
    default SiteRules betweenPeers() {
        return (a, b, theory) -> {
            Agreement all = between(a.nameless(), b.nameless(), theory);
            return new Agreement(
                    all.treatsSidesAlike() ? all.onA() : Rewriter.NONE,
                    all.treatsSidesAlike() ? all.onB() : Rewriter.NONE,
                    Map.of(),
                    true,
                    all.exemptions());
        };
    }

    /**
     * What the rules say of one pair.
     *
     * @param renumberings each with the rule that stated it
     * @param treatsSidesAlike whether equal outcomes are sure to stay equal
     * @param exemptions what Datalog files say of the outcomes that the rewriters leave
     */
    record Agreement(
            Rewriter onA,
            Rewriter onB,
            Map<Renumbering, String> renumberings,
            boolean treatsSidesAlike,
            Optional<Exemptions> exemptions) {
        public Agreement(Rewriter onA, Rewriter onB, Map<Renumbering, String> renumberings, boolean treatsSidesAlike) {
            this(onA, onB, renumberings, treatsSidesAlike, Optional.empty());
        }
    }
}
