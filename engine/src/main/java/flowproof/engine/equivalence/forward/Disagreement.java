package flowproof.engine.equivalence.forward;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntList;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.site.judge.Judge;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.SymbolicEffect;
import flowproof.engine.symbolic.Word;
import flowproof.engine.symbolic.WordList;
import flowproof.engine.symbolic.execution.Behaviour;
import flowproof.engine.symbolic.execution.SymbolicJudgement;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The packets for which two behaviours have different outcomes, as multisets of effects.
 *
 * <p>For each symbolic effect, its copies on one side less those on the other make a diagram of counts. Effects that
 * are written differently can still be equal for some packets, as when a field is set to the value that it has; on
 * those packets the two counts are added. The outcomes differ wherever a count is not zero. An equality that is too
 * costly to build is taken to be false, which can only enlarge the set, and is noted as {@link #undecided}. The cost is
 * quadratic in the effects for one destination.
 */
public final class Disagreement {
    /** Whether two unrelated fields are equal takes 2^bits nodes, so only so many of their bits are compared. */
    private static final int MOST_CROSSED_BITS = 12;

    private final Diagrams dd;
    private final Space space;
    private final int mostCrossedBits;
    private final int domain;
    private final Diagrams.Operator plus;
    private final Map<Destination.Kind, IntList> differing = new EnumMap<>(Destination.Kind.class);
    private final Map<String, Integer> opaque = new TreeMap<>();
    private int undecided = Diagrams.FALSE;

    private static final class Tally {
        private final WordList words;
        private int count;

        Tally(WordList words, int count) {
            this.words = words;
            this.count = count;
        }
    }

    /** Parts that could be equal: one destination, one port if it is known, and values of the same widths. */
    private record Family(Destination destination, Optional<Word> port, List<Integer> widths) {}

    private Disagreement(Space space, Behaviour a, Behaviour b, int domain, int mostCrossedBits) {
        this.mostCrossedBits = mostCrossedBits;
        this.space = space;
        this.dd = space.dd();
        this.domain = domain;
        plus = dd.neutralOnZero(Integer::sum);
        Map<SymbolicEffect, Map<Integer, Integer>> net = new LinkedHashMap<>();
        a.forEachPart((part, set) ->
                net.computeIfAbsent(part, unused -> new HashMap<>()).merge(set, 1, Integer::sum));
        b.forEachPart((part, set) ->
                net.computeIfAbsent(part, unused -> new HashMap<>()).merge(set, -1, Integer::sum));
        Map<Family, List<Tally>> families = new LinkedHashMap<>();
        net.forEach((part, sets) -> {
            int count = sum(sets);
            if (count != Diagrams.FALSE) {
                families.computeIfAbsent(familyOf(part), unused -> new ArrayList<>())
                        .add(new Tally(part.values().plus(part.cargo()), count));
            }
        });
        assignComputedPorts(families);
        families.forEach(this::cancelEqual);
    }

    /** One bit is enough to see that two unrelated fields can differ. More are compared only if nothing else does. */
    public static Disagreement of(Space space, Behaviour a, Behaviour b, int domain) {
        Disagreement quick = new Disagreement(space, a, b, domain, 1);
        boolean isEnough = quick.undecided == Diagrams.FALSE
                || space.dd().minus(quick.in(kind -> true), quick.undecided) != Diagrams.FALSE;
        return isEnough ? quick : new Disagreement(space, a, b, domain, MOST_CROSSED_BITS);
    }

    /** Removes the packets whose outputs, though not identical, count as the same by {@code rules/outcomes.dl}. */
    void excuse(Judge judge, Behaviour a, Behaviour b) {
        int suspects = in(Destination.Kind::isOutput);
        List<SymbolicJudgement.Sent> outputs = new ArrayList<>();
        for (Behaviour side : List.of(a, b)) {
            side.forEachPart((part, set) -> {
                if (part.destination().kind().isOutput()) {
                    outputs.add(new SymbolicJudgement.Sent(side.equals(a), part, set));
                }
            });
        }
        SymbolicJudgement.Ruling ruling =
                SymbolicJudgement.ofArrivals(space, judge).on(outputs, suspects);
        undecided = dd.or(undecided, dd.and(ruling.mayPass(), ruling.mayFail()));
        differing.replaceAll((kind, sets) -> {
            IntList left = new IntList();
            left.add(dd.and(dd.or(sets.toArray()), kind.isOutput() ? ruling.mayFail() : Diagrams.TRUE));
            return left;
        });
    }

    /** The arrivals whose outcomes differ in parts of these kinds, or could not be shown to agree in them. */
    public int in(Predicate<Destination.Kind> kinds) {
        return dd.or(differing.entrySet().stream()
                .filter(entry -> kinds.test(entry.getKey()))
                .mapToInt(entry -> dd.or(entry.getValue().toArray()))
                .toArray());
    }

    /** The arrivals for which two wide fields may be equal, so that a count that is left proves nothing. */
    int undecided() {
        return undecided;
    }

    /** For each opaque action, the arrivals for which the sides do not apply it alike. */
    Map<String, Integer> opaque() {
        return opaque;
    }

    private int sum(Map<Integer, Integer> copiesBySet) {
        IntList terms = new IntList();
        new TreeMap<>(copiesBySet).forEach((set, copies) -> {
            if (copies != 0) {
                terms.add(copies == 1 ? set : dd.ite(set, dd.terminal(copies), Diagrams.FALSE));
            }
        });
        return Diagrams.reduce(terms.toArray(), (x, y) -> dd.apply(plus, x, y));
    }

    private static Family familyOf(SymbolicEffect part) {
        List<Integer> widths = IntStream.range(0, part.values().size())
                .mapToObj(i -> part.values().get(i).width())
                .toList();
        boolean hasPort = part.destination().equals(Destination.PORT)
                && part.values().get(0).isConstant();
        return new Family(
                part.destination(), hasPort ? Optional.of(part.values().get(0)) : Optional.empty(), widths);
    }

    /** A frame whose port is computed joins the family of a fixed port, for the packets that compute that port. */
    private void assignComputedPorts(Map<Family, List<Tally>> families) {
        List<Tally> computed = families.getOrDefault(
                new Family(Destination.PORT, Optional.empty(), List.of(Slots.IN_PORT.width())), List.of());
        families.forEach((family, members) -> {
            for (Tally tally : family.port().isPresent() ? computed : List.<Tally>of()) {
                int there = tally.words.get(0).equalTo(dd, family.port().orElseThrow());
                members.add(new Tally(tally.words, dd.ite(there, tally.count, Diagrams.FALSE)));
                tally.count = dd.ite(there, Diagrams.FALSE, tally.count);
            }
        });
    }

    private void cancelEqual(Family family, List<Tally> members) {
        int[] left = members.stream().mapToInt(this::nonZero).toArray();
        for (int i = 0; i < members.size(); i++) {
            dd.budget().checkTime();
            Tally first = members.get(i);
            for (int j = i + 1; j < members.size() && left[i] != Diagrams.FALSE; j++) {
                Tally second = members.get(j);
                int equal = equalWithin(dd.and(left[i], left[j]), first.words, second.words);
                if (equal != Diagrams.FALSE) {
                    first.count = dd.apply(plus, first.count, dd.ite(equal, second.count, Diagrams.FALSE));
                    second.count = dd.ite(equal, Diagrams.FALSE, second.count);
                    left[i] = nonZero(first);
                    left[j] = nonZero(second);
                }
            }
        }
        int set = dd.and(dd.or(left), domain);
        differing
                .computeIfAbsent(family.destination().kind(), kind -> new IntList())
                .add(set);
        if (family.destination().kind().isOpaque()) {
            opaque.merge(family.destination().detail(), set, dd::or);
        }
    }

    private int nonZero(Tally tally) {
        return Rewrites.where(dd, tally.count, value -> value != 0);
    }

    private int equalWithin(int set, WordList a, WordList b) {
        if (set == Diagrams.FALSE) {
            return set;
        }
        int easy = Diagrams.TRUE;
        IntList crossed = new IntList();
        for (int i = 0; i < a.size() && easy != Diagrams.FALSE; i++) {
            Word x = a.get(i);
            Word y = b.get(i);
            int wordEqual = Diagrams.TRUE;
            for (int bit = x.equals(y) ? x.width() : 0; bit < x.width(); bit++) {
                int differs = dd.xor(x.bit(bit), y.bit(bit));
                if (Math.min(x.bit(bit), y.bit(bit)) <= Diagrams.TRUE || space.isWithinOneSlot(differs)) {
                    wordEqual = dd.minus(wordEqual, differs);
                } else {
                    crossed.add(differs);
                }
            }
            easy = dd.and(easy, wordEqual);
        }
        int equal = dd.and(set, easy);
        equal = crossed.size() > 0 ? dd.and(equal, domain) : equal;
        int effective = 0;
        for (int i = 0; i < crossed.size() && equal != Diagrams.FALSE; i++) {
            int narrower = dd.minus(equal, crossed.get(i));
            if (narrower != equal && narrower != Diagrams.FALSE && ++effective > mostCrossedBits) {
                undecided = dd.or(undecided, narrower);
                return Diagrams.FALSE;
            }
            equal = narrower;
        }
        return equal;
    }
}
