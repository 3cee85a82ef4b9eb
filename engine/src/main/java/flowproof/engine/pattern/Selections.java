package flowproof.engine.pattern;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The ways in which a choice of types can account for some given things, each way as a bit mask of those things. */
final class Selections<T, G> {
    /** No entry of a pattern has more parts, and the ways could be too many. */
    private static final int MOST_THINGS = 20;

    private final List<G> given;
    private final BiPredicate<T, G> accepts;
    private final Predicate<T> mayBeAbsent;

    Selections(List<G> given, BiPredicate<T, G> accepts, Predicate<T> mayBeAbsent) {
        this.given = given;
        this.accepts = accepts;
        this.mayBeAbsent = mayBeAbsent;
    }

    /** Whether some selection has a type for each thing that is not excused, and a thing for each of its types. */
    boolean cover(Choice<T> choice, Predicate<G> isExcused) {
        if (given.size() > MOST_THINGS) {
            return false;
        }
        int needed = IntStream.range(0, given.size())
                .map(i -> isExcused.test(given.get(i)) ? 0 : 1 << i)
                .sum();
        return ways(choice).stream().anyMatch(way -> (way & needed) == needed);
    }

    private Set<Integer> ways(Choice<T> choice) {
        Set<Integer> ways = new HashSet<>();
        if (choice instanceof Choice.One<T> one) {
            IntStream.range(0, given.size())
                    .filter(i -> accepts.test(one.item(), given.get(i)))
                    .forEach(i -> ways.add(1 << i));
            if (mayBeAbsent.test(one.item())) {
                ways.add(0);
            }
            return ways;
        }
        Choice.Some<T> some = (Choice.Some<T>) choice;
        List<Set<Integer>> byCount = new ArrayList<>(List.of(Set.of(0)));
        for (Choice<T> part : some.parts()) {
            Set<Integer> own = ways(part);
            byCount.add(new HashSet<>());
            for (int count = byCount.size() - 1; count > 0; count--) {
                for (int before : byCount.get(count - 1)) {
                    own.stream()
                            .filter(way -> (way & before) == 0)
                            .map(way -> way | before)
                            .forEach(byCount.get(count)::add);
                }
            }
        }
        IntStream.rangeClosed(some.least(), Math.min(some.most(), some.parts().size()))
                .forEach(count -> ways.addAll(byCount.get(count)));
        return ways;
    }
}
