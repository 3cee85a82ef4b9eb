package flowproof.formats.host;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.equivalence.witness.Replay;
import flowproof.engine.host.Host;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.interpreter.Interpreter;
import flowproof.engine.interpreter.SwitchState;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Packet;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.testing.Dice;
import flowproof.formats.Rulesets;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The pipeline of a host against a real Open vSwitch. */
class HostsAgreeTest {
    private static final int PROBES = 24;

    private final List<String> faults = new ArrayList<>();
    private int probes;
    private int crossed;

    @Test
    void framesLeaveAsTheInterpreterSays(@TempDir Path folder) throws IOException {
        HostBench.forSeeds(folder, this::check);
        System.out.printf("%d hosts, %d probes, %d frames from another bridge%n", HostBench.SEEDS, probes, crossed);
        faults.stream().limit(3).forEach(System.out::println);
        assertThat(faults).size().isZero();
        assertThat(crossed).isGreaterThan(HostBench.SEEDS);
    }

    private void check(HostBench bench, long seed) throws IOException {
        RandomHost random = RandomHost.of(seed);
        Host host = bench.load(random);
        Pipeline pipeline = Pipeline.of(host, Dialect.OVS);
        List<OutsidePort> ports = host.ports("p?");
        Dice dice = new Dice(seed);
        for (int probe = 0; probe < PROBES; probe++) {
            OutsidePort from = dice.among(ports);
            Packet packet = Rulesets.packet("in_port=" + from.number() + "," + RandomHost.packet(dice));
            Trace trace = Interpreter.run(pipeline, packet, SwitchState.FRESH);
            Optional<Map<Replay.Frame, Integer>> predicted = HostBench.predict(host, trace);
            if (predicted.isPresent()) {
                Map<Replay.Frame, Integer> real = bench.send(from, packet);
                probes++;
                crossed += (int) real.keySet().stream()
                        .filter(frame -> !host.port("p" + frame.port()).bridge().equals(from.bridge()))
                        .count();
                if (!real.equals(predicted.get())) {
                    faults.add(String.format(
                            "seed %d: %s%n  only predicted %s%n  only real %s%n  %s%n%s",
                            seed,
                            host.named(packet.toString()),
                            surplus(predicted.get(), real),
                            surplus(real, predicted.get()),
                            trace.rules().stream()
                                    .map(rule -> rule.origin().text())
                                    .limit(20)
                                    .collect(Collectors.joining("\n  ")),
                            random.settings().replace(" -- add", "\nadd")));
                    return;
                }
            }
        }
    }

    private static List<Replay.Frame> surplus(Map<Replay.Frame, Integer> these, Map<Replay.Frame, Integer> those) {
        return these.keySet().stream()
                .filter(frame -> these.getOrDefault(frame, 0) > those.getOrDefault(frame, 0))
                .toList();
    }
}
