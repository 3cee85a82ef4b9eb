package flowproof.engine.family.sample;

import flowproof.engine.shape.Shape;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Predicate;

/** The switches that a pattern is inferred from. Those with the same rules share one instance. */
public final class Sample {
    private static final double SIGNIFICANCE = 0.05;

    /**
     * A dependency that fails less often than this between different switches' values says too little of one switch.
     */
    private static final double LEAST_FAILURE_BY_CHANCE = 0.25;

    private static final int SHUFFLES = 4;

    private final List<Instance> switches;
    private final Map<Instance, Integer> weights = new LinkedHashMap<>();
    private final SortedMap<String, Shape> commonKinds = new TreeMap<>();

    /** How many switches something applies to, and how many of them break it. */
    public record Support(int population, int exceptions) {
        public boolean isUnlikely(double failureByChance, double significance) {
            return Significance.binomialTail(exceptions, population, failureByChance) < significance;
        }
    }

    public Sample(List<Instance> switches) {
        this.switches = switches;
        switches.forEach(each -> weights.merge(each, 1, Integer::sum));
        Map<String, Integer> holders = new HashMap<>();
        weights.forEach((each, weight) -> each.kinds().forEach(kind -> {
            if (holders.merge(kind, weight, Integer::sum) > tolerance()) {
                commonKinds.put(kind, each.rows(kind).get(0).shape());
            }
        }));
    }

    public int size() {
        return switches.size();
    }

    public int tolerance() {
        return Significance.tolerance(size());
    }

    public List<Instance> switches() {
        return switches;
    }

    public Set<Instance> distinct() {
        return weights.keySet();
    }

    /** The kinds that more than a few switches have. */
    public SortedMap<String, Shape> commonKinds() {
        return commonKinds;
    }

    public int count(Predicate<Instance> test) {
        return weights.entrySet().stream()
                .filter(each -> test.test(each.getKey()))
                .mapToInt(Map.Entry::getValue)
                .sum();
    }

    public Optional<Support> support(Hypothesis hypothesis) {
        return support(hypothesis::appliesTo, hypothesis::holdsIn);
    }

    /** Empty unless it holds for nearly all that it applies to. */
    public Optional<Support> support(Predicate<Instance> applies, Predicate<Instance> holds) {
        int population = 0;
        int exceptions = 0;
        for (Map.Entry<Instance, Integer> each : weights.entrySet()) {
            if (applies.test(each.getKey())) {
                population += each.getValue();
                exceptions += holds.test(each.getKey()) ? 0 : each.getValue();
                if (exceptions > tolerance()) {
                    return Optional.empty();
                }
            }
        }
        return population >= Significance.FEWEST && exceptions <= Significance.tolerance(population)
                ? Optional.of(new Support(population, exceptions))
                : Optional.empty();
    }

    /**
     * A permutation test: whether a constraint holds within switches far more often than between the values of one
     * switch and those of another.
     */
    public boolean isSignificant(Hypothesis hypothesis, BiPredicate<Instance, Instance> holdsAcross) {
        return support(hypothesis)
                .filter(support -> {
                    List<Instance> concerned =
                            switches.stream().filter(hypothesis::appliesTo).toList();
                    int shuffles = Math.min(SHUFFLES, concerned.size() - 1);
                    int failures = 0;
                    for (int shift = 1; shift <= shuffles; shift++) {
                        for (int i = 0; i < concerned.size(); i++) {
                            failures +=
                                    holdsAcross.test(concerned.get(i), concerned.get((i + shift) % concerned.size()))
                                            ? 0
                                            : 1;
                        }
                    }
                    double byChance = (double) failures / (shuffles * concerned.size());
                    return byChance >= LEAST_FAILURE_BY_CHANCE && support.isUnlikely(byChance, SIGNIFICANCE);
                })
                .isPresent();
    }
}
