package flowproof.engine.classifier;

import static flowproof.engine.classifier.Decision.Leaf.ANYTHING;

import flowproof.engine.classifier.Cover.Form;
import flowproof.engine.classifier.Cover.Step;
import flowproof.engine.classifier.Decision.Read;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Chooses, by dynamic programming over the decision graph, the default child and the form of entries for each read. A
 * child's entries are written once for each entry that leads to it, and not at all where entries of lower priority
 * already do its work. What those do is the decision <i>below</i>.
 */
final class EntryCosts {
    /** Beneath a table's lowest entry. */
    static final Decision NOTHING = new Decision.Leaf(EntryCosts.class);

    private final Masks masks;
    private final double tablePrice;
    private final Set<Decision> elsewhere;
    private final Map<List<Decision>, Plan> plans = new HashMap<>();
    private final Map<Decision, Decision> floors = new HashMap<>();

    /** How a read is written, and how many entries that takes with all below it. */
    record Plan(Form form, Decision fallback, double entries) {}

    /** A child, above what lower entries do there. */
    record Use(Decision child, Decision below) {}

    /**
     * @param tablePrice that of going on in another table, in entries; infinite where that cannot be done
     * @param elsewhere the nodes that have a table already
     */
    EntryCosts(Masks masks, double tablePrice, Set<Decision> elsewhere) {
        this.elsewhere = elsewhere;
        this.masks = masks;
        this.tablePrice = tablePrice;
    }

    double entries(Decision node, Decision below) {
        if (node.equals(below) || node.equals(ANYTHING)) {
            return 0;
        }
        if (!(node instanceof Read read) || elsewhere.contains(node)) {
            return 1;
        }
        if (below instanceof Read
                ? below.height() < node.height()
                : read.children().contains(below)) {
            return plan(read, below).entries();
        }
        // What is below can save only the last default, so no plan is made for each outcome of a long list.
        return plan(read, NOTHING).entries()
                - (below instanceof Decision.Leaf
                                && !below.equals(NOTHING)
                                && floor(read).equals(below)
                        ? 1
                        : 0);
    }

    Plan plan(Read read, Decision below) {
        read.atoms().diagrams().dd().budget().checkTime();
        List<Decision> key = List.of(read, below.height() < read.height() ? below : NOTHING);
        Plan known = plans.get(key);
        if (known == null) {
            known = cheapest(read, key.get(1));
            plans.put(key, known);
        }
        return known;
    }

    /** How often a plan's entries lead to each child. */
    Map<Use, Double> uses(Read read, Form form, Decision fallback) {
        Map<Use, Double> uses = new LinkedHashMap<>();
        if (Cover.isNested(form)) {
            count(read.cover().steps(form, fallback), fallback, uses);
        } else {
            read.cover().weights(form).forEach((child, weight) -> uses.put(new Use(child, fallback), weight));
            uses.remove(new Use(fallback, fallback));
        }
        return uses;
    }

    private static void count(List<Step> steps, Decision below, Map<Use, Double> uses) {
        for (Step step : steps) {
            uses.merge(new Use(step.child(), below), 1.0, Double::sum);
            count(step.within(), step.child(), uses);
        }
    }

    private Plan cheapest(Read read, Decision below) {
        Form first = masks.form(read);
        List<Decision> best = read.cover().bestDefaults(first);
        // A packet without the header goes where 0 does, and the default serves it for free.
        Set<Decision> defaults =
                new LinkedHashSet<>(List.of(best.contains(read.child(0)) ? read.child(0) : best.get(0)));
        if (!below.equals(NOTHING)) {
            defaults.add(below);
        }
        if (read.height() > 1) {
            Decision largest =
                    Collections.max(read.children(), Comparator.comparingDouble(child -> entries(child, NOTHING)));
            defaults.addAll(List.of(largest, floor(largest)));
        }
        defaults.remove(ANYTHING);
        List<Plan> candidates = new ArrayList<>();
        for (Form form :
                first != Form.VALUES && read.height() > 1 ? List.of(first, Form.DISJOINT_MASKS) : List.of(first)) {
            defaults.forEach(fallback -> candidates.add(
                    new Plan(form, fallback, entries(fallback, below) + above(read, form, fallback, below))));
        }
        return Collections.min(candidates, Comparator.comparingDouble(Plan::entries));
    }

    private double above(Read read, Form form, Decision fallback, Decision below) {
        double own = read.cover().count(form, fallback);
        if (read.height() == 1 || own > Cover.MOST_ENTRIES) {
            return own;
        }
        double sum = 0;
        for (Map.Entry<Use, Double> use : uses(read, form, fallback).entrySet()) {
            Decision child = use.getKey().child();
            boolean isPaid = child.equals(fallback) || child.equals(below);
            double byJumps = use.getValue() + tablePrice + (isPaid ? 0 : entries(child, NOTHING));
            sum += Math.min(use.getValue() * entries(child, use.getKey().below()), byJumps);
        }
        return sum;
    }

    /** The outcome that is left when all of a node's entries miss. */
    private Decision floor(Decision node) {
        Decision rest = floors.get(node);
        if (rest == null) {
            rest = node instanceof Read read && !elsewhere.contains(node)
                    ? floor(plan(read, NOTHING).fallback())
                    : node;
            floors.put(node, rest);
        }
        return rest;
    }
}
