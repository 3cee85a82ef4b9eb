package flowproof.engine.summary.branching;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.symbolic.Space;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** A partition of all arriving packets into cases. */
public final class CaseSplit<T> {
    private final List<Case<T>> cases;
    private final Map<Long, List<Part<T>>> byCare = new HashMap<>(2);
    private @Nullable BitSet tested;

    /**
     * A value for the packets of a set.
     *
     * @param rough a set around the guard, which is all that a care set learns from it
     */
    public record Case<T>(int guard, int rough, T value) {
        public Case(int guard, T value) {
            this(guard, guard, value);
        }
    }

    /** A case that some packets of a care set take, with its own care set. */
    public record Part<T>(Case<T> taken, int care) {}

    public CaseSplit(List<Case<T>> cases) {
        this.cases =
                cases.stream().filter(each -> each.guard() != Diagrams.FALSE).toList();
    }

    int size() {
        return cases.size();
    }

    public int guardOf(T value) {
        return cases.stream()
                .filter(each -> each.value().equals(value))
                .mapToInt(Case::guard)
                .findAny()
                .orElse(Diagrams.FALSE);
    }

    /** The same cases with wider rough sets. */
    CaseSplit<T> widened(IntUnaryOperator widening) {
        return new CaseSplit<>(cases.stream()
                .map(each -> new Case<>(each.guard(), widening.applyAsInt(each.guard()), each.value()))
                .toList());
    }

    /** The slots of the arriving packet that tell the cases apart, as {@link SummaryDomain} numbers them. */
    public BitSet tested(Space space) {
        if (tested == null) {
            BitSet slots = new BitSet();
            Diagrams dd = space.dd();
            // Any one case is what the others leave.
            for (Case<T> each : cases.subList(Math.min(1, cases.size()), cases.size())) {
                dd.visit(each.guard(), node -> {
                    if (!dd.isTerminal(node)) {
                        slots.set(SummaryDomain.slotOf(space.layout(), dd.variable(node)));
                    }
                });
            }
            tested = slots;
        }
        return tested;
    }

    /** The cases that some packets of a care set take, if they come in on one of some ports. */
    public List<Part<T>> within(int care, int ingress, Diagrams dd) {
        return cases.size() == 1
                ? List.of(new Part<>(cases.get(0), care))
                : byCare.computeIfAbsent((long) ingress << Integer.SIZE | care, unused -> divide(care, ingress, dd));
    }

    private List<Part<T>> divide(int care, int ingress, Diagrams dd) {
        int arrivals = dd.and(ingress, care);
        List<Case<T>> met =
                cases.stream().filter(each -> dd.meet(arrivals, each.guard())).toList();
        return met.stream()
                .map(each -> new Part<>(each, met.size() == 1 ? care : dd.and(care, each.rough())))
                .toList();
    }
}
