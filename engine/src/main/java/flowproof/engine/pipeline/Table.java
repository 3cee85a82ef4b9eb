package flowproof.engine.pipeline;

import java.util.List;

/**
 * A flow table, lowered.
 *
 * @param rules by falling priority, then in the order of the file
 */
public record Table(List<Rule> rules, List<Conjunction> conjunctions) {
    static final Table EMPTY = new Table(List.of(), List.of());

    /**
     * Where every clause has a flow that matches and no rule of higher priority does, the table is looked up with
     * {@code conj_id} set to the id.
     */
    public record Conjunction(long id, int priority, List<List<Rule>> clauses) {}
}
