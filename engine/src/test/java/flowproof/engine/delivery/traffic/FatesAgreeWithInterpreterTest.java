package flowproof.engine.delivery.traffic;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.host.Host;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.interpreter.FirstPacketRun;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.syntax.FlowSyntax;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.summary.Fate;
import flowproof.engine.summary.branching.ChoiceVariables;
import flowproof.engine.summary.branching.EndpointSlots;
import flowproof.engine.summary.branching.StateScope;
import flowproof.engine.symbolic.Space;
import flowproof.engine.testing.RandomRulesets;
import flowproof.engine.testing.RandomRulesets.Level;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One summariser answers many narrow questions, so that each meets summaries that were made for other packets. */
class FatesAgreeWithInterpreterTest {
    private static final int RULESETS = Integer.getInteger("flowproof.rulesets", 60);

    @ParameterizedTest
    @CsvSource({"FULL,SPEC,FRESH", "EXTENDED,OVS,FRESH", "EXTENDED,OVS,UNTRANSLATED", "EXTENDED,OVS,ANY"})
    void theFateAtAPointIsTheTrace(Level level, Dialect dialect, StateScope stateScope) {
        int frames = 0;
        for (int seed = 0; seed < RULESETS; seed++) {
            RandomRulesets rulesets = new RandomRulesets(seed, level);
            List<String> lines = rulesets.ruleset();
            Host host = Host.of(FlowSyntax.ruleset("random", String.join("\n", lines)))
                    .including(List.of("1", "2", "3", "4", "5"));
            Pipeline pipeline = Pipeline.of(host, dialect);
            Space space = new Space(EndpointSlots.layout(List.of(pipeline), Match.ANY), Budget.standard());
            Fates fates = new Fates(
                    space, pipeline, new ChoiceVariables(space, stateScope), Fates.ingress(space, host.ports()));
            Random random = new Random(seed);
            for (int probe = 0; probe < 20; probe++) {
                Packet packet = FlowSyntax.packet(rulesets.packet());
                OutsidePort sender = host.port(packet.number(Slots.IN_PORT)).orElseThrow();
                List<Fate> leaves = new ArrayList<>();
                Fate fate = fates.of(List.of(sender), around(packet, random));
                BitSet point = space.pointOf(packet);
                random.ints(100, 0, 200)
                        .forEach(choice -> point.set(space.layout().variableCount() + choice));
                BitSet tested = new BitSet();
                gather(fate, space.dd(), point, leaves, tested);
                // An oracle wants the choices that the packet does not meet to be 0, as they are in a witness.
                point.stream()
                        .filter(variable -> fates.choices().isPick(variable) && !tested.get(variable))
                        .boxed()
                        .toList()
                        .forEach(point::clear);
                if (leaves.stream().noneMatch(leaf -> leaf instanceof Fate.Invalid || leaf instanceof Fate.Doubt)) {
                    Trace trace = stateScope != StateScope.FRESH
                            ? FirstPacketRun.runInState(
                                    pipeline, packet, fates.choices().at(point))
                            : FirstPacketRun.run(
                                    pipeline, packet, fates.choices().at(point));
                    List<List<BigInteger>> predicted = frames(leaves, sender, space.dd(), point);
                    assertThat(predicted)
                            .as("seed %d, %s in%n%s", seed, packet, String.join("\n", lines))
                            .containsExactlyInAnyOrderElementsOf(frames(trace, space));
                    frames += predicted.size();
                }
            }
        }
        assertThat(frames).isGreaterThan(3 * RULESETS);
    }

    private static Match around(Packet packet, Random random) {
        Match match = Match.ANY;
        for (var slot :
                List.of(Slots.ETH_TYPE, Slots.IP_PROTO, Slots.IPV4_SRC, Slots.IPV4_DST, Slots.TP_DST, Slots.VLAN_TCI)) {
            match = random.nextInt(4) == 0 ? match : match.with(slot.bits(), packet.number(slot));
        }
        return match;
    }

    private static void gather(Fate fate, Diagrams dd, BitSet point, List<Fate> leaves, BitSet tested) {
        if (fate instanceof Fate.Fork fork) {
            IntPredicate noting = variable -> {
                tested.set(variable);
                return point.get(variable);
            };
            fork.arms().stream()
                    .filter(arm -> dd.evaluate(arm.guard(), noting) == 1)
                    .forEach(arm -> gather(arm.fate(), dd, point, leaves, tested));
        } else {
            leaves.add(fate);
        }
    }

    private static List<List<BigInteger>> frames(List<Fate> leaves, OutsidePort sender, Diagrams dd, BitSet point) {
        List<List<BigInteger>> frames = new ArrayList<>();
        for (Fate leaf : leaves) {
            if (leaf instanceof Fate.Delivery frame && frame.isSentFor(Fates.word(sender))) {
                frames.add(new ArrayList<>(frame.frame().valuesAt(dd, point)));
                frames.get(frames.size() - 1).add(frame.port().valueAt(dd, point));
            }
        }
        return frames;
    }

    private static List<List<BigInteger>> frames(Trace trace, Space space) {
        List<List<BigInteger>> frames = new ArrayList<>();
        trace.effects().stream().filter(effect -> effect.port().isPresent()).forEach(effect -> {
            List<BigInteger> values = new ArrayList<>();
            space.layout().slots().stream()
                    .filter(slot -> slot.role().isOutput())
                    .forEach(slot -> values.add(effect.cargo().get(slot)));
            values.add(effect.values().get(0));
            frames.add(values);
        });
        return frames;
    }
}
