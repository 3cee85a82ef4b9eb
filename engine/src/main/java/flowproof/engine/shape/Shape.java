package flowproof.engine.shape;

import flowproof.engine.text.Digests;
import java.util.List;

/**
 * What rules have in common that differ only in their values, their priority and the length of a list of outputs.
 *
 * @param id a hash of the rest, which is the same on every switch
 * @param table {@link #BUCKETS} for a group's bucket
 */
public record Shape(String id, int table, List<String> match, List<String> actions, List<Parameter> parameters) {
    public static final int BUCKETS = -1;

    static Shape of(int table, List<String> match, List<String> actions, List<Parameter> parameters) {
        String digest = Digests.of(List.of(Integer.toString(table), match.toString(), actions.toString()));
        return new Shape(digest.substring(0, 12), table, match, actions, parameters);
    }

    /** The share of the words of two shapes that both have, from 0 to 1. */
    public double likeness(Shape other) {
        return (likeness(match, other.match) + likeness(actions, other.actions)) / 2;
    }

    private static double likeness(List<String> own, List<String> others) {
        long shared = own.stream().filter(others::contains).count();
        return own.equals(others) ? 1 : (double) shared / Math.max(own.size(), others.size());
    }
}
