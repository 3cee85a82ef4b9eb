package flowproof.engine.equivalence.differential;

import flowproof.engine.equivalence.differential.VerdictOracle.Result;
import flowproof.engine.equivalence.differential.bench.SwitchBench;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Judges the pairs of a range of seeds, and prints the faults. As a program it needs only these classes and a build of
 * the engine on its class path, and exits with 1 if it finds a fault. Its system properties:
 *
 * <ul>
 *   <li>{@code flowproof.seed}: the first seed;
 *   <li>{@code flowproof.pairs}: how many pairs;
 *   <li>{@code flowproof.shrinks}: how many faults of each kind and rewrite are shrunk and printed in full;
 *   <li>{@code flowproof.remarks}: if true, prints why a pair was undecided, assumed or refused.
 * </ul>
 */
public final class Campaign {
    private static final long FIRST_SEED = Long.getLong("flowproof.seed", 0);
    private static final int PAIRS = Integer.getInteger("flowproof.pairs", 300);
    private static final int SHRINKS = Integer.getInteger("flowproof.shrinks", 1);
    private static final boolean REMARKS = Boolean.getBoolean("flowproof.remarks");

    private final Map<Result, Integer> results = new EnumMap<>(Result.class);
    private final Map<String, List<Long>> faultySeeds = new TreeMap<>();

    private Campaign() {}

    public static void main(String[] arguments) throws IOException {
        Path folder = Files.createTempDirectory("ovs");
        Campaign campaign;
        try {
            campaign = run(folder);
        } finally {
            try (Stream<Path> files = Files.list(folder)) {
                files.forEach(file -> file.toFile().delete());
            }
            folder.toFile().delete();
        }
        System.exit(campaign.faultySeeds.isEmpty() ? 0 : 1);
    }

    static Campaign run(Path folder) throws IOException {
        Campaign campaign = new Campaign();
        long start = System.nanoTime();
        try (SwitchBench bench = new SwitchBench(folder)) {
            VerdictOracle judge = new VerdictOracle(bench);
            for (int done = 1; done <= PAIRS; done++) {
                campaign.judge(judge, FIRST_SEED + done - 1);
                if (done % 1000 == 0 || done == PAIRS) {
                    System.out.printf(
                            "%d pairs in %.0f s, %d faults: %s%n",
                            done,
                            (System.nanoTime() - start) / 1e9,
                            campaign.faultySeeds.values().stream()
                                    .mapToInt(List::size)
                                    .sum(),
                            campaign.results);
                }
            }
        }
        campaign.faultySeeds.forEach((kind, seeds) -> System.out.println(kind + ": seeds " + seeds));
        return campaign;
    }

    private void judge(VerdictOracle judge, long seed) throws IOException {
        RulesetPair pair = RulesetPair.of(seed);
        VerdictOracle.Ruling ruling = judge.judge(pair);
        results.merge(ruling.result(), 1, Integer::sum);
        if (ruling.result() == Result.SWITCH_DIED
                || (REMARKS && !ruling.remark().isEmpty())) {
            System.out.printf(
                    "seed %d is %s: %s%n",
                    seed, ruling.result(), ruling.remark().lines().findFirst().orElse(""));
        }
        if (ruling.fault().isPresent()) {
            Fault fault = ruling.fault().get();
            List<Long> seeds =
                    faultySeeds.computeIfAbsent(fault.kind() + " (" + pair.rewrite() + ")", kind -> new ArrayList<>());
            seeds.add(seed);
            if (seeds.size() <= SHRINKS) {
                System.out.printf("=== seed %d: %s%n%n", seed, Shrinker.shrink(judge, fault));
            }
        }
    }

    /** By kind and rewrite. */
    Map<String, List<Long>> faultySeeds() {
        return faultySeeds;
    }

    /** The part of all pairs that ended in one of these ways. */
    double share(Result... kinds) {
        return Stream.of(kinds).mapToInt(kind -> results.getOrDefault(kind, 0)).sum() / (double) PAIRS;
    }
}
