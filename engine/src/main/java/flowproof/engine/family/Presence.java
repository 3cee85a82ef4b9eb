package flowproof.engine.family;

import static java.util.Objects.requireNonNull;

import flowproof.engine.family.sample.Instance;
import flowproof.engine.family.sample.Sample;
import flowproof.engine.family.sample.Significance;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * A switch has a rule of this kind.
 *
 * @param given empty if all do; or else the kind that this one comes with, as part of a feature that only some have
 */
record Presence(String kind, String shape, String given) implements Constraint {
    private static final double SIGNIFICANCE = 0.01;

    static List<Constraint> infer(Sample sample) {
        List<Constraint> found = new ArrayList<>();
        List<String> optional = new ArrayList<>();
        sample.commonKinds().forEach((kind, shape) -> {
            Presence always = new Presence(kind, shape.id(), "");
            if (sample.support(always).isEmpty()) {
                optional.add(kind);
            } else if (isAbsenceNotable(sample, kind)) {
                found.add(always);
            }
        });
        for (String kind :
                optional.stream().filter(each -> isAbsenceNotable(sample, each)).toList()) {
            double absence = (double) sample.count(each -> !each.has(kind)) / sample.size();
            optional.stream()
                    .filter(other -> !other.equals(kind))
                    .map(other -> new Presence(
                            kind, requireNonNull(sample.commonKinds().get(kind)).id(), other))
                    .filter(both -> sample.support(each -> each.has(kind), each -> each.has(both.given))
                            .isPresent())
                    .filter(both -> sample.support(both)
                            .filter(support -> support.isUnlikely(absence, SIGNIFICANCE))
                            .isPresent())
                    .limit(2)
                    .forEach(found::add);
        }
        return found;
    }

    /**
     * A kind may repeat any number of times, zero included. Its absence is notable only if its count is nearly
     * constant, or always large.
     */
    private static boolean isAbsenceNotable(Sample sample, String kind) {
        List<Integer> counts = sample.switches().stream()
                .map(each -> each.rows(kind).size())
                .filter(count -> count > 0)
                .sorted()
                .toList();
        int median = counts.get(counts.size() / 2);
        return counts.size() - Collections.frequency(counts, median) <= Significance.tolerance(counts.size())
                || (counts.get(0) >= 3 && 3 * counts.get(0) >= counts.get(counts.size() - 1));
    }

    @Override
    public boolean appliesTo(Instance rows) {
        return given.isEmpty() || rows.has(given);
    }

    @Override
    public List<Violation> violations(Instance rows) {
        return !appliesTo(rows) || rows.has(kind) ? List.of() : List.of(Violation.of(this, List.of(), List.of()));
    }

    @Override
    public List<Edit> repairs(Violation violation, RowSynthesis synthesis) {
        return synthesis.models(kind).stream()
                .map(model -> synthesis.create(model, Map.of(), 0))
                .map(row -> Edit.putting(List.of(row), "lacks " + RuleDescriptions.rule(row), Edit.THEY_HAVE))
                .toList();
    }

    @Override
    public String topic(Violation violation) {
        return "presence of " + shape;
    }
}
