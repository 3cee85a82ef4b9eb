package flowproof.engine.audit;

import flowproof.engine.family.FamilyPattern;
import flowproof.engine.text.Digests;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Decides whether a pattern can be inferred for a family, and from which of its switches. */
public final class PatternSampling {
    private static final int LARGEST_SAMPLE = 64;
    private static final int SMALLEST_SAMPLE = 12;
    private static final int MOST_SAMPLED_FLOWS = 200_000;

    private PatternSampling() {}

    /** A switch of a family, with the number of the group that forwards as it does. */
    public record Member(String name, int group, SwitchSummary summary) {}

    /** Why the family can have no pattern, if it cannot. */
    public static Optional<String> obstacle(List<Member> family) {
        Collection<Long> groupSizes = family.stream()
                .collect(Collectors.groupingBy(Member::group, Collectors.counting()))
                .values();
        if (family.size() < FamilyPattern.FEWEST_SWITCHES) {
            return Optional.of("a pattern takes " + FamilyPattern.FEWEST_SWITCHES + " switches");
        } else if (groupSizes.size() == 1) {
            return Optional.of("its switches all forward alike");
        } else if (isCompiledPolicy(family.get(0).summary()) && 4 * Collections.max(groupSizes) < 3L * family.size()) {
            return Optional.of(
                    "its rules are a controller's compiled policy, so a policy or a history has to check them");
        }
        return sampleSize(family) < SMALLEST_SAMPLE
                ? Optional.of("its switches have too many rules")
                : Optional.empty();
    }

    /** The places of the sampled switches. They go by a hash of the name, so the sample is the same every night, and not one rack. */
    public static List<Integer> sample(List<Member> family) {
        List<String> hashes = family.stream()
                .map(member -> Digests.of(List.of(member.name())))
                .toList();
        return IntStream.range(0, family.size())
                .boxed()
                .sorted(Comparator.comparing(hashes::get))
                .limit(sampleSize(family))
                .toList();
    }

    private static int sampleSize(List<Member> family) {
        return Math.min(
                LARGEST_SAMPLE,
                MOST_SAMPLED_FLOWS / Math.max(1, family.get(0).summary().flows()));
    }

    /** Large pipelines with conjunctive matches, as OVN's are, have a pattern only where three in four forward alike. */
    private static boolean isCompiledPolicy(SwitchSummary summary) {
        return !summary.isSmall() && summary.hasConjunctions();
    }
}
