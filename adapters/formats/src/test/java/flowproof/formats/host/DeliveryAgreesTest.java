package flowproof.formats.host;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.delivery.Matrix;
import flowproof.engine.delivery.Reach;
import flowproof.engine.delivery.Reachability;
import flowproof.engine.delivery.comparison.Change;
import flowproof.engine.delivery.comparison.FirstPackets;
import flowproof.engine.delivery.traffic.Witness;
import flowproof.engine.diagram.Budget;
import flowproof.engine.equivalence.witness.Replay;
import flowproof.engine.host.Host;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slots;
import flowproof.engine.testing.Dice;
import flowproof.formats.Rulesets;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Answers on first packets against a real Open vSwitch. Odd seeds are single bridges, and even ones are hosts. */
class DeliveryAgreesTest {
    private static final List<String> TRAFFIC =
            List.of("", "", "ip", "tcp,tp_dst=80", "udp,nw_src=10.0.0.2", "arp", "dl_vlan=2");
    private static final int SENDERS = 3;
    private static final int PROBES = 8;

    private final Map<String, Integer> counts = new TreeMap<>();
    private final List<String> faults = new ArrayList<>();

    @Test
    void whatIsReachableArrivesAndNothingElse(@TempDir Path folder) throws IOException {
        HostBench.forSeeds(folder, this::checkReach);
        report();
        assertThat(counts.get("witnesses sent")).isGreaterThan(HostBench.SEEDS);
        assertThat(counts.get("unreachable pairs probed")).isGreaterThan(HostBench.SEEDS);
    }

    @Test
    void whatIsEquivalentDeliversAlike(@TempDir Path folder) throws IOException {
        HostBench.forSeeds(folder, this::checkComparison);
        report();
        assertThat(counts).containsKeys("probes of equivalent pairs", "examples sent");
    }

    private void report() {
        counts.forEach((what, count) -> System.out.println(count + " " + what));
        faults.stream().limit(5).forEach(System.out::println);
        assertThat(faults).size().isZero();
    }

    private void checkReach(HostBench bench, long seed) throws IOException {
        Host host = bench.load(RandomHost.ofEitherKind(seed));
        Reachability engine = new Reachability(host, Dialect.OVS, budget());
        List<OutsidePort> ports = host.ports("p?");
        Dice dice = new Dice(seed);
        for (OutsidePort from : dice.shuffled(ports).subList(0, SENDERS)) {
            Match traffic = Rulesets.match(dice.among(TRAFFIC));
            Matrix matrix = engine.matrix(List.of(from), ports, traffic, progress -> {});
            Set<OutsidePort> unreachable = new HashSet<>();
            for (OutsidePort to : ports) {
                Reach answer = engine.between(from, to, traffic);
                count(
                        answer instanceof Reach.Undecided undecided
                                ? "undecided: " + undecided.reasons().get(0)
                                : answer.getClass().getSimpleName(),
                        1);
                String question = "seed " + seed + ", " + from + " to " + to + ", " + traffic + ": ";
                if (answer instanceof Reach.Reachable reachable) {
                    Witness witness = reachable.route().witness();
                    if (canBeReplayed(host, witness)) {
                        count("witnesses sent", 1);
                        if (!reaches(bench.send(from, witness.packet()), to)) {
                            faults.add(question + witness.packet() + " does not arrive");
                        }
                    }
                } else if (answer instanceof Reach.Unreachable proof
                        && proof.assumptions().isEmpty()) {
                    unreachable.add(to);
                }
                if (!from.equals(to)
                        && !(answer instanceof Reach.Undecided)
                        && matrix.passes(from, to) != answer instanceof Reach.Reachable) {
                    faults.add(question + "the matrix disagrees");
                }
            }
            for (Packet probe : unreachable.isEmpty() ? List.<Packet>of() : probes(dice, traffic)) {
                Map<Replay.Frame, Integer> frames = bench.send(from, probe);
                count("unreachable pairs probed", unreachable.size());
                unreachable.stream()
                        .filter(to -> reaches(frames, to))
                        .forEach(to -> faults.add("seed " + seed + ": " + from + " reaches " + to + " with " + probe));
            }
        }
    }

    private void checkComparison(HostBench bench, long seed) throws IOException {
        Dice dice = new Dice(seed);
        RandomHost before = RandomHost.ofEitherKind(seed);
        RandomHost after = before.withoutAFlow(dice);
        Host first = bench.load(before);
        Host second = bench.load(after);
        FirstPackets.Result result =
                FirstPackets.compare(first, second, Match.ANY, Dialect.OVS, budget(), progress -> {});
        count(result.verdict(), 1);
        boolean isEquivalent = result.verdict().equals("equivalent");
        List<Packet> packets = new ArrayList<>();
        if (isEquivalent) {
            for (OutsidePort from : first.ports("p?")) {
                probes(dice, Match.ANY)
                        .subList(0, PROBES / 2)
                        .forEach(probe -> packets.add(probe.with(Slots.IN_PORT, from.number())));
            }
        }
        result.changes().stream()
                .map(Change::example)
                .filter(example -> example.isReplayable()
                        && Stream.of(example.from(), example.to()).allMatch(HostBench::isWatched))
                .filter(example -> canBeReplayed(first, example.before()) && canBeReplayed(second, example.after()))
                .limit(2)
                .forEach(example -> packets.add(example.before().packet()));
        List<Map<Replay.Frame, Integer>> afterwards = sendAll(bench, second, packets);
        bench.load(before);
        List<Map<Replay.Frame, Integer>> earlier = sendAll(bench, first, packets);
        count(isEquivalent ? "probes of equivalent pairs" : "examples sent", packets.size());
        for (int i = 0; i < packets.size(); i++) {
            if (earlier.get(i).equals(afterwards.get(i)) != isEquivalent) {
                faults.add("seed " + seed + " is not " + result.verdict() + " for "
                        + first.named(packets.get(i).toString()) + ", assuming " + result.assumptions());
            }
        }
    }

    private static List<Map<Replay.Frame, Integer>> sendAll(HostBench bench, Host host, List<Packet> packets)
            throws IOException {
        List<Map<Replay.Frame, Integer>> results = new ArrayList<>();
        for (Packet packet : packets) {
            results.add(bench.send(host.port(packet.number(Slots.IN_PORT)).orElseThrow(), packet));
        }
        return results;
    }

    /** Not a packet that the tools cannot make, or whose way hangs on luck. */
    private static boolean canBeReplayed(Host host, Witness witness) {
        return witness.isUsual() && HostBench.predict(host, witness.trace()).isPresent();
    }

    private static List<Packet> probes(Dice dice, Match traffic) {
        return Stream.generate(() -> Rulesets.packet("in_port=1," + RandomHost.packet(dice)))
                .filter(traffic::matches)
                .limit(PROBES)
                .toList();
    }

    private static boolean reaches(Map<Replay.Frame, Integer> frames, OutsidePort to) {
        return frames.keySet().stream().anyMatch(frame -> to.name().equals("p" + frame.port()));
    }

    private static Budget budget() {
        return Budget.standard().withMaxNodes(2_000_000).withTimeout(Duration.ofSeconds(10));
    }

    private void count(String what, int more) {
        counts.merge(what, more, Integer::sum);
    }
}
