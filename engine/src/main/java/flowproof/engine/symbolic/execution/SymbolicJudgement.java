package flowproof.engine.symbolic.execution;

import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.IntList;
import flowproof.engine.diagram.Interner;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.pipeline.setting.Rewriting;
import flowproof.engine.site.judge.Judge;
import flowproof.engine.site.judge.Observation;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.SymbolicEffect;
import flowproof.engine.symbolic.SymbolicPacket;
import flowproof.engine.symbolic.Word;
import java.math.BigInteger;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Puts the outputs of two sides to a {@link Judge}, for a set of packets. The set is split by outcome and then by the
 * answer to each test, so the result covers every packet. A test that diagrams cannot answer is followed both ways.
 */
public final class SymbolicJudgement {
    private final Space space;
    private final Diagrams dd;
    private final Judge judge;
    private final Function<Match, OptionalInt> arrivals;
    private final Map<SymbolicEffect, SymbolicPacket> frames = new HashMap<>();

    /** A copy of the packet that one side hands to a port or a controller, and the packets for which it does. */
    public record Sent(boolean isOfFirst, SymbolicEffect part, int set) {}

    /**
     * The packets whose outputs may count as the same, and those whose outputs may not. A packet is in both only if some
     * test could not be answered for it.
     */
    public record Ruling(int mayPass, int mayFail) {}

    private record Copy(boolean isOfFirst, SymbolicEffect part) {}

    /** The function gives the packets that have arrived as in a match, if that can be told. */
    public SymbolicJudgement(Space space, Judge judge, Function<Match, OptionalInt> arrivals) {
        this.space = space;
        this.judge = judge;
        this.arrivals = arrivals;
        dd = space.dd();
    }

    /** For sets over the variables of the arriving packet. */
    public static SymbolicJudgement ofArrivals(Space space, Judge judge) {
        return new SymbolicJudgement(space, judge, match -> within(space, match, space.arriving()));
    }

    /** The ruling on some packets, whose outputs are all given. */
    public Ruling on(List<Sent> outputs, int set) {
        int passed = judge.isMonotone() ? dd.minus(set, failingByReceiver(outputs, set)) : Diagrams.FALSE;
        Ruling rest = byOutcome(outputs, dd.minus(set, passed));
        return new Ruling(dd.or(passed, rest.mayPass()), rest.mayFail());
    }

    /** Whole outcomes multiply where those at each receiver add up, and most rules are about one receiver. */
    private int failingByReceiver(List<Sent> outputs, int set) {
        Map<Object, List<Sent>> byReceiver = outputs.stream()
                .collect(Collectors.groupingBy(
                        sent -> receiver(sent.part(), true), LinkedHashMap::new, Collectors.toList()));
        return dd.or(byReceiver.values().stream()
                .filter(own -> !areIdentical(own, Sent::isOfFirst, sent -> List.of(sent.part(), sent.set())))
                .mapToInt(own -> byOutcome(own, set).mayFail())
                .toArray());
    }

    private Ruling byOutcome(List<Sent> outputs, int set) {
        Interner<Copy> copies = new Interner<>();
        int[] ids = outputs.stream()
                .mapToInt(sent -> copies.id(new Copy(sent.isOfFirst(), sent.part())))
                .toArray();
        IntList passing = new IntList();
        IntList failing = new IntList();
        OutcomeProduct.of(
                        dd,
                        ids,
                        outputs.stream()
                                .mapToInt(sent -> dd.and(sent.set(), set))
                                .toArray(),
                        set)
                .forEach((outcome, packets) -> {
                    List<Copy> effects = outcome.stream()
                            .map(copies::value)
                            .sorted(Comparator.comparing(copy -> !copy.isOfFirst()))
                            .toList();
                    if (areIdentical(effects, Copy::isOfFirst, Copy::part)) {
                        passing.add(packets);
                    } else {
                        new DecisionWalk(effects, passing, failing).decide(open(effects), packets);
                    }
                });
        return new Ruling(dd.or(passing.toArray()), dd.or(failing.toArray()));
    }

    private Judge.Case open(List<Copy> effects) {
        boolean arePortsKnown = effects.stream()
                .allMatch(copy -> !copy.part().destination().equals(Destination.PORT)
                        || copy.part().values().get(0).isConstant());
        return judge.open(effects.stream()
                .map(copy -> new Judge.Entry(copy.isOfFirst(), true, receiver(copy.part(), arePortsKnown)))
                .toList());
    }

    private static Object receiver(SymbolicEffect part, boolean withPort) {
        return withPort && part.destination().equals(Destination.PORT) ? part.values() : part.destination();
    }

    private static <T> boolean areIdentical(List<T> both, Predicate<T> isOfFirst, Function<T, Object> key) {
        Map<Object, Integer> surplus = new HashMap<>();
        both.forEach(each -> surplus.merge(key.apply(each), isOfFirst.test(each) ? 1 : -1, Integer::sum));
        return surplus.values().stream().allMatch(count -> count == 0);
    }

