package flowproof.engine.interpreter;

import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.pipeline.setting.Rewriting;
import flowproof.engine.site.judge.Judge;
import flowproof.engine.site.judge.Observation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Puts the two outcomes of one packet to a {@link Judge}. */
public final class ConcreteJudgement {
    private final Packet packet;
    private final List<Effect> effects;

    private ConcreteJudgement(Packet packet, List<Effect> effects) {
        this.packet = packet;
        this.effects = effects;
    }

    /** Whether two runs of one packet, the first side's and the second's, have outcomes that count as the same. */
    public static boolean countAsSame(Judge judge, Trace a, Trace b) {
        return a.outcome().equals(b.outcome())
                || (judge.mayExcuse()
                        && unmatched(judge, a.packet(), a.effects(), b.effects())
                                .isEmpty());
    }

    /** The effects of either side that make the outcomes differ; none if they count as the same. */
    public static List<Effect> unmatched(Judge judge, Packet packet, List<Effect> a, List<Effect> b) {
        List<Effect> onlyInA = new ArrayList<>(a);
        List<Effect> onlyInB = new ArrayList<>(b);
        onlyInA.removeIf(onlyInB::remove);
        // A rule may read the effects that both sides have. Without one they only cost time, as in a flood.
        boolean needsAll = judge.mayExcuse() && !(onlyInA.isEmpty() && onlyInB.isEmpty());
        List<Effect> first = needsAll ? a : onlyInA;
        ConcreteJudgement ruling = new ConcreteJudgement(
                packet,
                Stream.concat(first.stream(), (needsAll ? b : onlyInB).stream()).toList());
        Judge.Case known = judge.open(IntStream.range(0, ruling.effects.size())
                .mapToObj(id -> entry(id < first.size(), ruling.effects.get(id)))
                .toList());
        while (!known.observations().isEmpty()) {
            List<Observation> tests = known.observations();
            BitSet holding = new BitSet();
            IntStream.range(0, tests.size())
                    .filter(i -> ruling.holds(tests.get(i)))
                    .forEach(holding::set);
            known = known.given(holding);
        }
        return known.unmatched().stream().map(ruling.effects::get).toList();
    }

    private static Judge.Entry entry(boolean isOfFirst, Effect effect) {
        return new Judge.Entry(
                isOfFirst, effect.destination().kind().isOutput(), List.of(effect.destination(), effect.port()));
    }

    private boolean holds(Observation test) {
        if (test instanceof Observation.Arrives arrives) {
            return arrives.packets().matches(packet);
        } else if (test instanceof Observation.GoApart apart) {
            Effect x = effects.get(apart.x());
            Effect y = effects.get(apart.y());
            return !x.destination().equals(y.destination()) || !x.values().equals(y.values());
        } else if (test instanceof Observation.Differ differ) {
            Packet x = effects.get(differ.x()).cargo();
            Packet y = effects.get(differ.y()).cargo();
            return differ.bits().terms().stream()
                    .anyMatch(term -> x.get(term.slot())
                                    .xor(y.get(term.slot()))
                                    .and(term.mask())
                                    .signum()
                            != 0);
        } else if (test instanceof Observation.Carries carries) {
            Effect effect = effects.get(carries.effect());
            return effect.destination().kind().isOutput() && carries.packets().matches(effect.cargo());
        }
        Observation.LeavesOn leaves = (Observation.LeavesOn) test;
        Effect effect = effects.get(leaves.effect());
        return effect.port().isPresent()
                ? effect.port().getAsLong() == leaves.port()
                : effect.destination().kind().isOutput()
                        && Rewriting.receiver(effect.destination()).equals(Ports.name(leaves.port()));
    }
}
