package flowproof.engine.summary;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A partition of all arriving packets into cases. */
final class Split<T> {
    private final List<Case<T>> cases;
    private final Map<Integer, Feasible<T>> byCare = new HashMap<>(2);

    /** A value for the packets of a set. */
    record Case<T>(int guard, T value) {}

    /** A case that some packets of a care set take, with its own care set. */
    record Part<T>(int guard, int care, T value) {}

    /** The cases that a care set meets, and the packets of all others. */
    record Feasible<T>(List<Part<T>> parts, int pruned) {}

    Split(List<Case<T>> cases) {
        this.cases = cases.stream().filter(each -> each.guard() != Diagrams.FALSE).toList();
    }

    static Split<Boolean> of(Diagrams dd, int set) {
        return new Split<>(List.of(new Case<>(set, true), new Case<>(dd.not(set), false)));
    }

    Feasible<T> within(int care, Widening widening) {
        if (cases.size() == 1) {
            return new Feasible<>(List.of(new Part<>(Diagrams.TRUE, care, cases.get(0).value())), Diagrams.FALSE);
        }
        return byCare.computeIfAbsent(care, unused -> divide(care, widening));
    }

    private Feasible<T> divide(int care, Widening widening) {
        Diagrams dd = widening.dd();
        List<Case<T>> met = new ArrayList<>();
        IntList others = new IntList();
        for (Case<T> each : cases) {
            if (dd.meet(care, each.guard())) {
                met.add(each);
            } else {
                others.add(each.guard());
            }
        }
        // The only case that is left needs no guard, since the others are known to be pruned.
        List<Part<T>> parts = met.stream()
                .map(each -> met.size() == 1
                        ? new Part<>(Diagrams.TRUE, care, each.value())
                        : new Part<>(each.guard(), dd.and(care, widening.of(each.guard())), each.value()))
                .toList();
        return new Feasible<>(parts, dd.or(others.toArray()));
    }
}
