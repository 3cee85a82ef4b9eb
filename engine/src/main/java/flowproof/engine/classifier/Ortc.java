package flowproof.engine.classifier;

import flowproof.engine.atoms.FieldDiagrams;
import flowproof.engine.atoms.Ternary;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * ORTC, the optimal routing table constructor of Draves, King, Venkatachary and Zill: the fewest nested prefixes that
 * give each value of a field its label. It runs on a diagram in place of a trie. Where masks are allowed, a bit that
 * the diagram skips stays free. The label 0 means "don't care".
 */
final class Ortc {
    private static final Best ANY = new Best(new int[0], 0);

    private final Diagrams dd;
    private final int root;
    private final int width;
    private final boolean takesMasks;
    private final IntMap places = new IntMap();
    private final List<Best> found = new ArrayList<>();

    /** The labels from which a part can best be reached, in ascending order, and how many entries it needs then. */
    private static final class Best {
        private final int[] labels;
        private final double entries;

        Best(int[] labels, double entries) {
            this.labels = labels;
            this.entries = entries;
        }

        boolean takes(int label) {
            return labels.length == 0 || Arrays.binarySearch(labels, label) >= 0;
        }
    }

    /** Makes an entry, which has others within it. */
    interface Maker<T> {
        T make(Ternary test, int label, List<T> within);
    }

    Ortc(Diagrams dd, int root, int width, boolean takesMasks) {
        this.dd = dd;
        this.root = root;
        this.width = width;
        this.takesMasks = takesMasks;
    }

    /** The labels of which one is best to have beneath all entries. */
    int[] bestDefaults() {
        return best(root).labels.clone();
    }

    /** How many entries it takes above a default. */
    double count(int fallback) {
        return entries(root, 0) + (best(root).takes(fallback) ? 0 : 1);
    }

    <T> List<T> list(int fallback, Maker<T> maker) {
        List<T> entries = new ArrayList<>();
        list(root, 0, fallback, new FieldDiagrams.Path(width), maker, entries);
        return entries;
    }

    /** An entry is put as low as it can be, so that it is no wider than it has to. */
    private <T> void list(int node, int depth, int inherited, FieldDiagrams.Path path, Maker<T> maker, List<T> into) {
        Best best = best(node);
        int variable = takesMasks ? dd.variable(node) : depth;
        if (!best.takes(inherited) && (dd.isTerminal(node) || bothNeedAnother(node, variable, inherited))) {
            List<T> within = new ArrayList<>(0);
            list(node, depth, best.labels[0], path, maker, within);
            into.add(maker.make(path.ternary(), best.labels[0], within));
        } else if (best.entries > 0 || !best.takes(inherited)) {
            path.fix(variable, false);
            list(dd.lowAt(node, variable), variable + 1, inherited, path, maker, into);
            path.fix(variable, true);
            list(dd.highAt(node, variable), variable + 1, inherited, path, maker, into);
            path.free(variable);
        }
    }

    private boolean bothNeedAnother(int node, int variable, int inherited) {
        Best low = best(dd.lowAt(node, variable));
        Best high = best(dd.highAt(node, variable));
        int shared = best(node).labels[0];
        return !low.takes(inherited) && !high.takes(inherited) && low.takes(shared) && high.takes(shared);
    }

    private Best best(int node) {
        int place = places.get(node);
        if (place != IntMap.ABSENT) {
            return found.get(place);
        }
        Best best;
        if (dd.isTerminal(node)) {
            best = node == Diagrams.FALSE ? ANY : new Best(new int[] {dd.value(node)}, 0);
        } else {
            int below = dd.variable(node) + 1;
            best = join(
                    best(dd.low(node)),
                    best(dd.high(node)),
                    entries(dd.low(node), below) + entries(dd.high(node), below));
        }
        places.put(node, found.size());
        found.add(best);
        return best;
    }

    /** Prefixes must list both values of each bit that is skipped. */
    private double entries(int node, int depth) {
        double own = best(node).entries;
        return takesMasks || own == 0 ? own : Math.scalb(own, dd.variable(node) - depth);
    }

    private static Best join(Best low, Best high, double entries) {
        Best fewer = low.labels.length <= high.labels.length ? low : high;
        int[] more = (low.labels.length <= high.labels.length ? high : low).labels;
        if (fewer.labels.length == 0) {
            return new Best(more, entries);
        }
        int[] shared = new int[fewer.labels.length];
        int count = 0;
        for (int label : fewer.labels) {
            if (Arrays.binarySearch(more, label) >= 0) {
                shared[count++] = label;
            }
        }
        if (count == shared.length) {
            return fewer.entries == entries ? fewer : new Best(fewer.labels, entries);
        } else if (count > 0) {
            return new Best(Arrays.copyOf(shared, count), entries);
        }
        int[] all = Arrays.copyOf(more, more.length + fewer.labels.length);
        System.arraycopy(fewer.labels, 0, all, more.length, fewer.labels.length);
        Arrays.sort(all);
        return new Best(all, entries + 1);
    }
}
