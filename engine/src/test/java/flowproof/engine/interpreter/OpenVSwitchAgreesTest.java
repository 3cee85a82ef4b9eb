package flowproof.engine.interpreter;

import static flowproof.engine.testing.RandomRulesets.parse;
import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.diagram.Budget;
import flowproof.engine.equivalence.Difference;
import flowproof.engine.equivalence.Equivalence;
import flowproof.engine.equivalence.Narration;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.equivalence.witness.Replay;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Origin;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.syntax.FlowSyntax;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.testing.OpenVSwitch;
import flowproof.engine.testing.RandomRulesets;
import flowproof.engine.testing.RandomRulesets.Level;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The interpreter, the parser and the counterexamples against a real Open vSwitch. */
class OpenVSwitchAgreesTest {
    private static final int RULESETS = Integer.getInteger("flowproof.switches", 15);

    private final List<String> faults = new ArrayList<>();
    private int frames;
    private int replayed;

    @ParameterizedTest
    @EnumSource(names = {"PLAIN", "EXTENDED"})
    void framesDumpsAndCounterexamplesAgree(Level level, @TempDir Path folder) throws IOException {
        int crashes = 0;
        try (OpenVSwitch ovs = new OpenVSwitch(folder)) {
            for (int seed = 0; seed < RULESETS; seed++) {
                try {
                    check(ovs, seed, level);
                } catch (IOException failed) {
                    System.out.printf(
                            "seed %d stops Open vSwitch: %s%n",
                            seed, ovs.revive().orElseThrow(() -> failed));
                    crashes++;
                }
            }
        }
        System.out.printf(
                "%s: %d rulesets, %d frames, %d counterexamples replayed%n",
                level, RULESETS - crashes, frames, replayed);
        assertThat(faults).isEmpty();
        assertThat(crashes).isLessThanOrEqualTo(RULESETS / 10);
        assertThat(frames).isGreaterThan(RULESETS);
        assertThat(replayed).isGreaterThan(RULESETS / 5);
    }

    private void check(OpenVSwitch ovs, int seed, Level level) throws IOException {
        RandomRulesets random = new RandomRulesets(seed, level);
        List<String> lines = random.ruleset();
        List<String> changed = random.changed(lines);
        Verdict verdict = compare(parse(lines), parse(changed));
        List<Packet> examples = counterexamples(verdict, ovs);
        List<Packet> packets = new ArrayList<>(examples);
        Stream.generate(random::packet).limit(5).map(FlowSyntax::packet).forEach(packets::add);
        List<Map<Replay.Frame, Integer>> before = sendAll(ovs, lines, packets, faults);
        assertThat(compare(
                        parse(lines),
                        FlowSyntax.ruleset("dump", ovs.dump(seed % 2 == 0 ? "OpenFlow13" : "OpenFlow15"))))
                .as("dump of seed %d", seed)
                .isNotInstanceOf(Verdict.Different.class);
        List<Map<Replay.Frame, Integer>> after = sendAll(ovs, changed, packets, faults);
        for (int i = 0; i < packets.size(); i++) {
            boolean differs = !before.get(i).equals(after.get(i));
            if (i < examples.size() ? !differs : differs && verdict instanceof Verdict.Equivalent) {
                faults.add("seed " + seed + ": the verdict is wrong about " + packets.get(i));
            }
            frames += before.get(i).size();
        }
        replayed += examples.size();
    }

    private static Verdict compare(Ruleset a, Ruleset b) {
        return Equivalence.compare(
                a, b, Equivalence.Options.defaults().budget(Budget.standard().withMaxNodes(1_000_000)));
    }

    private static List<Packet> counterexamples(Verdict verdict, OpenVSwitch ovs) {
        List<Difference> differences =
                verdict instanceof Verdict.Different different ? different.differences() : List.of();
        return differences.stream()
                .filter(Difference::replayable)
                .map(difference -> FlowSyntax.packet(difference.packet()))
                .filter(packet -> ovs.hasPort(packet.number(Slots.IN_PORT)))
                .limit(2)
                .toList();
    }

    private static List<Map<Replay.Frame, Integer>> sendAll(
            OpenVSwitch ovs, List<String> lines, List<Packet> packets, List<String> faults) throws IOException {
        ovs.load(lines);
        Pipeline pipeline = Pipeline.of(parse(lines), Dialect.OVS);
        List<Map<Replay.Frame, Integer>> results = new ArrayList<>();
        for (Packet packet : packets) {
            Trace trace = Interpreter.run(pipeline, packet, SwitchState.FRESH);
            Optional<Map<Replay.Frame, Integer>> predicted = Replay.frames(trace);
            Map<Replay.Frame, Integer> actual = predicted.isPresent() ? ovs.send(packet) : Map.of();
            predicted.ifPresent(frames -> frames.keySet().removeIf(frame -> !ovs.hasPort(frame.port())));
            if (predicted.isPresent() && !predicted.get().equals(actual)) {
                faults.add(String.format(
                        "%n%s%n  predicted %s%n  real %s%n  %s",
                        packet,
                        predicted.get(),
                        actual,
                        Narration.side(trace, List.of()).rules().stream()
                                .map(Origin::text)
                                .limit(12)
                                .collect(Collectors.joining("\n  "))));
            }
            results.add(actual);
        }
        return results;
    }
}
