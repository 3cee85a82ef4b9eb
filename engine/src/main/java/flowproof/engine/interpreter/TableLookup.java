package flowproof.engine.interpreter;

import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.pipeline.operation.Rule;
import flowproof.engine.pipeline.operation.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Finds the best rules of a table for one packet, by trying each. */
final class TableLookup {
    private TableLookup() {}

    /** The matching rules of the highest priority, in the order of the file. */
    static List<Rule> best(Table table, Packet packet) {
        List<Rule> best = bestFor(table, packet, Rule.NO_CONJUNCTION);
        int priority = best.isEmpty() ? -1 : best.get(0).priority();
        for (Table.Conjunction conjunction : table.conjunctions()) {
            if (conjunction.priority() < priority || !holds(conjunction, packet)) {
                continue;
            }
            List<Rule> found = bestFor(table, packet, conjunction.id());
            if (!found.isEmpty() && conjunction.priority() > priority) {
                best = found;
                priority = conjunction.priority();
            } else {
                found.removeAll(best);
                best.addAll(found);
            }
        }
        return best;
    }

    private static boolean holds(Table.Conjunction conjunction, Packet packet) {
        // The shortest clause is the quickest to rule a conjunction out.
        return conjunction.clauses().stream()
                        .sorted(Comparator.comparingInt(List::size))
                        .allMatch(clause -> clause.stream().anyMatch(rule -> matches(rule, packet)))
                && (conjunction.quorum().isEmpty()
                        || conjunction.quorum().stream()
                                        .filter(rule -> matches(rule, packet))
                                        .count()
                                >= conjunction.clauses().size());
    }

    private static List<Rule> bestFor(Table table, Packet packet, long conjunction) {
        List<Rule> best = new ArrayList<>();
        for (Rule rule : table.rules()) {
            if (!best.isEmpty() && rule.priority() < best.get(0).priority()) {
                break;
            }
            long wanted = rule.conjunction().orElse(conjunction);
            if ((wanted == conjunction || (wanted == 0 && conjunction == Rule.NO_CONJUNCTION))
                    && matches(rule, packet)) {
                best.add(rule);
            }
        }
        return best;
    }

    private static boolean matches(Rule rule, Packet packet) {
        return matchesAny(rule.anyOf(), packet);
    }

    static boolean matchesAny(List<Match> matches, Packet packet) {
        for (Match match : matches) {
            if (match.matches(packet)) {
                return true;
            }
        }
        return false;
    }
}
