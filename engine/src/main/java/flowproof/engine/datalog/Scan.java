package flowproof.engine.datalog;

import flowproof.engine.diagram.Budget;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The step for an atom: the rows of a relation, within a window, that agree with the variables that have values. */
final class Scan implements Step {
    private static final int ROWS_PER_CHECK = 1 << 20;

    private final Relation relation;
    private final Shape shape;
    private final @Nullable Index index;
    private final int[] key;
    private final Step next;
    private final Budget budget;
    private int from;
    private int to;
    private int visits;

    /**
     * How the atom's arguments meet the columns. Each array pairs a column with a variable's slot.
     *
     * @param keys the columns that are known beforehand
     * @param binds the columns that give a variable its value
     * @param checks the columns that repeat such a variable
     * @param firstOnly whether one row is as good as all, since nothing reads what it binds
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and read for each row.
    record Shape(int[][] keys, int[][] binds, int[][] checks, boolean firstOnly) {}

    Scan(Relation relation, Shape shape, Step next, Budget budget) {
        this.relation = relation;
        this.shape = shape;
        this.next = next;
        this.budget = budget;
        key = new int[shape.keys().length];
        boolean isPartial =
                key.length > 0 && key.length < relation.schema().kinds().size();
        index = isPartial
                ? relation.index(
                        Arrays.stream(shape.keys()).map(pair -> pair[0]).toList())
                : null;
    }

    Relation relation() {
        return relation;
    }

    /** Rows that arrive while the join runs are beyond the window, so they are not seen. */
    void window(int first, int limit) {
        from = first;
        to = limit;
        if (index != null) {
            index.extendTo(limit);
        }
    }

    @Override
    public boolean run(int[] variables) {
        for (int i = 0; i < key.length; i++) {
            key[i] = variables[shape.keys()[i][1]];
        }
        int row = index != null ? index.latest(key) : key.length == 0 ? to - 1 : relation.find(key);
        for (; row >= from; row = index != null ? index.before(row) : key.length == 0 ? row - 1 : -1) {
            if (row < to && bind(row, variables)) {
                boolean ends = next.run(variables);
                if (ends || shape.firstOnly()) {
                    return ends;
                }
            }
        }
        return false;
    }

    private boolean bind(int row, int[] variables) {
        if (++visits % ROWS_PER_CHECK == 0) {
            budget.checkTime();
        }
        for (int[] bind : shape.binds()) {
            variables[bind[1]] = relation.get(row, bind[0]);
        }
        for (int[] check : shape.checks()) {
            if (variables[check[1]] != relation.get(row, check[0])) {
                return false;
            }
        }
        return true;
    }
}
