package flowproof.engine.classifier;

import static flowproof.engine.classifier.Decision.Leaf.ANYTHING;

import flowproof.engine.atoms.Atoms;
import flowproof.engine.atoms.Ternary;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.diagram.Rewrites;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The ways to send the values of one read to its children by entries, above a default. */
public final class Cover {
    /** The most entries that are ever listed for one table. */
    public static final int MOST_ENTRIES = 3_000_000;

    private final Decision.Read read;
    private final Atoms atoms;
    private final List<Decision> children;
    private final Map<Decision, Integer> labels = new HashMap<>();
    private final Map<Form, Ortc> compressed = new EnumMap<>(Form.class);
    private final Map<List<Object>, List<Step>> steps = new HashMap<>();
    private final Map<Form, Map<Decision, Double>> weights = new EnumMap<>(Form.class);
    private int diagram = -1;

    /** What entries may be like. */
    public enum Form {
        /** Single values. */
        VALUES,
        /** Masks that do not overlap. */
        DISJOINT_MASKS,
        /** Masks, of which the inner ones win. */
        NESTED_MASKS,
        /** Prefixes, of which the longest wins. */
        NESTED_PREFIXES
    }

    /** An entry, and those that lie within it and win over it. */
    public record Step(Ternary test, Decision child, List<Step> within) {}

    Cover(Decision.Read read) {
        this.read = read;
        atoms = read.atoms();
        // Ties go to the least label, and so to the child that is cheapest to write once more.
        children = read.children().stream()
                .filter(child -> !child.equals(ANYTHING))
                .sorted(Comparator.comparingInt(Decision::height))
                .toList();
        labels.put(ANYTHING, 0);
        children.forEach(child -> labels.put(child, labels.size()));
    }

    /** The children of which one is best to have as the default. */
    public List<Decision> bestDefaults(Form form) {
        if (isNested(form)) {
            return Arrays.stream(ortc(form).bestDefaults())
                    .mapToObj(label -> children.get(label - 1))
                    .toList();
        }
        return List.of(Collections.max(weights(form).entrySet(), Map.Entry.comparingByValue())
                .getKey());
    }

    /** How many entries it takes; for disjoint masks, at most. */
    public double count(Form form, Decision fallback) {
        return isNested(form)
                ? ortc(form).count(label(fallback))
                : weights(form).entrySet().stream()
                        .filter(child -> !child.getKey().equals(fallback))
                        .mapToDouble(Map.Entry::getValue)
                        .sum();
    }

    /** For each child, the entries that lead to it, in a form whose entries do not overlap. */
    public Map<Decision, Double> weights(Form form) {
        return weights.computeIfAbsent(form, unused -> {
            Map<Decision, Double> byChild = new LinkedHashMap<>();
            int next = 0;
            for (Map.Entry<Integer, Decision> edge : read.edges().entrySet()) {
                byChild.merge(read.otherwise(), weight(form, next, edge.getKey()), Double::sum);
                next = edge.getKey() + 1;
                byChild.merge(edge.getValue(), weight(form, edge.getKey(), next), Double::sum);
            }
            byChild.merge(read.otherwise(), weight(form, next, atoms.count()), Double::sum);
            byChild.remove(ANYTHING);
            return byChild;
        });
    }

    private double weight(Form form, int from, int to) {
        return form == Form.VALUES ? atoms.size(from, to).doubleValue() : atoms.masks(from, to);
    }

    /** Throws {@link LimitExceeded} if they are too many. */
    public List<Step> steps(Form form, Decision fallback) {
        return steps.computeIfAbsent(List.of(form, fallback), unused -> {
            if (count(form, fallback) > MOST_ENTRIES) {
                throw new LimitExceeded(atoms.field().name() + " alone takes more than " + MOST_ENTRIES + " entries");
            }
            return isNested(form)
                    ? ortc(form)
                            .list(
                                    label(fallback),
                                    (test, label, within) -> new Step(test, children.get(label - 1), within))
                    : disjoint(form, fallback);
        });
    }

    private List<Step> disjoint(Form form, Decision fallback) {
        List<Step> found = new ArrayList<>();
        int width = atoms.field().bits();
        int listed =
                Rewrites.mapValues(atoms.diagrams().dd(), diagram(), label -> label == label(fallback) ? 0 : label);
        atoms.diagrams().forEachPath(listed, width, (path, label) -> {
            if (form == Form.VALUES) {
                path.forEachValue(
                        width,
                        value -> found.add(new Step(Ternary.exact(value, width), children.get(label - 1), List.of())));
            } else {
                found.add(new Step(path, children.get(label - 1), List.of()));
            }
        });
        return found;
    }

    static boolean isNested(Form form) {
        return form == Form.NESTED_MASKS || form == Form.NESTED_PREFIXES;
    }

    private int label(Decision child) {
        return labels.getOrDefault(child, labels.size());
    }

    private Ortc ortc(Form form) {
        return compressed.computeIfAbsent(
                form,
                unused ->
                        new Ortc(atoms.diagrams().dd(), diagram(), atoms.field().bits(), form == Form.NESTED_MASKS));
    }

    private int diagram() {
        if (diagram < 0) {
            Map<Integer, Integer> byAtom = new HashMap<>();
            read.edges().forEach((atom, child) -> byAtom.put(atom, label(child)));
            diagram = atoms.labelled(byAtom, label(read.otherwise()));
        }
        return diagram;
    }
}
