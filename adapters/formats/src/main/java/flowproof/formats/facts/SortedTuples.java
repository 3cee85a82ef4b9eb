package flowproof.formats.facts;

import flowproof.engine.datalog.Kind;
import flowproof.engine.datalog.Relation;
import java.util.List;

/** A relation's tuples in ascending order; symbols are in the order in which they were first seen. */
final class SortedTuples {
    private static final int DIGIT_BITS = 11;

    private final int arity;
    private int[] cells;

    /** A radix sort that moves whole tuples, so that each pass reads them in the order in which they lie. */
    SortedTuples(Relation relation) {
        List<Kind> kinds = relation.schema().kinds();
        arity = kinds.size();
        cells = new int[relation.size() * arity];
        int[] varying = new int[arity];
        for (int row = 0; row < relation.size(); row++) {
            for (int column = 0; column < arity; column++) {
                cells[row * arity + column] = relation.get(row, column);
                varying[column] |= cells[row * arity + column] ^ cells[column];
            }
        }
        int[] spare = new int[cells.length];
        for (int column = arity - 1; column >= 0; column--) {
            for (int shift = 0; shift < Integer.SIZE && varying[column] >>> shift != 0; shift += DIGIT_BITS) {
                spare = pass(column, shift, kinds.get(column) == Kind.NUMBER ? Integer.MIN_VALUE : 0, spare);
            }
        }
    }

    int get(int rank, int column) {
        return cells[rank * arity + column];
    }

    /** Sorts by one digit into the spare array, and returns the array that is spare now. */
    private int[] pass(int column, int shift, int signBit, int[] target) {
        int mask = (1 << DIGIT_BITS) - 1;
        int[] source = cells;
        int[] next = new int[mask + 2];
        for (int at = column; at < source.length; at += arity) {
            next[((source[at] ^ signBit) >>> shift & mask) + 1] += arity;
        }
        for (int digit = 1; digit < next.length; digit++) {
            next[digit] += next[digit - 1];
        }
        for (int at = 0; at < source.length; at += arity) {
            int digit = (source[at + column] ^ signBit) >>> shift & mask;
            for (int i = 0; i < arity; i++) {
                target[next[digit]++] = source[at + i];
            }
        }
        cells = target;
        return source;
    }
}
