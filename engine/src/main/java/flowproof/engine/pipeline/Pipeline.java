package flowproof.engine.pipeline;

import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Ruleset;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Consumer;

/**
 * A ruleset with its meaning spelled out.
 *
 * @param start what happens to an arriving packet
 */
public record Pipeline(Ruleset ruleset, Dialect dialect, Op start, SortedMap<Integer, Table> tables, List<Rule> rules) {
    /** Open vSwitch drops a packet that nests this many lookups in the same or an earlier table. */
    public static final int MAX_DEPTH = 64;

    /** Open vSwitch drops a packet that needs more lookups than this after the first. */
    public static final int MAX_LOOKUPS = 4096;

    /** Datapaths differ in how often they recirculate a packet, so beyond this the model gives up. */
    public static final int MAX_RECIRCULATIONS = 16;

    public static final String ENDLESS_RECIRCULATION =
            "a packet is recirculated more than " + MAX_RECIRCULATIONS + " times";

    public static Pipeline of(Ruleset ruleset, Dialect dialect) {
        return new Lowering(ruleset, dialect, ruleset.gaps()).pipeline();
    }

    /** Leaves out what the given gaps hide, so that it can be compared with a ruleset that has them. */
    public static Pipeline of(Ruleset ruleset, Dialect dialect, Set<Ruleset.Gap> gaps) {
        return new Lowering(ruleset, dialect, gaps).pipeline();
    }

    public Table table(int id) {
        return tables.getOrDefault(id, Table.EMPTY);
    }

    /** Visits every operation of every rule. */
    public void visit(Consumer<Op> visitor) {
        Op.visit(start, visitor);
        for (Rule rule : rules) {
            Op.visit(rule.op(), visitor);
        }
    }
}
