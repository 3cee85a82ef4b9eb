package flowproof.engine.equivalence.differential.bench;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** All that could be seen of one ruleset at work, as lines of text. */
public record ObservedBehaviour(Map<Aspect, List<String>> lines) {
    /** The gravest comes first. */
    public enum Aspect {
        FRAMES,
        CONNECTIONS,
        LEARNED_FLOWS,
        PACKET_INS
    }

    ObservedBehaviour() {
        this(new EnumMap<>(Aspect.class));
        Stream.of(Aspect.values()).forEach(aspect -> lines.put(aspect, new ArrayList<>()));
    }

    /** The order within one call is not kept, as it is no part of an outcome. */
    void add(Aspect aspect, Stream<String> seen) {
        seen.sorted().forEach(lines.get(aspect)::add);
    }

    boolean isEmpty() {
        return lines.values().stream().allMatch(List::isEmpty);
    }

    public Optional<Aspect> gravestDifference(ObservedBehaviour other) {
        return Stream.of(Aspect.values())
                .filter(aspect -> !lines.get(aspect).equals(other.lines.get(aspect)))
                .findFirst();
    }

    @Override
    public String toString() {
        return isEmpty()
                ? "nothing"
                : lines.values().stream().flatMap(List::stream).collect(Collectors.joining("\n"));
    }
}
