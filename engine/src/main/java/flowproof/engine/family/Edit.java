package flowproof.engine.family;

import flowproof.engine.family.sample.Instance;
import flowproof.engine.shape.Row;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A change to a switch's rows. A row that is put in takes the place of the one with its id.
 *
 * @param fault what the switch does for which the edit makes up, as in "lacks the rule that ..."
 * @param contrast what the family does, with {@code %s} for "the other 39"
 */
record Edit(List<Row> removed, List<Row> put, String fault, String contrast) {
    static final String THEY_HAVE = ", which %s have";
    static final String THEY_LACK = ", which %s lack";
    static final String THEY_AGREE = "; on %s they agree";

    static Edit putting(List<Row> rows, String fault, String contrast) {
        return new Edit(List.of(), rows, fault, contrast);
    }

    List<Row> applyTo(List<Row> rows) {
        Map<Integer, Row> byId = new LinkedHashMap<>();
        rows.forEach(row -> byId.put(row.id(), row));
        removed.forEach(row -> byId.remove(row.id()));
        put.forEach(row -> byId.put(row.id(), row));
        return List.copyOf(byId.values());
    }

    Instance applyTo(Instance instance) {
        return instance.with(applyTo(instance.rows()));
    }
}
