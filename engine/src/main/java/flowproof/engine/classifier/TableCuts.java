package flowproof.engine.classifier;

import flowproof.engine.classifier.Decision.Read;
import flowproof.engine.classifier.EntryCosts.Use;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/** Where a decision is cut into tables: at the reads that would otherwise be written so often that a table is cheaper. */
public final class TableCuts {
    private TableCuts() {}

    /** The first nodes of the tables, each before those that it leads to. A table is worth so many entries. */
    public static List<Decision> heads(Decision root, double tablePrice) {
        // A read may have looked large only for what follows it, which then got a table of its own.
        List<Decision> first = heads(root, tablePrice, Set.of());
        return first.size() <= 2 ? first : heads(root, tablePrice, Set.copyOf(first));
    }

    private static List<Decision> heads(Decision root, double tablePrice, Set<Decision> likely) {
        EntryCosts costs = new EntryCosts(Masks.USUAL, tablePrice, likely);
        List<Decision> heads = new ArrayList<>(List.of(root));
        Map<Decision, Map<Decision, Double>> arrivals = new HashMap<>(Map.of(root, Map.of(EntryCosts.NOTHING, 1.0)));
        BiConsumer<Use, Double> arrive = (use, times) -> {
            if (use.child() instanceof Read && !use.child().equals(use.below())) {
                arrivals.computeIfAbsent(use.child(), unused -> new LinkedHashMap<>())
                        .merge(use.below(), times, Double::sum);
            }
        };
        for (Read read : root.reads()) {
            Map<Decision, Double> own = arrivals.getOrDefault(read, Map.of());
            double times = own.values().stream().mapToDouble(each -> each).sum();
            if (times > 1) {
                double inPlace = own.entrySet().stream()
                        .mapToDouble(each -> each.getValue()
                                * costs.plan(read, each.getKey()).entries())
                        .sum();
                if (inPlace > times + costs.plan(read, EntryCosts.NOTHING).entries() + tablePrice) {
                    heads.add(read);
                    own = Map.of(EntryCosts.NOTHING, 1.0);
                }
            }
            if (read.height() > 1) {
                own.forEach((below, count) -> {
                    EntryCosts.Plan plan = costs.plan(read, below);
                    arrive.accept(new Use(plan.fallback(), below), count);
                    costs.uses(read, plan.form(), plan.fallback())
                            .forEach((use, entries) -> arrive.accept(use, count * entries));
                });
            }
        }
        return heads;
    }
}
