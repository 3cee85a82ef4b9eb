package flowproof.engine.family;

import flowproof.engine.diagram.Budget;
import flowproof.engine.family.sample.Instance;
import flowproof.engine.family.sample.RuleKinds;
import flowproof.engine.family.sample.Sample;
import flowproof.engine.family.sample.Significance;
import flowproof.engine.shape.Row;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * What nearly all switches of a family have in common: which kinds of rule there are, in which order they stand where
 * they overlap, and which values go together. It is plain data, so that it can be sent to where the switches are read.
 *
 * @param models the switches of the sample, by their places in it, that together have a rule of every kind
 */
public record FamilyPattern(RuleKinds kinds, List<Supported> supportedConstraints, List<Integer> models) {
    /** No pattern is inferred from fewer switches. */
    public static final int FEWEST_SWITCHES = Significance.FEWEST;

    /** A constraint, and to how many in a thousand switches it applies. */
    record Supported(Constraint constraint, int share) {}

    /**
     * A constraint that a switch breaks.
     *
     * @param topic shared by constraints of one sort
     * @param share to how many in a thousand switches of the family it applies
     */
    public record Departure(String constraint, String topic, int share) {}

    /** How many kinds of rule, orders between them, and links between their values a pattern has. */
    public record Size(int kinds, int orders, int links) {}

    /** Switches with the same rules may be the same list, and are then worked on once. */
    public static FamilyPattern infer(List<List<Row>> switches, Budget budget) {
        RuleKinds kinds = RuleKinds.infer(sample(switches, new RuleKinds(new TreeMap<>(), new TreeSet<>())));
        Sample sample = sample(switches, kinds);
        List<Constraint> constraints = new ArrayList<>();
        constraints.add(new Absence(new TreeSet<>(sample.commonKinds().keySet())));
        constraints.addAll(Presence.infer(sample));
        constraints.addAll(DependencyInference.infer(sample, budget));
        constraints.addAll(Precedence.infer(sample));
        return new FamilyPattern(
                kinds,
                constraints.stream()
                        .map(each -> new Supported(each, 1000 * sample.count(each::appliesTo) / sample.size()))
                        .toList(),
                models(sample));
    }

    private static Sample sample(List<List<Row>> switches, RuleKinds kinds) {
        Map<List<Row>, Instance> instances = new IdentityHashMap<>();
        return new Sample(switches.stream()
                .map(rows -> instances.computeIfAbsent(rows, own -> new Instance(own, kinds)))
                .toList());
    }

    /** A greedy set cover. */
    private static List<Integer> models(Sample sample) {
        Set<String> open = new HashSet<>(sample.commonKinds().keySet());
        List<Integer> models = new ArrayList<>();
        while (!open.isEmpty()) {
            Instance best = Collections.max(sample.distinct(), Comparator.comparingLong(each -> each.kinds().stream()
                    .filter(open::contains)
                    .count()));
            open.removeAll(best.kinds());
            models.add(sample.switches().indexOf(best));
        }
        return models;
    }

    public List<Departure> departures(List<Row> rows) {
        Instance instance = new Instance(rows, kinds);
        return supportedConstraints.stream()
                .flatMap(supported -> supported.constraint().violations(instance).stream()
                        .map(violation -> new Departure(
                                violation.id(), supported.constraint().topic(violation), supported.share())))
                .distinct()
                .toList();
    }

    public Size size() {
        int orders = all(Precedence.class).size();
        return new Size(
                known().size(),
                orders,
                supportedConstraints.size() - orders - all(Presence.class).size() - 1);
    }

    SortedSet<String> known() {
        return all(Absence.class).get(0).known();
    }

    List<Violation> violations(Instance rows) {
        return supportedConstraints.stream()
                .flatMap(supported -> supported.constraint().violations(rows).stream())
                .toList();
    }

    <C extends Constraint> List<C> all(Class<C> type) {
        return supportedConstraints.stream()
                .map(Supported::constraint)
                .filter(type::isInstance)
                .map(type::cast)
                .toList();
    }
}
