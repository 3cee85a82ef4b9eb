package flowproof.engine.compile.ttp;

import flowproof.engine.pattern.Choice;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Enumerates the selections that a pattern's {@link Choice} allows. */
final class ChoiceEnumeration {
    private ChoiceEnumeration() {}

    /** The picks without any optional part. */
    static <T> List<List<T>> least(Choice<T> choice) {
        return of(choice, item -> true, true);
    }

    /** The picks of usable items alone, the shortest first. */
    static <T> List<List<T>> all(Choice<T> choice, Predicate<T> isUsable) {
        return of(choice, isUsable, false).stream()
                .distinct()
                .sorted(Comparator.comparingInt(List::size))
                .toList();
    }

    private static <T> List<List<T>> of(Choice<T> choice, Predicate<T> isUsable, boolean isLeast) {
        if (choice instanceof Choice.Some<T> some) {
            List<List<List<T>>> parts = some.parts().stream()
                    .map(part -> of(part, isUsable, isLeast))
                    .toList();
            return from(parts, some.least(), isLeast ? some.least() : some.most());
        }
        return choice.items().filter(isUsable).map(List::of).toList();
    }

    private static <T> List<List<T>> from(List<List<List<T>>> parts, int least, int most) {
        if (parts.size() < least) {
            return List.of();
        } else if (parts.isEmpty() || most == 0) {
            return List.of(List.of());
        }
        List<List<List<T>>> rest = parts.subList(1, parts.size());
        List<List<T>> picks = new ArrayList<>();
        for (List<T> others : parts.get(0).isEmpty() ? List.<List<T>>of() : from(rest, least - 1, most - 1)) {
            parts.get(0)
                    .forEach(first -> picks.add(
                            Stream.concat(first.stream(), others.stream()).toList()));
        }
        picks.addAll(from(rest, least, most));
        return picks;
    }
}
