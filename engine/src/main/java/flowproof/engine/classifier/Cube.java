package flowproof.engine.classifier;

import flowproof.engine.atoms.Ternary;
import java.util.ArrayList;
import java.util.List;

/**
 * A conjunction of ternary tests of fields and registers, in the order of their keys. Those that any value passes are
 * left out.
 */
public record Cube(List<Term> terms) {
    public static final Cube ANY = new Cube(List.of());

    /** The test of one field or register. */
    public record Term(String key, Ternary test) {}

    public Ternary get(String key) {
        for (Term term : terms) {
            if (term.key().equals(key)) {
                return term.test();
            }
        }
        return Ternary.ANY;
    }

    /** With one more test, which must overlap any that it has of that key. */
    public Cube and(String key, Ternary test) {
        if (test.isAny()) {
            return this;
        }
        List<Term> more = new ArrayList<>(without(key).terms);
        int at = 0;
        while (at < more.size() && more.get(at).key().compareTo(key) < 0) {
            at++;
        }
        Ternary own = get(key);
        more.add(at, new Term(key, own.isAny() ? test : test.and(own)));
        return new Cube(List.copyOf(more));
    }

    public Cube without(String key) {
        if (get(key).isAny()) {
            return this;
        }
        List<Term> others = new ArrayList<>(terms);
        others.removeIf(term -> term.key().equals(key));
        return new Cube(others);
    }
}
