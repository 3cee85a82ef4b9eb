package flowproof.engine.interpreter;

import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slots;
import flowproof.engine.pipeline.operation.Destination;
import flowproof.engine.pipeline.setting.Rewriting;
import flowproof.engine.site.Output;
import flowproof.engine.site.Readings;
import flowproof.engine.site.Rewriter;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** Applies site rules to the outcome of one packet. */
public final class ConcreteRewriting {
    private ConcreteRewriting() {}

    public static List<Effect> of(Rewriting rewriting, Packet arrival, List<Effect> effects) {
        List<Effect> result = effects;
        for (Rewriter rewriter : rewriting.rewriters()) {
            List<Effect> outputs = result.stream()
                    .filter(effect -> effect.destination().kind().isOutput())
                    .toList();
            IntFunction<Packet> packets = index -> index == Readings.ARRIVAL
                    ? arrival
                    : outputs.get(index)
                            .cargo()
                            .with(
                                    Slots.IN_PORT.bits(),
                                    outputs.get(index).values().get(0));
            List<Output.Change> changes = rewriting.apply(
                    rewriter, outputs.stream().map(Effect::destination).toList(), new Readings() {
                        @Override
                        public boolean holds(int output, Match match) {
                            return match.matches(packets.apply(output));
                        }

                        @Override
                        public BigInteger value(int output, Bits bits) {
                            return packets.apply(output).get(bits);
                        }
                    });
            result = Stream.concat(
                            result.stream()
                                    .filter(effect ->
                                            !effect.destination().kind().isOutput()),
                            changes.stream()
                                    .sorted(Comparator.comparingInt(Output.Change::source)
                                            .thenComparing(
                                                    change -> change.writes().value(Slots.IN_PORT.bits())))
                                    .map(change -> changed(outputs.get(change.source()), change)))
                    .toList();
        }
        return result;
    }

    private static Effect changed(Effect source, Output.Change change) {
        Destination destination = change.toPort() ? Destination.PORT : source.destination();
        return new Effect(
                destination,
                change.toPort() ? List.of(change.writes().value(Slots.IN_PORT.bits())) : source.values(),
                source.cargo().with(change.writes()).keep(destination.kind().cargo()::includes));
    }
}
