package flowproof.engine.diagram;

import java.util.List;

/**
 * Builds a diagram from many cubes at once, by divide and conquer on the variables. Cubes that fix a variable are
 * split on it as in a trie, and only those that leave it free need a merge.
 */
public final class Cubes {
    private Cubes() {}

    /** A value on the points where some variables are fixed. */
    public static final class Cube {
        private final int[] literals;
        private final int terminal;
        private int next;

        /** The literals, each made by {@link #literal}, must be in ascending order. A cube serves one build. */
        public Cube(int[] literals, int terminal) {
            this.literals = literals;
            this.terminal = terminal;
        }

        private int nextVariable() {
            return next < literals.length ? literals[next] >> 1 : Integer.MAX_VALUE;
        }
    }

    public static int literal(int variable, boolean value) {
        return 2 * variable + (value ? 1 : 0);
    }

    /** The terminal on the cube of these ascending literals, and 0 elsewhere. */
    public static int single(Diagrams dd, int[] literals, int terminal) {
        return chain(dd, new Cube(literals, terminal));
    }

    /** Where cubes overlap, a commutative and associative operator that is neutral on 0 combines their values. */
    public static int combine(Diagrams dd, List<Cube> cubes, Diagrams.Operator merge) {
        return combine(dd, cubes.toArray(new Cube[0]), 0, cubes.size(), merge);
    }

    private static int combine(Diagrams dd, Cube[] cubes, int from, int to, Diagrams.Operator merge) {
        if (to - from <= 1) {
            return from == to ? Diagrams.FALSE : chain(dd, cubes[from]);
        }
        int top = Integer.MAX_VALUE;
        for (int i = from; i < to; i++) {
            top = Math.min(top, cubes[i].nextVariable());
        }
        if (top == Integer.MAX_VALUE) {
            int merged = Diagrams.FALSE;
            for (int i = from; i < to; i++) {
                merged = dd.apply(merge, merged, cubes[i].terminal);
            }
            return merged;
        }
        int lowEnd = gather(cubes, from, to, literal(top, false));
        int highEnd = gather(cubes, lowEnd, to, literal(top, true));
        int fixed = dd.node(top, combine(dd, cubes, from, lowEnd, merge), combine(dd, cubes, lowEnd, highEnd, merge));
        return dd.apply(merge, fixed, combine(dd, cubes, highEnd, to, merge));
    }

    /** Moves the cubes whose next literal is this one to the front and past it, and returns where they end. */
    private static int gather(Cube[] cubes, int from, int to, int literal) {
        int end = from;
        for (int i = from; i < to; i++) {
            Cube cube = cubes[i];
            if (cube.next < cube.literals.length && cube.literals[cube.next] == literal) {
                cube.next++;
                cubes[i] = cubes[end];
                cubes[end++] = cube;
            }
        }
        return end;
    }

    private static int chain(Diagrams dd, Cube cube) {
        int node = cube.terminal;
        for (int i = cube.literals.length - 1; i >= cube.next; i--) {
            int variable = cube.literals[i] >> 1;
            node = (cube.literals[i] & 1) == 1
                    ? dd.node(variable, Diagrams.FALSE, node)
                    : dd.node(variable, node, Diagrams.FALSE);
        }
        return node;
    }
}