    private static OptionalInt within(Space space, Match match, SymbolicPacket packet) {
        return match.terms().stream().allMatch(term -> space.layout().has(term.slot()))
                ? OptionalInt.of(Rewrites.substitute(space.dd(), space.set(match), packet::bitOf))
                : OptionalInt.empty();
    }

    /** Where a test may hold, and where it may not. */
    private record Answer(int yes, int no) {}

    /** The walk of one outcome's packets down the judge's cases. */
    private final class DecisionWalk {
        private final List<Copy> effects;
        private final IntList passing;
        private final IntList failing;

        DecisionWalk(List<Copy> effects, IntList passing, IntList failing) {
            this.effects = effects;
            this.passing = passing;
            this.failing = failing;
        }

        void decide(Judge.Case known, int set) {
            if (!known.observations().isEmpty()) {
                split(known, 0, new BitSet(), set);
            } else if (known.unmatched().isEmpty()) {
                known.accept();
                passing.add(set);
            } else {
                failing.add(set);
            }
        }

        private void split(Judge.Case known, int from, BitSet holding, int packets) {
            dd.budget().checkTime();
            int set = packets;
            for (int i = from; i < known.observations().size(); i++) {
                Answer answer = answer(known.observations().get(i), set);
                if (answer.yes() != Diagrams.FALSE && answer.no() != Diagrams.FALSE) {
                    split(known, i + 1, (BitSet) holding.clone(), answer.no());
                }
                holding.set(i, answer.yes() != Diagrams.FALSE);
                set = holding.get(i) ? answer.yes() : answer.no();
            }
            decide(known.given(holding), set);
        }

        private Answer answer(Observation test, int set) {
            if (test instanceof Observation.Arrives arrives) {
                return exactly(arrivals.apply(arrives.packets()), set);
            } else if (test instanceof Observation.Carries carries) {
                return exactly(within(space, carries.packets(), frame(carries.effect())), set);
            } else if (test instanceof Observation.LeavesOn leaves) {
                return exactly(OptionalInt.of(leavingOn(part(leaves.effect()), leaves.port())), set);
            } else if (test instanceof Observation.GoApart apart) {
                return goApart(part(apart.x()), part(apart.y()), set);
            }
            Observation.Differ differ = (Observation.Differ) test;
            WordComparison difference = new WordComparison(set);
            for (Match.Term term : differ.bits().terms()) {
                if (space.layout().has(term.slot())) {
                    difference.add(
                            frame(differ.x()).get(term.slot()),
                            frame(differ.y()).get(term.slot()),
                            term.mask()::testBit);
                }
            }
            return difference.answer();
        }

        private Answer exactly(OptionalInt holds, int set) {
            return holds.isPresent()
                    ? new Answer(dd.and(set, holds.getAsInt()), dd.minus(set, holds.getAsInt()))
                    : new Answer(set, set);
        }

        private int leavingOn(SymbolicEffect part, long port) {
            if (part.destination().equals(Destination.PORT)) {
                Word own = part.values().get(0);
                return own.equalTo(dd, Word.of(BigInteger.valueOf(port), own.width()));
            }
            return Rewriting.receiver(part.destination()).equals(Ports.name(port)) ? Diagrams.TRUE : Diagrams.FALSE;
        }

        private Answer goApart(SymbolicEffect x, SymbolicEffect y, int set) {
            if (!x.destination().equals(y.destination())) {
                return new Answer(set, Diagrams.FALSE);
            }
            WordComparison difference = new WordComparison(set);
            difference.add(x.values().get(0), y.values().get(0), bit -> true);
            return difference.answer();
        }

        private SymbolicEffect part(int effect) {
            return effects.get(effect).part();
        }

        private SymbolicPacket frame(int effect) {
            return frames.computeIfAbsent(part(effect), part -> space.blank()
                    .withCargo(part.destination().kind().cargo(), part.cargo()));
        }
    }

    /** Where words differ. Whether two unrelated fields are equal takes 2^bits nodes, so only one such bit is compared. */
    private final class WordComparison {
        private final int set;
        private final IntList crossed = new IntList();
        private int differing = Diagrams.FALSE;

        WordComparison(int set) {
            this.set = set;
        }

        void add(Word a, Word b, IntPredicate isCompared) {
            for (int bit = a.equals(b) ? a.width() : 0; bit < a.width(); bit++) {
                int differs = isCompared.test(bit) ? dd.xor(a.bit(bit), b.bit(bit)) : Diagrams.FALSE;
                if (Math.min(a.bit(bit), b.bit(bit)) <= Diagrams.TRUE || space.isWithinOneSlot(differs)) {
                    differing = dd.or(differing, differs);
                } else {
                    crossed.add(differs);
                }
            }
        }

        Answer answer() {
            int agreeing = dd.minus(set, differing);
            boolean hasSplit = false;
            for (int differs : crossed.toArray()) {
                int narrower = dd.minus(agreeing, differs);
                if (narrower != agreeing && narrower != Diagrams.FALSE && hasSplit) {
                    return new Answer(set, agreeing);
                }
                hasSplit |= narrower != agreeing;
                agreeing = narrower;
            }
            return new Answer(dd.minus(set, agreeing), agreeing);
        }
    }
}
