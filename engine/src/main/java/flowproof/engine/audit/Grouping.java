package flowproof.engine.audit;

import flowproof.engine.audit.GroupingOracle.Pair;
import flowproof.engine.audit.GroupingOracle.Relation;
import flowproof.engine.diagram.IntMap;
import flowproof.engine.fingerprint.ForwardingChecksum;
import flowproof.engine.fingerprint.RuleSketch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Partitions switches into classes of equivalent forwarding, with a number of comparisons that is linear in the fleet.
 *
 * <p>Two blocks are merged only on a proof: equal fingerprints, or a comparison. Two are known to differ by a
 * comparison, by unequal values of an invariant of their forwarding, or by unequal outcomes for a witness that some
 * other comparison gave. Each block is compared with the one whose rules are nearest, and for a bounded number of
 * rounds with those that nothing has told it from. A group that is then still not known to differ from an earlier one
 * is marked so.
 */
public final class Grouping {
    /** How many comparisons a group gets with those that nothing cheaper can tell it from. */
    private static final int MOST_ROUNDS = 4;

    private static final int MOST_CANDIDATES = 16;

    /** Large rulesets that have less than half of their rules in common are compared only if one is the other's nearest. */
    private static final double FAR = 0.5;

    /** Sketches are estimates, so of groups that are about as near the largest is taken. */
    private static final double AS_NEAR = 0.1;

    private static final Comparator<Block> LARGEST_FIRST =
            Comparator.comparingInt((Block block) -> -block.members.size()).thenComparingInt(block -> block.order);

    private final GroupingOracle oracle;
    private final Map<Pair, Relation> known = new HashMap<>();
    private Map<String, String> invariants = Map.of();
    private Map<String, GroupingOracle.Outcomes> outcomes = Map.of();
    private final Set<String> withoutInvariant = new HashSet<>();
    private List<Block> blocks;

    /**
     * A switch that could be read.
     *
     * @param family a name that it shares with others whose values are meant to differ from its own, or else empty
     * @param sketch gives the smallest hashes of its rules
     * @param isSmall whether its invariant is worth seeking
     */
    public record Switch(
            String name, String role, String family, String fingerprint, Supplier<int[]> sketch, boolean isSmall) {}

    /**
     * An equivalence class. Its first member is its representative.
     *
     * @param proofs the comparisons by which its members joined
     * @param isDistinct whether it is known to differ from each group before it
     * @param nearest the comparison with the larger group whose rules are most like its own
     * @param doubt a comparison with an earlier group that came to no verdict
     */
    public record Group(
            List<String> members,
            List<Pair> proofs,
            boolean isDistinct,
            Optional<Pair> nearest,
            Optional<Pair> doubt) {}

    /** A block of the partition: switches that are known to forward alike. */
    private static final class Block {
        private final Switch first;
        private final int order;
        private final int[] sketch;
        private final List<String> members = new ArrayList<>();
        private final List<Pair> proofs = new ArrayList<>();

        Block(Switch first, int order) {
            this.first = first;
            this.order = order;
            sketch = first.sketch().get();
        }

        String name() {
            return first.name();
        }

        Pair before(Block later) {
            return new Pair(name(), later.name());
        }

        double distance(Block other) {
            return RuleSketch.distance(sketch, other.sketch);
        }
    }

    private Grouping(List<Switch> switches, GroupingOracle oracle) {
        this.oracle = oracle;
        Map<String, Block> alike = new HashMap<>();
        for (Switch each : switches) {
            int order = alike.size();
            alike.computeIfAbsent(each.fingerprint(), unused -> new Block(each, order))
                    .members
                    .add(each.name());
            if (!each.isSmall()) {
                withoutInvariant.add(each.name());
            }
        }
        blocks = alike.values().stream().sorted(LARGEST_FIRST).toList();
    }

    /** The largest first, and then in the order of the switches. */
    public static List<Group> of(List<Switch> switches, GroupingOracle oracle) {
        return new Grouping(switches, oracle).groups();
    }

