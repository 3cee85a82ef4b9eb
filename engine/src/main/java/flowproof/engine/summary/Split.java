package flowproof.engine.summary;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/** A partition of all arriving packets into cases. */
final class Split<T> {
    private final List<Case<T>> cases;
    private final Map<Integer, Feasible<T>> byCare = new HashMap<>(2);

    /**
     * A value for the packets of a set.
     *
     * @param rough a set around the guard, which is all that a care set learns from it
     */
    record Case<T>(int guard, int rough, T value) {
        Case(int guard, T value) {
            this(guard, guard, value);
        }
    }

    /** A case that some packets of a care set take, with its own care set. */
    record Part<T>(Case<T> taken, int care) {}

    /** The cases that a care set meets, and the packets of all others. */
    record Feasible<T>(List<Part<T>> parts, int pruned) {}

    Split(List<Case<T>> cases) {
        this.cases =
                cases.stream().filter(each -> each.guard() != Diagrams.FALSE).toList();
    }

    /** The same cases with wider rough sets. */
    Split<T> widened(IntUnaryOperator widening) {
        return new Split<>(cases.stream()
                .map(each -> new Case<>(each.guard(), widening.applyAsInt(each.guard()), each.value()))
                .toList());
    }

    Feasible<T> within(int care, Diagrams dd) {
        if (cases.size() == 1) {
            return new Feasible<>(List.of(new Part<>(cases.get(0), care)), Diagrams.FALSE);
        }
        return byCare.computeIfAbsent(care, unused -> divide(care, dd));
    }

    private Feasible<T> divide(int care, Diagrams dd) {
        List<Case<T>> met = new ArrayList<>();
        IntList others = new IntList();
        for (Case<T> each : cases) {
            if (dd.meet(care, each.guard())) {
                met.add(each);
            } else {
                others.add(each.guard());
            }
        }
        return new Feasible<>(
                met.stream()
                        .map(each -> new Part<>(each, met.size() == 1 ? care : dd.and(care, each.rough())))
                        .toList(),
                dd.or(others.toArray()));
    }
}
