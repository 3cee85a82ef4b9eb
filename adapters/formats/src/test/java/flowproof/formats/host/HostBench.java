package flowproof.formats.host;

import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.equivalence.witness.Replay;
import flowproof.engine.host.Host;
import flowproof.engine.host.OutsidePort;
import flowproof.engine.interpreter.Effect;
import flowproof.engine.interpreter.Trace;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Slots;
import flowproof.engine.testing.OpenVSwitch;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Builds hosts in one real switch, and sends each packet into one that has seen no other. */
final class HostBench implements AutoCloseable {
    static final int SEEDS = Integer.getInteger("flowproof.hosts", 4);

    private static final long FIRST_SEED = Long.getLong("flowproof.seed", 0);

    /** What a test does for one seed. */
    interface Trial {
        void run(HostBench bench, long seed) throws IOException;
    }

    private final Path folder;
    private final OpenVSwitch ovs;
    private Map<String, List<String>> loaded = Map.of();

    private HostBench(Path folder) throws IOException {
        this.folder = folder;
        ovs = new OpenVSwitch(folder);
        ovs.configure("flow-limit", "0");
        turnOffCacheAndLog();
    }

    /** A restart undoes this. */
    private void turnOffCacheAndLog() throws IOException {
        ovs.appctl("upcall/set-flow-limit", "0");
        ovs.appctl("vlog/set", "file:emer", "syslog:off");
    }

    static void forSeeds(Path folder, Trial trial) throws IOException {
        try (HostBench bench = new HostBench(folder)) {
            for (long seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
                try {
                    trial.run(bench, seed);
                } catch (IOException failed) {
                    System.out.printf("seed %d stops Open vSwitch: %s%n", seed, bench.revive(failed));
                } catch (LimitExceeded limit) {
                    System.out.printf("seed %d: %s%n", seed, limit.reason());
                } catch (RuntimeException failure) {
                    throw new AssertionError("seed " + seed, failure);
                }
            }
        }
    }

    /** What leaves on an internal port cannot be seen. */
    static boolean isWatched(String port) {
        return port.matches("p\\d");
    }

    /** The number in a port's name, by which frames are reported. */
    private static int index(OutsidePort port) {
        return port.name().charAt(1) - '0';
    }

    /** Nothing where the frames hang on more than the rules. */
    static Optional<Map<Replay.Frame, Integer>> predict(Host host, Trace trace) {
        List<Effect> effects = new ArrayList<>();
        for (Effect effect : trace.effects()) {
            if (effect.port().isEmpty()) {
                effects.add(effect);
            } else {
                host.port(effect.port().getAsLong())
                        .filter(port -> isWatched(port.name()))
                        .map(HostBench::index)
                        .ifPresent(port -> effects.add(
                                new Effect(effect.destination(), List.of(BigInteger.valueOf(port)), effect.cargo())));
            }
        }
        return Replay.frames(new Trace(trace.packet().with(Slots.IN_PORT, 1), trace.steps(), effects));
    }

    /** Returns the host as it is read back from the switch. */
    Host load(RandomHost host) throws IOException {
        ovs.vsctl(RandomHost.BRIDGES.stream()
                .map(bridge -> " -- --if-exists del-br " + bridge)
                .collect(Collectors.joining())
                .strip()
                .split(" "));
        ovs.vsctl(Stream.of(host.settings().strip().split(" "))
                .map(word -> word.replace("FOLDER", folder.toString()))
                .toArray(String[]::new));
        loaded = host.rules();
        for (String bridge : loaded.keySet()) {
            addRules(bridge);
        }
        return Hosts.live(ovs.environment(), warning -> {
            throw new AssertionError(warning);
        });
    }

    private void addRules(String bridge) throws IOException {
        String bundle = loaded.getOrDefault(bridge, List.of()).stream()
                .map(line -> (line.startsWith("group_id") ? "group add_or_mod " : "flow add ") + line + "\n")
                .collect(Collectors.joining());
        ovs.ofctl("flow delete\n" + bundle, "--no-names", "--timeout=20", "bundle", bridge, "-");
    }

    /** How often each frame leaves, by the numbers in the ports' names. */
    Map<Replay.Frame, Integer> send(OutsidePort from, Packet packet) throws IOException {
        ovs.appctl("fdb/flush");
        Map<Replay.Frame, Integer> frames = ovs.send(packet.with(Slots.IN_PORT, index(from)));
        for (Map.Entry<String, List<String>> bridge : loaded.entrySet()) {
            if (bridge.getValue().toString().contains("learn(")) {
                addRules(bridge.getKey());
            }
        }
        return frames;
    }

    /** Some random rules trip an assertion in the switch. Any other failure is thrown again. */
    private String revive(IOException failed) throws IOException {

        String lastWords = ovs.revive().orElseThrow(() -> failed);
        turnOffCacheAndLog();
        return lastWords;
    }

    @Override
    public void close() throws IOException {

        ovs.close();
    }
}
