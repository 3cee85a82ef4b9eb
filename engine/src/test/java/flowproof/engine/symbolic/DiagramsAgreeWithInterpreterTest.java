package flowproof.engine.symbolic;

import static flowproof.engine.testing.RandomRulesets.parse;
import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.diagram.Budget;
import flowproof.engine.diagram.Diagrams;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.interpreter.Effect;
import flowproof.engine.interpreter.Interpreter;
import flowproof.engine.interpreter.SwitchState;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.syntax.FlowSyntax;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.symbolic.execution.Behaviour;
import flowproof.engine.symbolic.execution.Executor;
import flowproof.engine.testing.RandomRulesets;
import flowproof.engine.testing.RandomRulesets.Level;
import java.math.BigInteger;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The symbolic methods against the packet-at-a-time interpreter, on random rulesets. */
class DiagramsAgreeWithInterpreterTest {
    private static final int RULESETS = Integer.getInteger("flowproof.rulesets", 120);

    @ParameterizedTest
    @CsvSource({"PLAIN,OVS", "FULL,OVS", "FULL,SPEC", "EXTENDED,OVS"})
    void theBehaviourAtAPointIsTheTrace(Level level, Dialect dialect) {
        int effects = 0;
        for (int seed = 0; seed < RULESETS; seed++) {
            RandomRulesets random = new RandomRulesets(seed, level);
            List<String> lines = random.ruleset();
            Pipeline pipeline = Pipeline.of(parse(lines), dialect);
            Space space = new Space(
                    VariableLayout.of(List.of(pipeline), Match.ANY),
                    Budget.standard().withMaxNodes(1_000_000));
            Behaviour behaviour;
            try {
                behaviour = Executor.run(space, new TableDiagrams(space, pipeline), Diagrams.TRUE);
            } catch (LimitExceeded loop) {
                assertThat(lines).anyMatch(line -> line.contains("resubmit(,0)"));
                continue;
            }
            for (int probe = 0; probe < 20; probe++) {
                Packet packet = FlowSyntax.packet(random.packet());
                assertThat(FlowSyntax.packet(packet.toString())).isEqualTo(packet);
                BitSet point = space.unknowns().freshAt(space.pointOf(packet));
                Trace trace = Interpreter.run(pipeline, packet, SwitchState.FRESH);
                if (trace.doubts().isEmpty()) {
                    assertThat(outcomeAt(space, behaviour, point))
                            .as("%s in%n%s", packet, String.join("\n", lines))
                            .isEqualTo(trace.outcome());
                    effects += trace.effects().size();
                }
            }
        }
        assertThat(effects).isGreaterThan(10 * RULESETS);
    }

    @ParameterizedTest
    @CsvSource({"PLAIN,OVS", "FULL,OVS", "FULL,SPEC", "EXTENDED,OVS"})
    void aChangeThatAProbeSeesIsNeverEquivalent(Level level, Dialect dialect) {
        Map<Class<?>, Integer> verdicts = new HashMap<>();
        for (int seed = 0; seed < RULESETS; seed++) {
            RandomRulesets random = new RandomRulesets(seed, level);
            List<String> lines = random.ruleset();
            List<String> changed = random.changed(lines);
            Verdict verdict = Equivalence.compare(
                    parse(lines),
                    parse(changed),
                    Equivalence.Options.defaults()
                            .dialect(dialect)
                            .budget(Budget.standard().withMaxNodes(1_000_000)));
            verdicts.merge(verdict.getClass(), 1, Integer::sum);
            Pipeline a = Pipeline.of(parse(lines), dialect);
            Pipeline b = Pipeline.of(parse(changed), dialect);
            for (int probe = 0; probe < 60 && verdict instanceof Verdict.Equivalent; probe++) {
                Packet packet = FlowSyntax.packet(random.packet());
                assertThat(Interpreter.run(a, packet, SwitchState.FRESH).outcome())
                        .as("seed %d, %s", seed, packet)
                        .isEqualTo(Interpreter.run(b, packet, SwitchState.FRESH).outcome());
            }
        }
        assertThat(verdicts.get(Verdict.Equivalent.class)).isGreaterThan(RULESETS / 10);
        assertThat(verdicts.get(Verdict.Different.class)).isGreaterThan(RULESETS / 4);
        assertThat(verdicts.getOrDefault(Verdict.Undecided.class, 0)).isLessThan(RULESETS / 4);
    }

    private static Map<Effect, Integer> outcomeAt(Space space, Behaviour behaviour, BitSet point) {
        Map<Effect, Integer> outcome = new HashMap<>();
        behaviour.forEachPart((part, set) -> {
            if (space.dd().evaluate(set, point::get) == 1) {
                Iterator<BigInteger> values =
                        part.cargo().valuesAt(space.dd(), point).iterator();
                Packet cargo = Packet.ZERO;
                for (Slot slot : space.layout().slots()) {
                    cargo = part.destination().kind().cargo().includes(slot)
                            ? cargo.with(slot.bits(), values.next())
                            : cargo;
                }
                outcome.merge(
                        new Effect(part.destination(), part.values().valuesAt(space.dd(), point), cargo),
                        1,
                        Integer::sum);
            }
        });
        return outcome;
    }
}
