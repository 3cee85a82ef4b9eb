package flowproof.engine.delivery.comparison;

import flowproof.engine.delivery.traffic.FateFold;
import flowproof.engine.delivery.traffic.Fates;
import flowproof.engine.delivery.traffic.Witness;
import flowproof.engine.delivery.traffic.WorkingDiagrams;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.Rewrites;
import flowproof.engine.interpreter.Effect;
import flowproof.engine.interpreter.FirstPacketRun;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.number.Permutations;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.pipeline.operation.Ending;
import flowproof.engine.summary.Fate;
import flowproof.engine.symbolic.Space;
import flowproof.engine.symbolic.SymbolicPacket;
import flowproof.engine.symbolic.VariableLayout;
import flowproof.engine.symbolic.Word;
import java.math.BigInteger;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One side of a comparison of first packets, under the common numbers of ports. */
final class ComparedHost {
    private final Fates fates;
    private final OutcomeTable outcomes;
    private final Map<BigInteger, BigInteger> inward;
    private final Map<BigInteger, BigInteger> outward;
    /** For the fields that a site has renumbered, this side's own value of each common one, and the reverse. */
    private final Map<Bits, Map<BigInteger, BigInteger>> fields;

    private final Map<Bits, Map<BigInteger, BigInteger>> fieldsOutward = new LinkedHashMap<>();

    private final SymbolicPacket start;
    private final int ingress;

    /** The ingress ports are those that this side has. */
    ComparedHost(
            Fates fates,
            OutcomeTable outcomes,
            Map<BigInteger, BigInteger> inward,
            Map<Bits, Map<BigInteger, BigInteger>> fields,
            int ingress) {
        this.fields = fields;
        fields.forEach((bits, values) -> fieldsOutward.put(bits, Permutations.inverse(values)));
        this.fates = fates;
        this.outcomes = outcomes;
        this.inward = inward;
        this.ingress = ingress;
        outward = Permutations.inverse(inward);
        Space space = fates.space();
        start = translated(space.arriving(), fields)
                .with(Slots.IN_PORT, space.arriving().get(Slots.IN_PORT).translated(space.dd(), inward));
    }

    Fates fates() {
        return fates;
    }

    /** Gives the diagrams from packets and choices to outcomes. */
    FateFold fold(WorkingDiagrams working) {
        Diagrams dd = working.dd();
        Diagrams.Operator sum = dd.neutralOnZero(outcomes::sum);
        return new FateFold(
                dd,
                fate -> !(fate instanceof Fate.Stop),
                arm -> working.copy(arm.guard()),
                leaf -> leaf instanceof Fate.Stop ? Diagrams.FALSE : dd.terminal(outcomes.only(common(leaf))),
                (a, b) -> dd.apply(sum, a, b));
    }

    /** The outcomes of some packets. */
    int outcomes(int ports, Match traffic, FateFold fold, WorkingDiagrams working) {
        Space space = fates.space();
        int arrivals = space.dd().and(space.dd().and(ports, ingress), space.set(traffic));
        int lastOfPort = space.layout().variable(Slots.IN_PORT, 0);
        int own = Rewrites.exists(space.dd(), arrivals, variable -> variable > lastOfPort);
        Fate fate = fates.run(start, own, traffic.without(Slots.IN_PORT.bits()));
        return working.dd().ite(working.copy(arrivals), fold.of(fate), Diagrams.FALSE);
    }

    /** Has the interpreter run the packet of a point. */
    Witness run(Packet arrival, BitSet point) {
        BigInteger port = arrival.get(Slots.IN_PORT);
        Packet packet = translated(arrival, fields).with(Slots.IN_PORT.bits(), inward.getOrDefault(port, port));
        return Witness.of(
                fates.space().dd().evaluate(ingress, point::get) == 1
                        ? FirstPacketRun.run(
                                fates.pipeline(), packet, fates.choices().at(point))
                        : new Trace(
                                packet,
                                List.of(new Trace.Ended(Ending.NO_SUCH_PORT, packet.number(Slots.IN_PORT))),
                                List.of()),
                false);
    }

    /** The frames of a witness, in the form of {@link OutcomeTable#at}. */
    Map<Packet, Integer> frames(Witness witness) {
        VariableLayout layout = fates.space().layout();
        Map<Packet, Integer> frames = new HashMap<>();
        for (Effect effect : witness.trace().effects()) {
            if (effect.port().isPresent()) {
                BigInteger port = effect.values().get(0);
                Packet frame = translated(effect.cargo(), fieldsOutward)
                        .keep(slot -> OutcomeTable.counts(slot) && layout.has(slot));
                frames.merge(frame.with(Slots.IN_PORT.bits(), outward.getOrDefault(port, port)), 1, Integer::sum);
            }
        }
        return frames;
    }

    private Fate common(Fate leaf) {
        if ((outward.isEmpty() && fields.isEmpty()) || !(leaf instanceof Fate.Delivery delivery)) {
            return leaf;
        }
        Diagrams dd = fates.space().dd();
        BigInteger own = delivery.port().valueAt(dd, new BitSet());
        Word port = delivery.port().isConstant()
                ? Word.of(outward.getOrDefault(own, own), delivery.port().width())
                : delivery.port().translated(dd, outward);
        SymbolicPacket frame = fates.space().arriving().withCargo(Destination.Cargo.FRAME, delivery.frame());
        return new Fate.Delivery(
                port, translated(frame, fieldsOutward).cargo(Destination.Cargo.FRAME), delivery.skipsIngress());
    }

    private SymbolicPacket translated(SymbolicPacket packet, Map<Bits, Map<BigInteger, BigInteger>> permutations) {
        SymbolicPacket result = packet;
        for (Map.Entry<Bits, Map<BigInteger, BigInteger>> field : permutations.entrySet()) {
            result = result.write(
                    field.getKey(),
                    result.read(field.getKey()).translated(fates.space().dd(), field.getValue()));
        }
        return result;
    }

    private static Packet translated(Packet packet, Map<Bits, Map<BigInteger, BigInteger>> permutations) {
        Packet result = packet;
        for (Map.Entry<Bits, Map<BigInteger, BigInteger>> field : permutations.entrySet()) {
            BigInteger value = result.get(field.getKey());
            result = result.with(field.getKey(), field.getValue().getOrDefault(value, value));
        }
        return result;
    }
}