    private List<Group> groups() {
        joinNearest();
        // Where most groups have been compared, each has a packet that it alone treats so.
        if (2 * known.size() >= blocks.size() && !undistinguished().isEmpty()) {
            replay();
        }
        if (!undistinguished().isEmpty()) {
            List<String> small = blocks.stream()
                    .map(Block::name)
                    .filter(name -> !withoutInvariant.contains(name))
                    .toList();
            invariants = invariants(small);
            small.stream().filter(name -> invariant(name).isEmpty()).forEach(withoutInvariant::add);
            joinNearest();
            compareUndistinguished();
        }
        Map<Block, Block> nearest = joinNearest();
        Map<Block, List<Block>> undistinguished = undistinguished();
        return blocks.stream()
                .map(block -> new Group(
                        block.members,
                        block.proofs,
                        !undistinguished.containsKey(block),
                        Optional.ofNullable(nearest.get(block)).map(other -> other.before(block)),
                        undistinguished.getOrDefault(block, List.of()).stream()
                                .map(other -> other.before(block))
                                .filter(known::containsKey)
                                .findFirst()))
                .toList();
    }

    /** The finer invariant is sought only where the coarse one is shared, and stands in for it if all those have it. */
    private Map<String, String> invariants(List<String> names) {
        Map<String, String> found = new HashMap<>(oracle.invariants(names, ForwardingChecksum.Detail.COPIES));
        List<List<String>> shared = names.stream()
                .filter(name -> !found.getOrDefault(name, "").isEmpty())
                .collect(Collectors.groupingBy(found::get, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .filter(alike -> alike.size() > 1)
                .toList();
        Map<String, String> finer =
                oracle.invariants(shared.stream().flatMap(List::stream).toList(), ForwardingChecksum.Detail.FRAMES);
        for (List<String> alike : shared) {
            if (alike.stream().noneMatch(name -> finer.getOrDefault(name, "").isEmpty())) {
                alike.forEach(name -> found.put(name, found.get(name) + " " + finer.get(name)));
            }
        }
        return found;
    }

    /** Returns each group's nearest, once none of those is equivalent. */
    private Map<Block, Block> joinNearest() {
        Map<Block, Block> nearest = nearest();
        while (join(nearest)) {
            nearest = nearest();
        }
        return nearest;
    }

    private void replay() {
        outcomes = oracle.replay(blocks.stream().map(Block::name).toList());
    }

    private void compareUndistinguished() {
        for (int round = 0; round < MOST_ROUNDS && !untried().isEmpty(); round++) {
            replay();
            join(untried());
        }
    }

    /**
     * For each group, an earlier one that it is not known to differ from and that is worth a comparison, if there is
     * any.
     */
    private Map<Block, Block> untried() {
        Map<Block, Block> pairs = new LinkedHashMap<>();
        undistinguished().forEach((block, undistinguished) -> undistinguished.stream()
                .filter(other -> !known.containsKey(other.before(block)))
                .filter(other -> (block.first.isSmall() && other.first.isSmall()) || block.distance(other) <= FAR)
                .findFirst()
                .ifPresent(other -> pairs.put(block, other)));
        return pairs;
    }

    /** For each group that has any, the first of the earlier groups that it is not known to differ from. */
    private Map<Block, List<Block>> undistinguished() {
        Map<Block, List<Block>> undistinguished = new LinkedHashMap<>();
        Map<String, List<Block>> earlier = new HashMap<>();
        for (int i = 0; i < blocks.size(); i++) {
            Block block = blocks.get(i);
            String invariant = invariant(block.name());
            List<Block> open = (invariant.isEmpty()
                            ? blocks.subList(0, i).stream()
                            : Stream.of(invariant, "").flatMap(key -> earlier.getOrDefault(key, List.of()).stream()))
                    .filter(other -> !areKnownToDiffer(other, block))
                    .limit(MOST_CANDIDATES)
                    .toList();
            if (!open.isEmpty()) {
                undistinguished.put(block, open);
            }
            earlier.computeIfAbsent(invariant, unused -> new ArrayList<>()).add(block);
        }
        return undistinguished;
    }

    private boolean areKnownToDiffer(Block a, Block b) {
        GroupingOracle.Outcomes ofA = outcomes.get(a.name());
        GroupingOracle.Outcomes ofB = outcomes.get(b.name());
        return known.get(a.before(b)) == Relation.DIFFERENT
                || known.get(b.before(a)) == Relation.DIFFERENT
                || (ofA != null && ofB != null && ofA.contradict(ofB));
    }

    private String invariant(String name) {
        return invariants.getOrDefault(name, "");
    }

    /** Compares each group with the one that it is mapped to, which is before it. Returns whether any have joined. */
    private boolean join(Map<Block, Block> pairs) {
        known.putAll(oracle.compare(pairs.entrySet().stream()
                .map(pair -> pair.getValue().before(pair.getKey()))
                .filter(pair -> !known.containsKey(pair))
                .toList()));
        Set<Block> absorbed = new HashSet<>();
        for (int i = blocks.size() - 1; i >= 0; i--) {
            Block block = blocks.get(i);
            Block other = pairs.get(block);
            if (other != null && known.get(other.before(block)) == Relation.EQUIVALENT) {
                other.members.addAll(block.members);
                other.proofs.addAll(block.proofs);
                other.proofs.add(other.before(block));
                absorbed.add(block);
            }
        }
        blocks = blocks.stream()
                .filter(block -> !absorbed.contains(block))
                .sorted(LARGEST_FIRST)
                .toList();
        return !absorbed.isEmpty();
    }

    /**
     * Each group's nearest earlier group of its role, by the distance of their sketches. The candidates are the largest
     * groups, and those in which most of its rules first occur.
     */
    private Map<Block, Block> nearest() {
        Map<Block, Block> nearest = new LinkedHashMap<>();
        for (List<Block> peers : blocks.stream()
                .collect(Collectors.groupingBy(block -> block.first.role(), TreeMap::new, Collectors.toList()))
                .values()) {
            IntMap firstSeenIn = new IntMap();
            for (int i = 0; i < peers.size(); i++) {
                Block block = peers.get(i);
                Map<Integer, Integer> votes = new TreeMap<>();
                for (int hash : block.sketch) {
                    int owner = firstSeenIn.get(hash >>> 1);
                    if (owner == IntMap.ABSENT) {
                        firstSeenIn.put(hash >>> 1, i);
                    } else if (owner < i) {
                        votes.merge(owner, 1, Integer::sum);
                    }
                }
                Stream<Integer> voted = votes.keySet().stream()
                        .sorted(Comparator.comparing(votes::get).reversed())
                        .limit(MOST_CANDIDATES);
                List<Map.Entry<Block, Double>> distances = Stream.concat(
                                IntStream.range(0, Math.min(i, MOST_CANDIDATES)).boxed(), voted)
                        .distinct()
                        .sorted()
                        .map(peers::get)
                        .map(other -> Map.entry(other, block.distance(other)))
                        .toList();
                double least = distances.stream()
                        .mapToDouble(Map.Entry::getValue)
                        .min()
                        .orElse(0);
                distances.stream()
                        .filter(each -> each.getValue() <= least + AS_NEAR)
                        .findFirst()
                        .filter(best -> !differByDesign(best.getKey(), block))
                        .ifPresent(best -> nearest.put(block, best.getKey()));
            }
        }
        return nearest;
    }

    /**
     * Single switches of one family are expected to differ in their own values, and their invariants show it without a
     * comparison.
     */
    private boolean differByDesign(Block larger, Block block) {
        return larger.members.size() == 1
                && !block.first.family().isEmpty()
                && block.first.family().equals(larger.first.family())
                && !withoutInvariant.contains(larger.name())
                && !withoutInvariant.contains(block.name());
    }
}
