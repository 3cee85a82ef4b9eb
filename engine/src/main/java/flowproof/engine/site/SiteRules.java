package flowproof.engine.site;

import flowproof.engine.datalog.Theory;
import java.util.Map;

/** A site's own equivalence rules, ready for any pair of switches. */
public interface SiteRules {
    Agreement between(Switch a, Switch b, Theory theory);

    /**
     * What the rules say of one pair.
     *
     * @param renumberings each with the rule that stated it
     * @param treatsSidesAlike whether equal outcomes are sure to stay equal
     */
    record Agreement(Rewriter onA, Rewriter onB, Map<Renumbering, String> renumberings, boolean treatsSidesAlike) {}
}
