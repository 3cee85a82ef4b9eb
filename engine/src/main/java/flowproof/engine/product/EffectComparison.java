package flowproof.engine.product;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.openflow.Slot;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.product.state.StateVariables;
import flowproof.engine.quirk.Quirk;
import flowproof.engine.symbolic.SymbolicEffect;
import flowproof.engine.symbolic.VariableLayout;
import flowproof.engine.symbolic.Word;
import flowproof.engine.symbolic.WordList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Finds the states for which the two sides of a partial edge have had different effects. Each set is an
 * over-approximation, so an empty one is a proof.
 */
final class EffectComparison {
    private final StateVariables variables;
    private final Diagrams dd;

    EffectComparison(StateVariables variables) {
        this.variables = variables;
        dd = variables.dd();
    }

    /** The packets for which other frames leave. */
    int inFrames(PartialEdge partial) {
        return inParts(partial, Destination.Kind::isFrame);
    }

    /** The packets for which a controller gets something else. */
    int inControllers(PartialEdge partial) {
        return inParts(partial, kind -> kind.isOutput() && !kind.isFrame());
    }

    /** The packets for which anything else is sent or stored otherwise, or whose stacks differ. */
    int inOthers(PartialEdge partial) {
        PartialEdge.Side a = partial.first;
        PartialEdge.Side b = partial.second;
        if (a.events.size() != b.events.size()) {
            return partial.set;
        }
        int differing = inParts(partial, kind -> !kind.isOutput());
        for (int i = 0; i < a.events.size(); i++) {
            PartialEdge.Event x = a.events.get(i);
            PartialEdge.Event y = b.events.get(i);
            differing = x.kind().equals(y.kind())
                    ? dd.or(differing, unequal(partial.set, x.values(), y.values()))
                    : partial.set;
        }
        if (a.continuation.isEnd() || b.continuation.isEnd()) {
            return differing;
        }
        if (a.popped != b.popped || a.stack.size() != b.stack.size()) {
            return partial.set;
        }
        for (int i = 0; i < a.stack.size(); i++) {
            differing = dd.or(differing, unequal(partial.set, a.stack.get(i), b.stack.get(i)));
        }
        return differing;
    }

    /**
     * The quirks whose marks differ between the sides. An empty member stands for any other difference in marks or in
     * the order of effects.
     */
    Set<Optional<Quirk>> inMarks(PartialEdge partial) {
        if (partial.first.marks.equals(partial.second.marks)) {
            return Set.of();
        }
        List<Map<Optional<Quirk>, List<SymbolicEffect>>> sides =
                List.of(byQuirk(partial.first, partial.set), byQuirk(partial.second, partial.set));
        return sides.stream()
                .flatMap(side -> side.keySet().stream())
                .filter(quirk ->
                        !Objects.equals(sides.get(0).get(quirk), sides.get(1).get(quirk)))
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** The frames themselves are compared elsewhere. */
    private Map<Optional<Quirk>, List<SymbolicEffect>> byQuirk(PartialEdge.Side side, int set) {
        Map<Optional<Quirk>, List<SymbolicEffect>> parts = new LinkedHashMap<>();
        for (PartialEdge.Sent sent : side.marks) {
            Destination to = sent.part().destination();
            Optional<Quirk> quirk = sent.quirk();
            if (dd.meet(set, sent.when())) {
                parts.computeIfAbsent(quirk, unused -> new ArrayList<>())
                        .add(
                                quirk.isPresent()
                                        ? sent.part()
                                        : new SymbolicEffect(to, sent.part().values(), WordList.NONE));
            }
        }
        return parts;
    }

    private int inParts(PartialEdge partial, Predicate<Destination.Kind> kinds) {
        List<PartialEdge.Sent> a = parts(partial.first, kinds);
        List<PartialEdge.Sent> b = parts(partial.second, kinds);
        a.removeIf(b::remove);

        // Any pairing will do: where all pairs agree, so do the outcomes.
        int differing = Diagrams.FALSE;
        for (PartialEdge.Sent sent : a) {
            SymbolicEffect part = sent.part();
            Optional<PartialEdge.Sent> other = b.stream()
                    .filter(each -> each.part().destination().equals(part.destination()))
                    .min(Comparator.comparing(each -> !each.part().values().equals(part.values())));
            other.ifPresent(b::remove);
            differing = dd.or(differing, other.isEmpty() ? sent.when() : unequal(partial.set, sent, other.get()));
        }
        return dd.and(
                partial.set,
                dd.or(
                        differing,
                        dd.or(b.stream().mapToInt(PartialEdge.Sent::when).toArray())));
    }

    private static List<PartialEdge.Sent> parts(PartialEdge.Side side, Predicate<Destination.Kind> kinds) {
        List<PartialEdge.Sent> parts = new ArrayList<>(side.emitted);
        parts.removeIf(sent -> !kinds.test(sent.part().destination().kind()));
        return parts;
    }

    private int unequal(int set, PartialEdge.Sent a, PartialEdge.Sent b) {
        int both = dd.and(set, dd.and(a.when(), b.when()));
        return dd.or(new int[] {
            dd.xor(a.when(), b.when()),
            unequal(both, a.part().values(), b.part().values()),
            unequal(both, a.part().cargo(), b.part().cargo())
        });
    }

    private int unequal(int set, WordList a, WordList b) {
        int differing = a.size() == b.size() ? Diagrams.FALSE : set;
        for (int i = 0; i < a.size() && differing != set; i++) {
            differing = dd.or(differing, unequal(set, a.get(i), b.get(i)));
        }
        return differing;
    }

    /** Unrelated fields are nearly always unequal, and the exact set is too large to build. */
    private int unequal(int set, Word a, Word b) {
        if (a.equals(b) || a.width() != b.width()) {
            return a.equals(b) ? Diagrams.FALSE : set;
        }
        int differing = Diagrams.FALSE;
        for (int bit = 0; bit < a.width(); bit++) {
            int x = settled(set, a.bit(bit), b.bit(bit));
            int y = settled(set, b.bit(bit), a.bit(bit));
            if (!areCrossed(x, y)) {
                differing = dd.or(differing, dd.xor(x, y));
            } else if (dd.meet(set, dd.xor(x, y))) {
                return set;
            }
        }
        return dd.and(set, differing);
    }

    /** Replaces a bit by a constant if it is constant within the set, which avoids relating two variables. */
    private int settled(int set, int bit, int other) {
        if (bit == other || Math.min(bit, other) <= Diagrams.TRUE) {
            return bit;
        }
        return !dd.meet(set, bit) ? Diagrams.FALSE : !dd.meet(set, dd.not(bit)) ? Diagrams.TRUE : bit;
    }

    private boolean areCrossed(int a, int b) {
        VariableLayout layout = variables.layout();
        if (a == b || Math.min(a, b) <= Diagrams.TRUE) {
            return false;
        }
        Slot slot = layout.slotOf(dd.variable(a));
        return StateVariables.isAddress(slot) || !slot.equals(layout.slotOf(dd.variable(b)));
    }
}
